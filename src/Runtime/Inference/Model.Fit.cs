using EpiDsl.CompilerServices;
using EpiDsl.Ensembles;
using EpiDsl.Inference;

namespace EpiDsl;

public abstract partial class Model
{
    /// <summary>
    /// Estimates parameters and initial values from observations, with the controls at their baselines. Values declared in terms of
    /// an estimated one follow it. The model is not changed; <see cref="FitResult.ApplyTo"/> does that.
    /// </summary>
    /// <exception cref="ModelException">A name, a bound or the data do not fit the model or the loss.</exception>
    /// <exception cref="FitException">The search did not converge, or the chains of the posterior did not mix.</exception>
    /// <exception cref="SolverException">The model cannot be solved from any start.</exception>
    public FitResult Fit(FitOptions options, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        FitResult fit = TryFit(options, progress, cancellationToken);
        return fit is { Converged: true, Posterior: not { HasMixed: false } } ? fit : throw new FitException(fit);
    }

    /// <summary>As <see cref="Fit"/>, but a search that does not converge returns its best, and says so in the result.</summary>
    /// <exception cref="ModelException">A name, a bound or the data do not fit the model or the loss.</exception>
    /// <exception cref="SolverException">The model cannot be solved from any start.</exception>
    public FitResult TryFit(FitOptions options, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        options.Validate();
        (Settings guesses, var data) = (Settings.Clone(), new DataSet(Info, options));
        var predictor = new Predictor(new(guesses, options.Estimate, options), data, cancellationToken);
        var search = new Multistart(predictor, options, progress);
        SearchOutcome outcome = search.Run();
        if (search.FarGuess(outcome.Best.Point) is (int j, double value))
        {
            guesses = guesses.Clone();
            guesses[predictor.Unknowns[j].Slot] = value;
            var second = new Predictor(new(guesses, options.Estimate, options), data, cancellationToken);
            SearchOutcome again = new Multistart(second, options, progress).Run();
            bool isBetter = again.Endings.Max(ending => ending.Score) > outcome.Endings.Max(ending => ending.Score) + 1;
            (predictor, outcome) = isBetter ? (second, again) : (predictor, outcome);
        }

        return new FitAssessment(predictor, options, outcome).ToResult(progress);
    }

    /// <summary>
    /// Sets the values of a fit or of one draw. Knots such as <c>contact@14</c> replace their input with the curve through them. All
    /// names are checked before any value changes.
    /// </summary>
    /// <exception cref="ModelException">The model lacks one of the names.</exception>
    public void SetTogether(IEnumerable<KeyValuePair<string, double>> values)
    {
        KeyValuePair<string, double>[] all = [.. values];
        new Assignment(Settings, Array.ConvertAll(all, pair => pair.Key)).Apply(Array.ConvertAll(all, pair => pair.Value), Settings);
    }
}

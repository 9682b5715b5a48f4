using EpiDsl.Inference;

namespace EpiDsl;

public abstract partial class Model
{
    /// <summary>
    /// Estimates parameters and initial values from observations, with the controls at their baselines. Values declared in terms of
    /// an estimated one follow it. The model is not changed; <see cref="FitResult.ApplyTo"/> does that.
    /// </summary>
    /// <exception cref="ModelException">A name, a bound or the data do not fit the model or the loss.</exception>
    /// <exception cref="FitException">The search did not converge.</exception>
    /// <exception cref="SolverException">The model cannot be solved from any start.</exception>
    public FitResult Fit(FitOptions options, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        FitResult fit = TryFit(options, progress, cancellationToken);
        return fit.Converged ? fit : throw new FitException(fit);
    }

    /// <summary>As <see cref="Fit"/>, but a search that does not converge returns its best, and says so in the result.</summary>
    /// <exception cref="ModelException">A name, a bound or the data do not fit the model or the loss.</exception>
    /// <exception cref="SolverException">The model cannot be solved from any start.</exception>
    public FitResult TryFit(FitOptions options, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        options.Validate();
        var predictor = new Predictor(new Unknowns(Settings.Clone(), options.Estimate), new DataSet(Info, options), cancellationToken);
        return new FitAssessment(predictor, options, new Multistart(predictor, options, progress).Run()).ToResult();
    }
}

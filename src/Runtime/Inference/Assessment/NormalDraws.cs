using EpiDsl.Numerics;
using MathNet.Numerics.Distributions;

namespace EpiDsl.Inference;

/// <summary>
/// Draws from the normal approximation of a fit, within the bounds. It is taken in the values or in the search's logarithms, whichever
/// the likelihood bears out: a difference of rates makes a straight valley in the first, and a ratio in the second.
/// </summary>
/// <param name="predictor">The model and the data.</param>
/// <param name="outcome">The fit.</param>
/// <param name="covariance">Its covariance, for a variance of 1.</param>
/// <param name="spread">The factor on the standard errors.</param>
internal sealed class NormalDraws(Predictor predictor, SearchOutcome outcome, Covariance covariance, double spread)
{
    private const int Trials = 40, MostRejections = 100_000;
    private const double TrialTolerance = 1e-7;

    // One draw that fits no data must not decide the comparison.
    private const double WorstFall = 50;

    private readonly Unknowns unknowns = predictor.Unknowns;
    private readonly Prediction best = outcome.Best.Point;

    /// <exception cref="SolverException">The data do not determine some unknown.</exception>
    public (Draws Draws, string? Warning) Take(int count, int seed)
    {
        if (Enumerable.Range(0, unknowns.Count)
            .FirstOrDefault(j => !covariance.IsDetermined(j) || double.IsNaN(spread), -1) is >= 0 and int open)
        {
            throw new SolverException(
                $"The data do not determine '{unknowns[open].Name}', so the fit has no draws. Fix it, or give it a prior.");
        }

        // A normal likelihood falls by half the number of unknowns on average, with a variance of as much.
        double expected = unknowns.Count / 2.0, inValues = MeanFall(false, seed);
        double inLogarithms = inValues > expected + 1 ? MeanFall(true, seed) : inValues;
        return (
            new(unknowns.Names, Rows(inLogarithms < inValues, seed).Take(count)),
            Math.Min(inValues, inLogarithms) > (1.5 * expected) + 2
                ? "Many draws of the normal approximation fit the data far worse than they should, so bands from them are unreliable. "
                    + "Sample the posterior (Posterior)."
                : null);
    }

    private double MeanFall(bool inLogarithms, int seed)
    {
        double Misfit(double[] z) => predictor.Predict(z, TrialTolerance) is { } point
            ? (outcome.Likelihood.Sum(point.Mean) / (spread * spread)) + unknowns.Priors.Penalty(z)
            : double.PositiveInfinity;
        double least = Misfit(best.Z);
        return Rows(inLogarithms, seed).Take(Trials)
            .Average(values => Math.Min(Misfit([.. values.Select((value, j) => unknowns[j].Coordinate(value))]) - least, WorstFall));
    }

    private IEnumerable<double[]> Rows(bool inLogarithms, int seed)
    {
        (var random, double[] centre) = (new StreamRandom(new KeyedStream(seed)), unknowns.Values(best.Z));
        for (int rejected = 0; rejected < MostRejections; rejected++)
        {
            double[] move = covariance.Correlate(Array.ConvertAll(centre, _ => Normal.Sample(random, 0, spread)));
            double[] values = [.. move.Select((change, j) => inLogarithms
                ? unknowns[j].Scale * Math.Sinh(best.Z[j] + change)
                : centre[j] + (change * unknowns[j].Stretch(centre[j])))];
            if (values.Index().All(v => double.IsFinite(v.Item) && v.Item >= unknowns[v.Index].Min && v.Item <= unknowns[v.Index].Max))
            {
                rejected = 0;
                yield return values;
            }
        }

        throw new SolverException("The normal approximation of the fit lies outside the bounds. Sample the posterior (Posterior).");
    }
}

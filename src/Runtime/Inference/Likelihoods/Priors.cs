namespace EpiDsl.Inference;

/// <summary>What is believed before the data: each unknown's prior, and a random walk from each knot to the next. Immutable.</summary>
/// <param name="unknowns">With their priors.</param>
/// <param name="knotDeviation">The standard deviation of the walk's steps, in z.</param>
internal sealed class Priors(Unknowns.Element[] unknowns, double knotDeviation)
{
    // A density may be 0 or infinite on a bound, so it is taken this far inside, in z.
    private const double Inside = 1e-9;

    private const double Nudge = 1e-4;

    private readonly double[] atMedian =
        Array.ConvertAll(unknowns, unknown => unknown.Prior is { } prior ? prior.LogDensity(prior.Quantile(0.5)).Log : 0);

    private readonly double stiffness = 1 / (knotDeviation * knotDeviation);

    public bool AreGiven { get; } = Array.Exists(unknowns, unknown => unknown.Prior is not null || unknown.FollowsKnot);

    /// <summary>Minus the log density, but for a constant.</summary>
    public double Penalty(double[] z)
    {
        double sum = 0;
        for (int j = 0; AreGiven && j < z.Length; j++)
        {
            sum += unknowns[j].Prior is null ? 0 : atMedian[j] - DensityAt(j, unknowns[j].Value(z[j])).Log;
            sum += unknowns[j].FollowsKnot ? stiffness * (z[j] - z[j - 1]) * (z[j] - z[j - 1]) / 2 : 0;
        }

        return sum;
    }

    /// <summary>Adds a multiple of the penalty's gradient in z, and of its curvature where that is positive.</summary>
    public void AddTo(double[] z, double weight, double[] gradient, double[] information)
    {
        for (int j = 0, p = z.Length; AreGiven && j < p; j++)
        {
            if (unknowns[j].Prior is not null)
            {
                double value = unknowns[j].Value(z[j]), stretch = unknowns[j].Stretch(value), step = Nudge * stretch;
                double bend = (DensityAt(j, value - step).Slope - DensityAt(j, value + step).Slope) / (2 * step);
                gradient[j] -= weight * DensityAt(j, value).Slope * stretch;
                information[(j * p) + j] += weight * Math.Max(bend, 0) * stretch * stretch;
            }

            if (unknowns[j].FollowsKnot)
            {
                double spring = weight * stiffness, pull = spring * (z[j] - z[j - 1]);
                (gradient[j], gradient[j - 1]) = (gradient[j] + pull, gradient[j - 1] - pull);
                information[(j * p) + j] += spring;
                information[((j - 1) * p) + j - 1] += spring;
                information[(j * p) + j - 1] = information[((j - 1) * p) + j] -= spring;
            }
        }
    }

    /// <summary>The log density of the knots' values under the walk. It adds its derivatives to the slopes.</summary>
    public double LogWalk(double[] values, double[] slopes)
    {
        double log = 0;
        for (int j = 1; j < unknowns.Length; j++)
        {
            if (unknowns[j] is { FollowsKnot: true } knot)
            {
                double step = knot.Coordinate(values[j]) - knot.Coordinate(values[j - 1]), stretch = knot.Stretch(values[j]);
                log -= (stiffness * step * step / 2) + Math.Log(stretch);
                slopes[j] -= ((stiffness * step) + (values[j] / stretch)) / stretch;
                slopes[j - 1] += stiffness * step / knot.Stretch(values[j - 1]);
            }
        }

        return log;
    }

    private (double Log, double Slope) DensityAt(int j, double value)
    {
        double margin = Inside * unknowns[j].Stretch(value);
        return unknowns[j].Prior!.LogDensity(Math.Min(Math.Max(value, unknowns[j].Min + margin), unknowns[j].Max - margin));
    }
}

using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace EpiDsl.Inference;

/// <summary>The negative binomial with variance μ + μ²/k. At k = ∞ it is the Poisson.</summary>
/// <param name="data">The counts.</param>
/// <param name="dispersion">k; null estimates one for each series.</param>
/// <param name="prior">The prior of 1/k, if it has one.</param>
internal sealed class CountLikelihood(DataSet data, double? dispersion, Distribution? prior) : Likelihood(data)
{
    /// <summary>A mean below this weighs no more than this one, since it may be rounding.</summary>
    public const double LeastMean = 1e-10;

    // Added to every mean, so that a count where the model has none is very unlikely, but not impossible.
    private const double Vanishing = 1e-100;

    // Above this mean, a Poisson count is drawn as a normal one.
    private const double LargeCount = 1e6;

    private const double LeastDispersion = 1e-3;
    private const double GreatestDispersion = 1e8;

    public double[] Dispersions { get; } =
        [.. data.Ranges.Select(_ => dispersion > GreatestDispersion ? double.PositiveInfinity : dispersion ?? 10)];

    public override int NuisanceCount => dispersion is null ? Dispersions.Length : 0;

    public override double[] Scatter => [.. Dispersions.Take(NuisanceCount).Select(k => 1 / k)];

    public override MisfitTerm Term(int series, double y, double μ) => TermOf(y, Floored(μ), Dispersions[series]);

    public override Density DensityOf(int series, int i, double μ, ReadOnlySpan<double> scatter)
    {
        (μ, double y, double k) = (Floored(μ), Data.Values[i], DispersionAt(series, scatter));
        (MisfitTerm term, bool isFree) = (TermOf(y, μ, k), dispersion is null && double.IsFinite(k));
        if (Data.Bounds[i] is not (double low, double high))
        {
            return new(Counts.Saturated(y, k) - term.Value, -term.Slope, isFree ? -Counts.Score(y, μ, k) : 0, term.Weight);
        }

        (double log, double slope) = Counts.Between(low, high, μ, k);
        return new(log, slope, isFree ? -Counts.ScoreBetween(low, high, μ, k) : 0, term.Weight * (1 - Math.Exp(log)));
    }

    /// <summary>A Poisson count, whose own mean is drawn from a gamma distribution.</summary>
    public override double Draw(int series, double μ, ReadOnlySpan<double> scatter, Random random)
    {
        double k = DispersionAt(series, scatter), mean = double.IsFinite(k) ? μ * Gamma.Sample(random, k, k) : μ;
        return mean > LargeCount ? Math.Round(Normal.Sample(random, mean, Math.Sqrt(mean))) : mean > 0 ? Poisson.Sample(random, mean) : 0;
    }

    /// <summary>The weight is the curvature in log μ, which is all but 0 where the range is sure to hold the count.</summary>
    public override MisfitTerm Within(int series, double low, double high, double μ)
    {
        const double Nudge = 1e-4;
        (μ, double k) = (Floored(μ), Dispersions[series]);
        (double log, double slope) = Counts.Between(low, high, μ, k);
        double curvature = (slope - ((1 + Nudge) * Counts.Between(low, high, μ * (1 + Nudge), k).Slope)) / (Nudge * μ);
        return new(-log, -slope, Math.Max(curvature, 0));
    }

    public override double Log(double[] mean) =>
        Data.Series.Select((_, series) => Data.Exact(series).Sum(i => Counts.Saturated(Data.Values[i], Dispersions[series]))).Sum()
        - Sum(mean);

    public override double Adapt(double[] mean)
    {
        double change = 0;
        for (int series = 0; series < NuisanceCount; series++)
        {
            double before = Dispersions[series], after = BestDispersion(Data.Ranges[series], mean);
            (Dispersions[series], change) = (after, Math.Max(change, before == after ? 0 : Math.Abs(Math.Log(after / before))));
        }

        return change;
    }

    private static MisfitTerm TermOf(double y, double μ, double k) =>
        new(Counts.HalfDeviance(y, μ, k), (μ - y) / (μ + (μ * μ / k)), 1 / (LeastMean + μ + (μ * μ / k)));

    private double DispersionAt(int series, ReadOnlySpan<double> scatter) =>
        dispersion is not null ? Dispersions[series]
        : scatter[series] * GreatestDispersion < 1 ? double.PositiveInfinity
        : 1 / scatter[series];

    /// <summary>The root of the score in log k.</summary>
    private double BestDispersion(Range rows, double[] mean)
    {
        double Score(double logK)
        {
            double k = Math.Exp(logK), sum = -(prior?.LogDensity(1 / k).Slope ?? 0) / k;
            for (int i = rows.Start.Value; i < rows.End.Value; i++)
            {
                sum += Data.Bounds[i] is (double from, double to)
                    ? Counts.ScoreBetween(from, to, Floored(mean[i]), k)
                    : Counts.Score(Data.Values[i], Floored(mean[i]), k);
            }

            return sum;
        }

        const double Inside = 1e-6;
        (double min, double max) = prior?.Support ?? (0, double.PositiveInfinity);
        (double least, double greatest) = (Math.Max(LeastDispersion, 1 / max), min > 0 ? 1 / min : double.PositiveInfinity);
        (double low, double high) = (Math.Log(least) + Inside, Math.Log(Math.Min(greatest, GreatestDispersion)) - Inside);
        return !(Score(high) < 0) ? greatest
            : Score(low) > 0 && Brent.TryFindRoot(Score, low, high, 1e-9, 200, out double root) ? Math.Exp(root)
            : least;
    }

    private static double Floored(double μ) => Math.Max(μ, 0) + Vanishing;
}

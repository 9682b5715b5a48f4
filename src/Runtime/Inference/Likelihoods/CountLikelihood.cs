using MathNet.Numerics.RootFinding;

namespace EpiDsl.Inference;

/// <summary>The negative binomial with variance μ + μ²/k. At k = ∞ it is the Poisson.</summary>
/// <param name="data">The counts.</param>
/// <param name="dispersion">k; null estimates one for each series.</param>
internal sealed class CountLikelihood(DataSet data, double? dispersion) : Likelihood(data)
{
    /// <summary>Added to every mean, so that a count where the model has none is very unlikely, but not impossible.</summary>
    public const double LeastMean = 1e-10;

    private const double LeastDispersion = 1e-3;
    private const double GreatestDispersion = 1e8;

    public double[] Dispersions { get; } =
        [.. data.Ranges.Select(_ => dispersion > GreatestDispersion ? double.PositiveInfinity : dispersion ?? 10)];

    public override int NuisanceCount => dispersion is null ? Dispersions.Length : 0;

    public override MisfitTerm Term(int series, double y, double μ)
    {
        μ = Floored(μ);
        double k = Dispersions[series], weight = 1 / (μ + (μ * μ / k));
        return new(Counts.HalfDeviance(y, μ, k), (μ - y) * weight, weight);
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

    /// <summary>The root of the score in log k.</summary>
    private double BestDispersion(Range rows, double[] mean)
    {
        double Score(double logK)
        {
            double k = Math.Exp(logK), sum = 0;
            for (int i = rows.Start.Value; i < rows.End.Value; i++)
            {
                sum += Data.Bounds[i] is (double from, double to)
                    ? Counts.ScoreBetween(from, to, Floored(mean[i]), k)
                    : Counts.Score(Data.Values[i], Floored(mean[i]), k);
            }

            return sum;
        }

        (double low, double high) = (Math.Log(LeastDispersion), Math.Log(GreatestDispersion));
        return !(Score(high) < 0) ? double.PositiveInfinity
            : Score(low) > 0 && Brent.TryFindRoot(Score, low, high, 1e-9, 200, out double root) ? Math.Exp(root)
            : LeastDispersion;
    }

    private static double Floored(double μ) => Math.Max(μ, 0) + LeastMean;
}

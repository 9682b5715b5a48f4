using MathNet.Numerics;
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
        double excess = double.IsInfinity(k) ? y - μ : (y + k) * LogRatio(y + k, μ + k, y - μ);
        return new((y > 0 ? y * Math.Log(y / μ) : 0) - excess, (μ - y) * weight, weight);
    }

    public override double Log(double[] mean) =>
        Data.Ranges.Select((range, series) => Data.Values[range].Sum(y => Saturated(y, Dispersions[series]))).Sum() - Sum(mean);

    public override double Adapt(double[] mean)
    {
        double change = 0;
        for (int series = 0; series < NuisanceCount; series++)
        {
            double before = Dispersions[series], after = BestDispersion(Data.Values[Data.Ranges[series]], mean[Data.Ranges[series]]);
            (Dispersions[series], change) = (after, Math.Max(change, before == after ? 0 : Math.Abs(Math.Log(after / before))));
        }

        return change;
    }

    /// <summary>The log-likelihood of a count at a mean equal to itself.</summary>
    private static double Saturated(double y, double k) =>
        y == 0 ? 0
        : (y * Math.Log(y)) - SpecialFunctions.GammaLn(y + 1) + (double.IsInfinity(k)
            ? -y
            : SpecialFunctions.GammaLn(y + k) - SpecialFunctions.GammaLn(k) - (y * Math.Log(y + k)) - (k * LogRatio(y + k, k, y)));

    /// <summary>The root of the score in log k (Lawless, "Negative binomial and mixed Poisson regression", 1987).</summary>
    private static double BestDispersion(double[] counts, double[] means)
    {
        double Score(double logK)
        {
            double k = Math.Exp(logK), sum = 0, atK = DigammaBeyondLog(k);
            for (int i = 0; i < counts.Length; i++)
            {
                double y = counts[i], μ = Floored(means[i]);
                sum += DigammaBeyondLog(y + k) - atK + LogRatio(y + k, μ + k, y - μ) - ((y - μ) / (μ + k));
            }

            return k * sum;
        }

        (double low, double high) = (Math.Log(LeastDispersion), Math.Log(GreatestDispersion));
        return !(Score(high) < 0) ? double.PositiveInfinity
            : Score(low) > 0 && Brent.TryFindRoot(Score, low, high, 1e-9, 200, out double root) ? Math.Exp(root)
            : LeastDispersion;
    }

    /// <summary>ψ(x) − log x. For large x the two cancel, so the asymptotic series gives their difference.</summary>
    private static double DigammaBeyondLog(double x) =>
        x < 300 ? SpecialFunctions.DiGamma(x) - Math.Log(x) : (-0.5 - ((1 - (0.1 / (x * x))) / (12 * x))) / x;

    /// <summary>log(a/b), accurate where their known difference a − b is small.</summary>
    private static double LogRatio(double a, double b, double difference) =>
        Math.Abs(difference) < b / 2 ? 2 * Math.Atanh(difference / (a + b)) : Math.Log(a / b);

    private static double Floored(double μ) => Math.Max(μ, 0) + LeastMean;
}

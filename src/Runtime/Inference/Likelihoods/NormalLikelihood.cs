using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EpiDsl.Inference;

/// <summary>Least squares. An observation has the variance <see cref="Variance"/> over the weight of its series.</summary>
/// <param name="data">The observations.</param>
/// <param name="options">Their weights, and whether to estimate those.</param>
internal sealed class NormalLikelihood(DataSet data, FitOptions options) : Likelihood(data)
{
    // Residuals below this share of the data are the error of a solve.
    private const double Rough = 1e-4, Fine = 1e-9;

    private const int VarianceRounds = 50;

    // So many standard deviations out, a tail underflows, and its asymptotic form takes over.
    private const double FarTail = 30;

    private readonly bool hasPriors = options.Priors.Count > 0 || options.KnotSpacing is not null;
    private readonly bool hasRanges = Array.Exists(data.Bounds, bounds => bounds is not null);

    public double[] Weights { get; } = [.. options.Data.Select(series => series.Weight)];

    public double Variance { get; private set; } = 1;

    public override int NuisanceCount => options.SeparateVariances ? Weights.Length : 1;

    public override double Unit => Variance;

    public override double[] Scatter =>
        options.SeparateVariances ? Array.ConvertAll(Weights, weight => 1 / Math.Sqrt(weight)) : [Math.Sqrt(Variance)];

    /// <summary>Of a standard normal variable from a to b: the logarithm of its chance, and its mean and mean square there.</summary>
    public static (double Log, double Mean, double Square) Between(double a, double b)
    {
        if (a + b < 0)
        {
            (double mirrored, double mean, double square) = Between(-b, -a);
            return (mirrored, -mean, square);
        }

        static double LogDensity(double x) => (-x * x / 2) - Constants.LogSqrt2Pi;
        static double LogTail(double x) => x < FarTail
            ? Math.Log(SpecialFunctions.Erfc(x / Constants.Sqrt2) / 2)
            : LogDensity(x) - Math.Log(x + (1 / (x + (2 / x))));
        double log = LogTail(a) + Math.Log(1 - Math.Exp(LogTail(b) - LogTail(a)));
        (double atA, double atB) = (Math.Exp(LogDensity(a) - log), Math.Exp(LogDensity(b) - log));
        return (log, atA - atB, 1 + (atA > 0 ? a * atA : 0) - (atB > 0 ? b * atB : 0));
    }

    public override MisfitTerm Term(int series, double y, double μ) =>
        new(Weights[series] * (μ - y) * (μ - y) / 2, Weights[series] * (μ - y), Weights[series]);

    public override MisfitTerm Within(int series, double low, double high, double μ)
    {
        double σ = Math.Sqrt(Variance / Weights[series]);
        (double log, double mean, double square) = Between((low - μ) / σ, (high - μ) / σ);
        return new(-Variance * log, -Variance * mean / σ, Weights[series] * Math.Clamp(1 - square + (mean * mean), 0, 1));
    }

    public override Density DensityOf(int series, int i, double μ, ReadOnlySpan<double> scatter)
    {
        double σ = Deviation(series, scatter), residual = (Data.Values[i] - μ) / σ;
        if (Data.Bounds[i] is not (double low, double high))
        {
            return new((-residual * residual / 2) - Math.Log(σ), residual / σ, (residual * residual) - 1, 1 / (σ * σ));
        }

        (double log, double mean, double square) = Between((low - μ) / σ, (high - μ) / σ);
        return new(log, mean / σ, square - 1, Math.Max(1 - square + (mean * mean), 0) / (σ * σ));
    }

    public override double Draw(int series, double μ, ReadOnlySpan<double> scatter, Random random) =>
        Normal.Sample(random, μ, Deviation(series, scatter));

    public override double Log(double[] mean) => LogAbove(mean, floor: 0);

    public override double Score(double[] mean) =>
        LogAbove(mean, 1e-300 + (Rough * Rough * Weights.Select((weight, series) => weight * Size(series)).Sum()));

    /// <summary>With ranges, each round takes their expected squares at the variance of the round before.</summary>
    public override double Adapt(double[] mean)
    {
        double[] before = Array.ConvertAll(Weights, weight => Variance / weight);
        for (int round = 0; round < (hasRanges ? VarianceRounds : 1); round++)
        {
            double[] squares = [.. Weights.Select((_, series) => Squares(series, mean) + (Fine * Fine * Size(series)) + 1e-200)];
            if (options.SeparateVariances)
            {
                squares.Select((sum, series) => Data.Series[series].Times.Length / sum).ToArray().CopyTo(Weights, 0);
            }
            else
            {
                Variance = squares.Zip(Weights, (sum, weight) => sum * weight).Sum() / Data.Values.Length;
            }
        }

        bool movesMinimum = hasRanges || hasPriors || options.SeparateVariances;
        return movesMinimum ? before.Zip(Weights, (old, weight) => Math.Abs(Math.Log(Variance / weight / old))).Max() : 0;
    }

    private double Deviation(int series, ReadOnlySpan<double> scatter) =>
        options.SeparateVariances ? scatter[series] : scatter[0] / Math.Sqrt(Weights[series]);

    private double Size(int series) => Data.Rows(series).Sum(i => Data.Values[i] * Data.Values[i]);

    private double Squares(int series, double[] mean)
    {
        double σ = Math.Sqrt(Variance / Weights[series]);
        return Data.Rows(series).Sum(i => Data.Bounds[i] is (double low, double high)
            ? σ * σ * Between((low - mean[i]) / σ, (high - mean[i]) / σ).Square
            : (Data.Values[i] - mean[i]) * (Data.Values[i] - mean[i]));
    }

    private double LogAbove(double[] mean, double floor)
    {
        double variance = hasRanges ? Variance : ((2 * Sum(mean)) + floor) / Data.Values.Length;
        double misfit = hasRanges ? Sum(mean) / variance : Data.Values.Length / 2.0;
        return -misfit - Weights.Select((weight, s) => Data.Exact(s).Count() * Math.Log(2 * Math.PI * variance / weight) / 2).Sum();
    }
}

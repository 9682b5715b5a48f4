using EpiDsl.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EpiDsl.Inference;

/// <summary>The diagnostics of Vehtari et al., "Rank-normalization, folding, and localization: an improved R-hat" (2021).</summary>
internal static class Mixing
{
    /// <summary>The bulk effective size of one value's chains, and the larger R-hat of their places and of their widths.</summary>
    public static (double EffectiveSize, double RHat) Of(double[][] chains)
    {
        int half = chains.Min(chain => chain.Length) / 2;
        double[] all = [.. chains.SelectMany(chain => chain[..half].Concat(chain[^half..]))];
        double median = all.Median();
        (double[][] bulk, double[][] folded) = (Scores(all, half), Scores(Array.ConvertAll(all, x => Math.Abs(x - median)), half));
        return (EffectiveSize(bulk), Math.Max(RHat(bulk), RHat(folded)));
    }

    private static double[][] Scores(double[] values, int length) =>
        [.. values.Ranks().Select(rank => Normal.InvCDF(0, 1, (rank - 0.375) / (values.Length + 0.25))).Chunk(length)];

    private static (double Within, double Total) Variances(double[][] chains)
    {
        double within = chains.Average(ArrayStatistics.Variance), n = chains[0].Length;
        return (within, ((n - 1) / n * within) + chains.Select(ArrayStatistics.Mean).Variance());
    }

    private static double RHat(double[][] chains) => Variances(chains) is var (within, total) ? Math.Sqrt(total / within) : default;

    /// <summary>Sums pairs of autocorrelations while they are positive and falling (Geyer 1992).</summary>
    private static double EffectiveSize(double[][] chains)
    {
        ((double within, double total), int n) = (Variances(chains), chains[0].Length);
        double[][] centred = [.. chains.Zip(chains.Select(ArrayStatistics.Mean), (chain, mean) => Array.ConvertAll(chain, x => x - mean))];
        double Correlation(int lag) => 1 - ((within - centred.Average(x => Vectors.Dot(x.AsSpan(lag), x.AsSpan(0, n - lag)) / n)) / total);

        double sum = 0, pair = 1 + Correlation(1), count = n * chains.Length;
        for (int lag = 2; pair > 0 && lag + 1 < n; lag += 2)
        {
            sum += pair;
            pair = Math.Min(pair, Correlation(lag) + Correlation(lag + 1));
        }

        return count / Math.Max((2 * sum) - 1, 1 / Math.Log10(count));
    }
}

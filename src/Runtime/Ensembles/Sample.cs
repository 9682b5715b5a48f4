using EpiDsl.Ensembles;
using MathNet.Numerics.Statistics;

namespace EpiDsl;

/// <summary>The values that one uncertain number takes over some draws.</summary>
public sealed class Sample
{
    private readonly double[] sorted;

    /// <summary>A draw that gave no number is left out.</summary>
    internal Sample(IEnumerable<double> values)
    {
        sorted = [.. values.Where(double.IsFinite)];
        Array.Sort(sorted);
    }

    /// <summary>The mean.</summary>
    public double Mean => ArrayStatistics.Mean(sorted);

    /// <summary>The standard deviation.</summary>
    public double StandardDeviation => ArrayStatistics.StandardDeviation(sorted);

    /// <summary>The value below which a share of the draws lies, as R and NumPy compute it by default.</summary>
    /// <param name="probability">The share, from 0 to 1.</param>
    public double Quantile(double probability) => Quantiles.Of(sorted.Length, rank => sorted[rank], probability);

    /// <summary>The share of the draws that lie above a value.</summary>
    public double ChanceAbove(double value) => (double)sorted.Count(drawn => drawn > value) / sorted.Length;
}

namespace EpiDsl.Ensembles;

/// <summary>
/// First-order and total Sobol indices, by the estimators that Saltelli et al. (2010) recommend. Each is a ratio of two means, so
/// the delta method gives its interval without resampling.
/// </summary>
internal sealed class SobolIndices
{
    private readonly ReadOnlyMemory<double> values;
    private readonly int samples;
    private readonly int[] rows;
    private readonly double mean;

    /// <summary>Takes a measure of every member of a <see cref="Design"/>. A row with a NaN in any block is left out.</summary>
    public SobolIndices(ReadOnlyMemory<double> values, int samples)
    {
        (this.values, this.samples) = (values, samples);
        int[] blocks = [.. Enumerable.Range(0, values.Length / samples)];
        rows = [.. Enumerable.Range(0, samples).Where(row => !Array.Exists(blocks, block => double.IsNaN(Centred(block, row))))];
        mean = rows.Sum(row => Centred(0, row) + Centred(1, row)) / (2.0 * rows.Length);
    }

    /// <summary>The share of the variance that one input explains alone.</summary>
    public SensitivityIndex FirstOrder(int input) => ShareOfVariance(row => Centred(1, row) * Change(input, row));

    /// <summary>The share of the variance in which one input has any part (Jansen 1999).</summary>
    public SensitivityIndex Total(int input) => ShareOfVariance(row => Square(Change(input, row)) / 2);

    private static double Square(double x) => x * x;

    private double Centred(int block, int row) => values.Span[(block * samples) + row] - mean;

    private double Change(int input, int row) => Centred(2 + input, row) - Centred(0, row);

    private double Spread(int row) => (Square(Centred(0, row)) + Square(Centred(1, row))) / 2;

    private SensitivityIndex ShareOfVariance(Func<int, double> term)
    {
        double spread = rows.Sum(Spread), share = rows.Sum(term) / spread;
        double squares = rows.Sum(row => Square((term(row) - (share * Spread(row))) / spread));
        double margin = Quantiles.Z95 * Math.Sqrt(squares * rows.Length / (rows.Length - 1));
        return double.IsFinite(margin) ? new(share, share - margin, share + margin) : SensitivityIndex.Undefined;
    }
}

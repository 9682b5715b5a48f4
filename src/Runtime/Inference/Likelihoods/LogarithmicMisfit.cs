namespace EpiDsl.Inference;

/// <summary>
/// Squares on a scale that is logarithmic but for small values. Exponential growth is a straight line there, so it leads a search
/// towards the data from far away, where a likelihood is flat or dominated by one point.
/// </summary>
internal sealed class LogarithmicMisfit(DataSet data) : Misfit(data)
{
    private readonly double[] scales =
        [.. data.Ranges.Select(range => data.Values[range].Select(Math.Abs).Where(y => y > 0).DefaultIfEmpty(1).ToArray())
            .Select(sizes => Math.Max(sizes.Min(), 1e-4 * sizes.Max()))];

    /// <summary>As if the logarithms erred by a tenth.</summary>
    public override double Unit => 0.01;

    public override MisfitTerm Term(int series, double y, double μ)
    {
        double scale = scales[series], gap = Math.Asinh(μ / scale) - Math.Asinh(y / scale), stretch = 1 / double.Hypot(μ, scale);
        return new(gap * gap / 2, gap * stretch, stretch * stretch);
    }
}

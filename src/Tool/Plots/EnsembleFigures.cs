namespace EpiDsl.Tool.Plots;

/// <summary>The figures of an ensemble: bands over time, and rankings of what was varied.</summary>
internal static class EnsembleFigures
{
    public static IReadOnlyList<Figure> Of(EnsembleResult result, Axis time) =>
        [.. new[] { Bands(result, time), Prcc(result), Sobol(result) }.Where(figure => figure.Panels.Count > 0)];

    private static Figure Bands(EnsembleResult result, Axis time) => new(
        "bands",
        Invariant($"Uncertainty over {result.Options.Samples:N0} samples"),
        [
            .. result.Bands.Select(band => new Panel(
                time with { IsTime = true },
                new(band.Name),
                new Band("95% of members (light)", result.Times, band.Quantile(0.025), band.Quantile(0.975)) { Colour = Palette.Black },
                new Band("50% (dark)", result.Times, band.Quantile(0.25), band.Quantile(0.75)) { Colour = Palette.Black },
                new Line("median", result.Times, band.Quantile(0.5)) { Colour = Palette.Black })),
        ])
    {
        Caption = "Quantiles are taken at each time apart, so the median is no single member's curve.",
    };

    private static Figure Prcc(EnsembleResult result) => new(
        "prcc",
        "Partial rank correlation coefficients",
        [.. result.Measures.Select(measure => Ranking(measure, new("PRCC") { Min = -1, Max = 1 }, BarsOf(null, measure.Prcc)))])
    {
        Caption = "Near 1 or −1, the measure rises or falls steadily with that value once the others are allowed for. "
            + "Lines are 95% intervals.",
    };

    private static Figure Sobol(EnsembleResult result) => new(
        "sobol",
        "Sobol indices",
        [
            .. result.Measures.Where(measure => measure.TotalSobol.Count > 0).Select(measure => Ranking(
                measure,
                new("share of the variance"),
                BarsOf("total", measure.TotalSobol),
                BarsOf("first order", measure.FirstOrderSobol))),
        ])
    {
        Caption = "The first-order index is what a value explains alone; the total adds its interactions. Lines are 95% intervals.",
    };

    private static Panel Ranking(MeasureResult measure, Axis axis, params IReadOnlyList<Mark> bars) =>
        new(axis, new(""), bars) { Title = measure.Name };

    private static Bars BarsOf(string? label, IReadOnlyDictionary<string, SensitivityIndex> indices) =>
        new(label, [.. indices.Keys], [.. indices.Values.Select(index => index.Value)])
        {
            Intervals = [.. indices.Values.Select(index => (index.Lower, index.Upper))],
        };
}

namespace EpiDsl.Tool.Plots;

/// <summary>The figures of a fit, with a panel for each observed series.</summary>
internal static class FitFigures
{
    // More points than this blur into a band, and only make the file large.
    private const int MostPoints = 2000;

    public static Figure Curves(ModelInfo info, FitResult fit) => new(
        "fit",
        "The fitted model and the data",
        [
            .. fit.Series.Select(series => new Panel(
                Axis.Time(info),
                new(series.Name),
                new Line("model", Thin(series.Curve.Times), Thin(series.Curve.Values)) { Colour = Palette.Black },
                new Points("data", Thin(series.Times), Thin(series.Observed)) { Colour = Palette.Black, Hollow = true })),
        ])
    {
        Caption = "The line is the model at the estimates."
            + (fit.Series.Any(series => series.IsFlow) ? " A flow is shown as its count since the previous row of the data." : ""),
    };

    public static Figure Residuals(ModelInfo info, FitResult fit) => new(
        "residuals",
        "Residuals, in standard deviations",
        [
            .. fit.Series.Select(series => new Panel(
                Axis.Time(info),
                new($"standardised residual of {series.Name}"),
                new Rule(null, 0) { Muted = true },
                new Points(null, Thin(series.Times), Thin(series.StandardResiduals)))),
        ])
    {
        Caption = "Residuals should scatter evenly about 0. Runs to one side mean that the model misses something, "
            + "and that the standard errors are too small.",
    };

    private static double[] Thin(IReadOnlyList<double> values) =>
        [.. values.Where((_, i) => i % ((values.Count / MostPoints) + 1) == 0)];
}

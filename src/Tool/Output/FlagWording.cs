namespace EpiDsl.Tool.Output;

/// <summary>The library names its options in brackets where it advises one. The tool's users know them by their flags.</summary>
internal static class FlagWording
{
    private static readonly (string Option, string Flag)[] Flags =
    [
        (nameof(SimulationOptions.Until), "--until"),
        (nameof(ComparisonOptions.Strategies), "--strategy"),
        (nameof(ComparisonOptions.Effect), "--effect"),
        (nameof(AnalysisOptions.DiseaseFreeState), "--disease-free"),
        (nameof(AnalysisOptions.FrozenAt), "--at"),
        ("Period", "--period"),
        (nameof(FitOptions.Profile), "--profile"),
        (nameof(FitOptions.Posterior), "--posterior"),
        (nameof(FitOptions.KnotSpacing), "--knots"),
        (nameof(FitOptions.SeparateVariances), "--weights"),
        (nameof(RobustOptions.Risk), "--risk"),
        (nameof(AnalysisOptions.Indices), "analyze --indices"),
        (nameof(Model.EffectiveReproductionNumbers), "analyze --effective"),
        ($"{nameof(EffectMeasure)}.{nameof(EffectMeasure.InfectedTime)}", "--measure infected-time"),
    ];

    public static string Of(string message) =>
        Flags.Aggregate(message, (text, pair) => text.Replace($"({pair.Option})", $"({pair.Flag})", StringComparison.Ordinal));
}

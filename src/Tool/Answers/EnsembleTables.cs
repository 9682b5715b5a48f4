using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Answers;

/// <summary>The tables of an ensemble that its summary and the report share.</summary>
internal static class EnsembleTables
{
    public static readonly double[] Probabilities = [0.025, 0.25, 0.5, 0.75, 0.975];

    /// <summary>One row a measure.</summary>
    public static Table Quantiles(EnsembleResult result) => new(
        ["measure", "mean", .. Probabilities.Select(Format.Percent)],
        result.Measures.Select(measure => (object?[])[measure.Name, measure.Mean, .. Probabilities.Select(measure.Quantile)]));

    /// <summary>One row a varied value, the strongest first.</summary>
    public static Table Sensitivities(MeasureResult measure)
    {
        (string Title, IReadOnlyDictionary<string, SensitivityIndex> Indices)[] kinds =
            [("PRCC", measure.Prcc), ("first-order Sobol", measure.FirstOrderSobol), ("total Sobol", measure.TotalSobol)];
        kinds = Array.FindAll(kinds, kind => kind.Indices.Count > 0);
        return new(
            ["varied", .. kinds.Select(kind => kind.Title)],
            measure.Prcc.Keys.OrderByDescending(name => Math.Abs(kinds[^1].Indices[name].Value))
                .Select(name => (object?[])[name, .. kinds.Select(kind => WithInterval(kind.Indices[name]))]));
    }

    private static string WithInterval(SensitivityIndex index) => double.IsNaN(index.Value)
        ? "undefined"
        : Invariant($"{Rounded(index.Value),6:F3} ({Rounded(index.Lower):F3} to {Rounded(index.Upper):F3})");

    private static double Rounded(double value) => Math.Round(value, 3) + 0.0;
}

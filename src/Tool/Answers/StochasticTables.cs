using MathNet.Numerics.Statistics;

namespace EpiDsl.Tool.Answers;

/// <summary>Stochastic runs as tables for a person.</summary>
internal static class StochasticTables
{
    private static readonly string[] Statistics = ["mean", "sd", .. EnsembleTables.Probabilities.Select(Output.Format.Percent)];

    /// <summary>Each compartment at the end, or at every output time. Groups are added up.</summary>
    public static Table Compartments(StochasticResult result, bool atAllTimes) => new(
        ["compartment", "time", .. Statistics],
        from band in result.Bands.Take(result.Info.Compartments.Count)
        let quantiles = EnsembleTables.Probabilities.Select(band.Quantile).ToArray()
        from row in Enumerable.Range(0, result.Times.Count).Skip(atAllTimes ? 0 : result.Times.Count - 1)
        select (object?[])
        [
            band.Name, result.Times[row], result.Mean[band.Name][row], result.StandardDeviation[band.Name][row],
            .. quantiles.Select(quantile => quantile[row]),
        ]);

    public static Table Outbreaks(StochasticResult result) => new(
        ["outbreak", .. Statistics],
        from outbreak in result.Outbreaks
        let whose = result.Outbreaks.Count == 1 ? "" : $", {outbreak.Population.Name}"
        from row in new[] { Row($"new infections{whose}", outbreak.FinalSizes), Row($"peak of cases{whose}", outbreak.Peaks) }
        select row);

    private static object?[] Row(string name, IReadOnlyList<double> values)
    {
        double[] sorted = [.. values.Order()];
        return
        [
            name, values.Mean(), values.StandardDeviation(),
            .. EnsembleTables.Probabilities.Select(each => SortedArrayStatistics.QuantileCustom(sorted, each, QuantileDefinition.R7)),
        ];
    }
}

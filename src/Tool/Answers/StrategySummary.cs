using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Answers;

/// <summary>The cost-effectiveness table, and how to read it.</summary>
internal static class StrategySummary
{
    private const int MostRows = 64;

    public static void Write(Summary summary, StrategyComparison comparison)
    {
        summary.Heading($"{comparison.Info.Title}: strategies, from the least effective to the most").Line("")
            .Table(Ranking(comparison), MostRows).Line("")
            .Line("'cost' is what the controls add to the objective's integral.");
        if (comparison.Measure != EffectMeasure.None)
        {
            summary.Line($"'averted' is out of {Baseline(comparison)} without control.")
                .Line("'acer' is the cost of each one averted.")
                .Line("'icer' is the extra cost of each extra one averted, over the nearest row above that is not dominated.");
        }

        if (AvertedBy(comparison) is { } populations)
        {
            summary.Heading("Averted in each population").Table(populations, MostRows);
        }
    }

    /// <summary>"5621 infections", or "final(D) = 310".</summary>
    public static string Baseline(StrategyComparison comparison) => comparison.Effect is { } effect
        ? $"{effect.Name} = {Format.Number(comparison.BaselineBurden)}"
        : $"{Format.Number(comparison.BaselineBurden)} {StrategyFigures.Effect(comparison)}";

    /// <summary>The columns of the CSV, with the two ratios side by side.</summary>
    public static Table Ranking(StrategyComparison comparison)
    {
        string[] columns = ["strategy", "objective", "cost", "averted", "acer", "icer", "status"];
        Table all = comparison.ToTable();
        int[] order = Array.ConvertAll(columns, all.Columns.ToList().IndexOf);
        return new(columns, all.Rows.Select(row => Array.ConvertAll(order, column => row[column])));
    }

    /// <summary>Null unless what is averted falls to several populations.</summary>
    public static Table? AvertedBy(StrategyComparison comparison) =>
        comparison is { Measure: EffectMeasure.Infections or EffectMeasure.InfectedTime, Info.Hosts: { Count: > 1 } hosts }
            ? new(
                ["strategy", .. hosts.Select(host => host.Name)],
                comparison.Strategies.Where(strategy => strategy.Failure is null).Select(strategy =>
                    (object?[])[strategy.Name, .. hosts.Select(host => (object)strategy.AvertedBy[host.Name])]))
            : null;
}

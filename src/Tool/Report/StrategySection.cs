using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>Every combination of a few controls, side by side.</summary>
internal static class StrategySection
{
    /// <summary>Each further control doubles the work.</summary>
    private const int MostControls = 4;

    public static void Write(Section section, Study study)
    {
        if (study.AsksForComparison
            || (study.Info is { HasObjective: true, Controls.Count: > 1 and <= MostControls } && study.OptimizationOptions.Only is null))
        {
            section.Attempt("The comparison of strategies", () => Describe(section, study.Comparison));
        }
    }

    private static void Describe(Section section, StrategyComparison comparison)
    {
        string outOf = $" What it averts is out of {StrategySummary.Baseline(comparison)} without control.";
        section.Paragraph("Each combination of controls is optimised with the others at their baselines."
            + (comparison.Measure == EffectMeasure.None ? "" : outOf));
        section.Table(
            "The strategies, from the least effective to the most. The average ratio (acer) is the cost of each one averted, "
                + "and the incremental ratio (icer) the extra cost of each extra one.",
            StrategySummary.Ranking(comparison));
        if (StrategySummary.AvertedBy(comparison) is { } populations)
        {
            section.Table("What each strategy averts in each population.", populations);
        }

        section.Findings.AddRange(BestAlone(comparison));
        section.Plot(StrategyFigures.All(comparison));
        section.Warnings.AddRange(comparison.Warnings);
    }

    /// <summary>All controls together have the best objective, so the best one alone is that which comes nearest.</summary>
    private static IEnumerable<string> BestAlone(StrategyComparison comparison) =>
        from all in comparison.Strategies.OrderBy(strategy => strategy.Controls.Count).TakeLast(1)
        where comparison.Strategies.All(strategy => strategy.Failure is null)
        let best = comparison.Strategies.Where(one => one.Controls.Count == 1).MinBy(one => Math.Abs(one.Objective - all.Objective))
        where best is not null && best != all
        select $"The best control on its own is {Wording.Described(comparison.Info.Controls, best.Name)}, "
            + $"with the objective {Format.Number(best.Objective, 4)}.";
}

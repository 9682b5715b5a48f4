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
        if (study.Info is { HasObjective: true, Controls.Count: > 1 and <= MostControls } && study.OptimizationOptions.Only is null)
        {
            section.Attempt("The comparison of strategies", () =>
            {
                var comparison = study.Model.Compare(new() { Optimization = study.OptimizationOptions }, null, study.Cancellation);
                double burden = comparison.BaselineBurden;
                section.Paragraph("Each combination of controls is optimised with the others at their baselines."
                    + (burden > 0 ? $" Without control there are {Format.Number(burden)} {StrategyFigures.Effect(comparison)}." : ""));
                section.Table(
                    "The strategies, from the least effective to the most. The ICER is the extra cost of each extra infection averted.",
                    comparison.ToTable());
                if (comparison is { Measure: not EffectMeasure.None, Info.Hosts.Count: > 1 })
                {
                    section.Table("What each strategy averts in each population.", ControlSummary.AvertedBy(comparison));
                }

                section.Findings.AddRange(BestAlone(comparison));
                section.Plot(StrategyFigures.All(comparison));
                section.Warnings.AddRange(comparison.Warnings);
            });
        }
    }

    /// <summary>All controls together have the best objective, so the best one alone is that which comes nearest.</summary>
    private static IEnumerable<string> BestAlone(StrategyComparison comparison) =>
        from all in comparison.Strategies.OrderBy(strategy => strategy.Controls.Count).TakeLast(1)
        where comparison.Strategies.All(strategy => strategy.Failure is null)
        let best = comparison.Strategies.Where(one => one.Controls.Count == 1).MinBy(one => Math.Abs(one.Objective - all.Objective))
        where best is not null
        select $"The best control on its own is {Wording.Described(comparison.Info.Controls, best.Name)}, "
            + $"with the objective {Format.Number(best.Objective, 4)}.";
}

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
                StrategyComparison comparison = study.Model.Compare(new() { Optimization = study.OptimizationOptions }, null, study.Cancellation);
                section.Paragraph("Each combination of controls is optimised with the others at their baselines."
                    + (comparison.BaselineInfections > 0 ? $" Without control there are {Format.Number(comparison.BaselineInfections)} new infections." : ""));
                section.Table(
                    "The strategies, from the least effective to the most. The ICER is the extra cost of each extra infection averted.",
                    comparison.ToTable());
                section.Plot(StrategyFigures.All(comparison));
                section.Warnings.AddRange(comparison.Warnings);
            });
        }
    }
}

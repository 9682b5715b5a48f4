using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>The control problem, its optimality conditions and its solution.</summary>
internal static class ControlSection
{
    private const int MostControlsInFindings = 4;

    public static void Write(Section section, Study study)
    {
        if (study.Info.HasObjective && study.Info.Controls.Count > 0)
        {
            section.Attempt("The optimal control", () => WriteSolution(section, study, study.Optimum));
        }
    }

    private static void WriteSolution(Section section, Study study, Optimization best)
    {
        section.Heading("The solution");
        section.Warnings.AddRange(best.Warnings);
        section.Methods.Add(("optimal control", Evidence(best, study.OptimizationOptions)));
        if (best.Failure is { } failure)
        {
            section.Fail("The optimal control", failure.Message);
            section.Plot(ControlFigures.Convergence(best));
            return;
        }

        Table courses = ControlSummary.Controls(study.Model, best);
        section.Findings.Add(Gain(best, 4) + Averted(study, best));
        section.Findings.AddRange(best.Info.Controls.Size <= MostControlsInFindings ? courses.Rows.Select(row => Course(best.Info, row)) : []);
        section.Paragraph(Gain(best, 7));
        section.Plot(ControlFigures.Controls(study.Model, best));
        section.Table("The range of each control, and when it stands at a bound or between them.", courses);
        section.Plot(ControlFigures.Compartments(best), ControlFigures.Constraints(best));
        section.Table(
            "The constraints. A multiplier is what raising the limit by one would add to the objective.", ControlSummary.Constraints(best.Constraints));
        section.Plot(ControlFigures.Costates(best), ControlFigures.Convergence(best));
    }

    private static string Gain(Optimization best, int digits)
    {
        (double with, double without) = (best.Objective, best.BaselineObjective);
        string until = $"Up to {Format.Time(best.Horizon, best.Info)}, the optimal control";
        string share = with * without > 0 ? $", or by {Format.Percent(Math.Abs((with / without) - 1))}" : "";
        string meeting = best.Constraints.Count > 0 ? " meets the constraints and" : "";
        return double.IsNaN(without) || Format.Rounded(with, digits) == Format.Rounded(without, digits)
            ? $"{until}{meeting} has the objective {Format.Number(with, digits)}{(double.IsNaN(without) ? "" : ", as the baseline has")}."
            : $"{until}{meeting} {(with < without ? "lowers" : "raises")} the objective "
                + $"from {Format.Number(without, digits)} to {Format.Number(with, digits)}{share}.";
    }

    private static string Averted(Study study, Optimization best)
    {
        if (best.Baseline is null || !best.Info.Outputs.Any(output => output.IsInfected))
        {
            return "";
        }

        double without = study.Model.Evaluate(Policy.Baseline, best.Horizon, study.Cancellation).Infections;
        double averted = without - study.Model.Evaluate(best.Policy, best.Horizon, study.Cancellation).Infections;
        return Math.Abs(averted) < 1e-4 * without ? $" New infections stay at about {Format.Number(without, 4)}."
            : averted > 0 ? $" It averts {Format.Number(averted, 4)} of {Format.Number(without, 4)} new infections ({Format.Percent(averted / without)})."
            : $" New infections rise from {Format.Number(without, 4)} to {Format.Number(without - averted, 4)}.";
    }

    private static string Course(ModelInfo info, IReadOnlyList<object?> row) => row is [string name, double least, double most, string course]
        ? $"The control {Wording.Described(info.Controls, name)} " + (least == most
            ? $"stays at {Format.Number(most)}."
            : $"runs from {Format.Number(least, 3)} to {Format.Number(most, 3)}: {course}.")
        : "";

    private static string Evidence(Optimization best, OptimizationOptions options) =>
        $"Method: {best.Method}, {Format.Count(best.Sweeps, "iteration")}, {best.Scheme} on {Format.Count(best.Steps, "step")}. "
        + $"Tolerance {Format.Number(options.Tolerance ?? 1e-6)}; residual of the optimality condition {Format.Number(best.Residual, 2)}"
        + (double.IsNaN(best.ErrorEstimate) ? "." : $"; estimated relative error of the objective {Format.Number(best.ErrorEstimate, 2)}.");
}

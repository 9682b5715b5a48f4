using EpiDsl.Tool.Answers;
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
            section.Derive(study, "The problem", derivation => derivation.Problem);
            section.Derive(study, "The Hamiltonian", derivation => derivation.Hamiltonian);
            section.Derive(study, "The costates", derivation => derivation.Costates);
            section.Derive(study, "The control laws", derivation => derivation.ControlLaws);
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

        section.Findings.Add(Gain(best, 4) + Averted(study, best));
        if (study.Infected is not [])
        {
            section.Findings.Add($"With it, the number infected {Wording.Course(study, [.. best.Times], best.StateAt)}.");
        }

        IEnumerable<string> policy = best.Info.Controls.Names.Select((_, i) => ControlWording.Course(study.Model, best, i));
        section.Findings.AddRange(best.Info.Controls.Size <= MostControlsInFindings ? policy : []);
        section.Paragraph(Gain(best, 7));
        Figure controls = ControlFigures.Controls(study.Model, best);
        section.Plot(Effect(study, best, controls));
        section.Table(
            "The range of each control, and when it stands at a bound or between them.", ControlSummary.Controls(study.Model, best));
        section.Plot(ControlFigures.Compartments(best), ControlFigures.Constraints(best));
        section.Table(
            "The constraints. Here a multiplier has a sign: it is what raising the limit by one would add to the objective.",
            ControlSummary.Constraints(best.Constraints));
        section.Plot(ControlFigures.Costates(best), ControlFigures.Convergence(best));
    }

    /// <summary>The number infected with and without control, beside the controls.</summary>
    private static Figure Effect(Study study, Optimization best, Figure controls)
    {
        if (study.Infected is [] || best.Baseline is not { } baseline)
        {
            return controls;
        }

        var without = new Trace(baseline.End, t => [study.NumberInfected(baseline.StateAt(t))]);
        var with = new Trace(best.Times, t => [study.NumberInfected(best.StateAt(t))]);
        bool hasGroups = best.Info.Controls.Size > best.Info.Controls.Count;
        var infected = new Panel(
            Axis.Time(best.Info),
            new($"infected{Wording.Sum(study.Infected)}"),
            new Line("without control", without.Times, without[0]) { Muted = true, Dashed = true },
            new Line("with control", with.Times, with[0]) { Colour = hasGroups ? Palette.Black : 1 })
        {
            Title = controls.Panels.Any(panel => panel.Title is not null) ? "number infected" : null,
        };
        return controls with { Title = $"{controls.Title} and their effect", Panels = [.. controls.Panels, infected] };
    }

    private static string Gain(Optimization best, int digits)
    {
        (double with, double without) = (best.Objective, best.BaselineObjective);
        string until = $"Up to {Format.Time(best.Horizon, best.Info)}, the optimal control";
        string share = with * without > 0 ? $", or by {Format.Percent(Math.Abs((with / without) - 1))}" : "";
        string meeting = best.Constraints.Count > 0 ? " meets the constraints and" : "";
        if (best.Constraints.Count > 0 && with > without)
        {
            return $"{until}{meeting} has the objective {Format.Number(with, digits)}, "
                + $"against {Format.Number(without, digits)} without it.";
        }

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
        string all = Format.Number(without, 4);
        return Math.Abs(averted) <= 1e-4 * without ? $" New infections stay at about {all}."
            : averted > 0 ? $" It averts {Format.Number(averted, 4)} of {all} new infections ({Format.Percent(averted / without)})."
            : $" New infections rise from {all} to {Format.Number(without - averted, 4)}.";
    }

    private static string Evidence(Optimization best, OptimizationOptions options) =>
        $"Method: {best.Method}, {Format.Count(best.Sweeps, "iteration")}, {best.Scheme} on {Format.Count(best.Steps, "step")}. "
        + $"Tolerance {Format.Number(options.Tolerance ?? 1e-6)}; residual of the optimality condition {Format.Number(best.Residual, 2)}"
        + (double.IsNaN(best.ErrorEstimate) ? "." : $"; estimated relative error of the objective {Format.Number(best.ErrorEstimate, 2)}.");
}

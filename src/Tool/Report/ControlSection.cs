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

        section.Findings.Add(Gain(best, 4) + string.Concat(best.Baseline?.Outbreaks.Zip(best.Outbreaks, Averted) ?? []));
        section.Findings.AddRange(best.Outbreaks.Select(outbreak =>
            $"With it, the number infected{Wording.Among(best.Info, outbreak.Population)} {Wording.Course(best, outbreak)}."));
        IEnumerable<string> policy = best.Info.Controls.Names.Select((_, i) => ControlWording.Course(study.Model, best, i));
        section.Findings.AddRange(best.Info.Controls.Size <= MostControlsInFindings ? policy : []);
        section.Paragraph(Gain(best, 7));
        Figure controls = ControlFigures.Controls(study.Model, best);
        section.Plot(Effect(best, controls));
        section.Table(
            "The range of each control, and when it stands at a bound or between them.", ControlSummary.Controls(study.Model, best));
        section.Plot(ControlFigures.Compartments(best), ControlFigures.Constraints(best));
        section.Table(
            "The constraints. Here a multiplier has a sign: it is what raising the limit by one would add to the objective.",
            ControlSummary.Constraints(best.Constraints));
        section.Plot(ControlFigures.Costates(best), ControlFigures.Convergence(best));

        string Averted(Outbreak without, Outbreak with) =>
            Change(without.Infections, with.Infections, Wording.Among(best.Info, with.Population));
    }

    /// <summary>The number infected in each population, with and without control, beside the controls.</summary>
    private static Figure Effect(Optimization best, Figure controls)
    {
        if (best.Info.Hosts is [] || best.Baseline is not { } baseline)
        {
            return controls;
        }

        bool hasTitles = best.Info.Hosts.Count > 1 || controls.Panels.Any(panel => panel.Title is not null);
        IEnumerable<Panel> effects = best.Info.Hosts.Select(Infected);
        return controls with { Title = $"{controls.Title} and their effect", Panels = [.. controls.Panels, .. effects] };

        Panel Infected(Population host)
        {
            var without = Trace.Of(baseline, state => [Trace.Cases(host, state)]);
            var with = new Trace(best.Times, t => [Trace.Cases(host, best.StateAt(t))]);
            return new(
                Axis.Time(best.Info),
                new($"infected{Wording.Sum(host.Cases)}"),
                new Line("without control", without.Times, without[0]) { Muted = true, Dashed = true },
                new Line("with control", with.Times, with[0]) { Colour = Palette.Controlled })
            {
                Title = hasTitles ? $"number infected{Wording.Among(best.Info, host)}" : null,
            };
        }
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

    private static string Change(double without, double with, string among)
    {
        (double averted, string all) = (without - with, Format.Number(without, 4));
        return without == 0 && with == 0 ? ""
            : Math.Abs(averted) <= 1e-4 * without ? $" New infections{among} stay at about {all}."
            : averted > 0 ? $" It averts {Format.Number(averted, 4)} of {all} new infections{among} ({Format.Percent(averted / without)})."
            : $" New infections{among} rise from {all} to {Format.Number(with, 4)}.";
    }

    private static string Evidence(Optimization best, OptimizationOptions options) =>
        $"Method: {best.Method}, {Format.Count(best.Sweeps, "iteration")}, {best.Scheme} on {Format.Count(best.Steps, "step")}. "
        + $"Tolerance {Format.Number(options.Tolerance ?? 1e-6)}; residual of the optimality condition {Format.Number(best.Residual, 2)}"
        + (double.IsNaN(best.ErrorEstimate) ? "." : $"; estimated relative error of the objective {Format.Number(best.ErrorEstimate, 2)}.");
}

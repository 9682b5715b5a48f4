using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>The simulation with every control at its baseline.</summary>
internal static class CourseSection
{
    public static void Write(Section section, Study study) => section.Attempt("The simulation", () =>
    {
        Simulation run = study.Simulation;
        var states = Trace.Of(run);
        section.Plot(SimulationFigures.Compartments(study.Info, states));
        section.Table("Where each compartment starts, peaks and ends.", SimulationSummary.Overview(run));
        section.Plot(SimulationFigures.Outputs(run, states.Times));
        section.Findings.AddRange(Findings(run));
        section.Warnings.AddRange(run.Warnings);
        section.Methods.Add(("simulation", $"{run.Method}, {Format.Count(run.Steps, "adaptive step")}, checked at a looser tolerance."));
        if (study.Info.Compartments.Size > 1 && run.End > 0)
        {
            section.Attempt("The phase plane", () => section.Plot(new PhasePlane(study, states).Draw()));
        }
    });

    private static IEnumerable<string> Findings(Simulation run)
    {
        string lead = run.Info.Controls.Count > 0 ? "Without control, the" : "The";
        return run.Info.Hosts is []
            ? [$"{lead} state at {Format.Time(run.End, run.Info)} has {Wording.Values(run.Info.Compartments, run.FinalState)}."]
            : run.Outbreaks.Select(outbreak => $"{lead} {Wording.Cases(run.Info, outbreak.Population)} {Wording.Course(run, outbreak)}.");
    }
}

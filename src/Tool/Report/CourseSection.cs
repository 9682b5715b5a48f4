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
        var states = new Trace(run.End, run.StateAt);
        section.Plot(SimulationFigures.Compartments(study.Info, states));
        section.Table("Where each compartment starts, peaks and ends.", SimulationSummary.Overview(run));
        section.Plot(SimulationFigures.Outputs(run, states.Times));
        section.Findings.Add(Finding(study, states));
        section.Warnings.AddRange(run.Warnings);
        string tolerance = Format.Number(Study.RelativeTolerance);
        section.Methods.Add(("simulation", $"{run.Method}, {Format.Count(run.Steps, "adaptive step")}, relative tolerance {tolerance}."));
        if (study.Info.Compartments.Size > 1 && run.End > 0)
        {
            section.Attempt("The phase plane", () => section.Plot(new PhasePlane(study, states).Draw()));
        }
    });

    private static string Finding(Study study, Trace states)
    {
        (Simulation run, Quantity[] infected) = (study.Simulation, study.Infected);
        string lead = study.Info.Controls.Count > 0 ? "Without control, the" : "The";
        string end = Format.Time(run.End, study.Info);
        if (infected is [])
        {
            return $"{lead} state at {end} has {Wording.Values(study.Info.Compartments, run.FinalState)}.";
        }

        return $"{lead} number infected{Wording.Sum(infected)} {Wording.Course(study, states.Times, run.StateAt)}.";
    }
}

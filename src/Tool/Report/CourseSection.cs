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
        section.Methods.Add(("simulation", $"{run.Method}, {Format.Count(run.Steps, "adaptive step")}, relative tolerance 1e-8."));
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

        double[] total = Array.ConvertAll(states.Times, Total);
        (double time, double peak) = Trace.Peak(states.Times, total, Total);
        (string first, string last) = (Format.Number(total[0], 4), Format.Number(total[^1], 4));
        string subject = $"{lead} number infected{(infected.Length <= 6 ? $" ({string.Join(" + ", infected.Select(c => c.Name))})" : "")}";
        return peak > 1.001 * Math.Max(total[0], total[^1])
            ? $"{subject} peaks at {Format.Number(peak, 4)} at {Format.Time(time, study.Info)}, and is {last} at {end}."
            : $"{subject} goes from {first} to {last} at {end}.";

        double Total(double t) => run.StateAt(t) is var state ? infected.Sum(compartment => Trace.Total(compartment, state)) : 0;
    }
}

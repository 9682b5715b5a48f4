using EpiDsl.CompilerServices;
using EpiDsl.Numerics;
using EpiDsl.Solving;

namespace EpiDsl.Control.Sweeps;

/// <summary>Says why a sweep did not converge, where, and what to do.</summary>
internal static class SweepFailures
{
    private const string StallRemedy =
        "If a control's cost is concave, there may be no optimum, only ever faster switching: make the controls stepwise, or give a guess.";

    public static SolverException Of(SweepOutcome outcome, SweptControl swept, OptimalityGap gap, SweepLog log) => outcome switch
    {
        SweepOutcome.NotFinite => NotFinite(swept, gap),
        SweepOutcome.OutOfSweeps => Unsettled(swept, gap, log, "Allow more iterations."),
        SweepOutcome.Stalled or SweepOutcome.BangBang => Unsettled(swept, gap, log, StallRemedy),
        _ => new(
            Invariant($"The sweep found no mesh that follows the model under its controls; it stopped at {swept.Steps} steps. ")
            + "If you fixed the steps, take more. Otherwise, see whether the controls can drive a state or the objective without bound."),
    };

    /// <summary>Names the control that is furthest from its law.</summary>
    public static SolverException Unsettled(SweptControl swept, OptimalityGap gap, SweepLog log, string remedy)
    {
        int m = swept.Kernels.ControlCount;
        int worst = Enumerable.Range(0, swept.Times.Length * m)
            .MaxBy(at => gap.Metric[at] * Math.Pow(gap.Law[at] - swept.Controls[at], 2));
        (string name, double t) = Locate(swept, worst);
        return new(
            Invariant($"The sweep has not converged after {log.History.Count} sweep(s): the residual is {gap.Residual:G2}, ")
            + Invariant($"and at t = {t:G6} '{name}' is {swept.Controls[worst]:G4} where its law gives {gap.Law[worst]:G4}. ")
            + remedy,
            t,
            name);
    }

    /// <summary>Names the first costate, going back from the end, that is not finite; or else the control.</summary>
    public static SolverException NotFinite(SweptControl swept, OptimalityGap gap)
    {
        Kernels kernels = swept.Kernels;
        for (int node = swept.Steps - 1; node >= 0; node--)
        {
            if (Vectors.FirstNotFinite(swept.Costates.Point(node, 0)) is >= 0 and int state)
            {
                (string compartment, double when) = (kernels.Info.Compartments.NameAt(state), swept.Nodes[node].Time);
                return new(
                    Invariant($"The costate of '{compartment}' is not a finite number at t = {when:G6}: ")
                    + "a rate or a cost has no derivative there. " + Failures.GuardRemedy,
                    when,
                    compartment);
            }
        }

        int at = Math.Max(0, Vectors.FirstNotFinite(gap.Law));
        (string name, double t) = Locate(swept, at);
        string remedy = double.IsNaN(gap.Law[at]) ? Failures.GuardRemedy : "Give it bounds, or a cost that grows faster than its effect.";
        return new(Invariant($"The Hamiltonian has no minimum in '{name}' at t = {t:G6}. {remedy}"), t, name);
    }

    /// <summary>The control and the time of an entry of <see cref="SweptControl.Controls"/>.</summary>
    private static (string Name, double Time) Locate(SweptControl swept, int at)
    {
        (int point, int control) = Math.DivRem(at, swept.Kernels.ControlCount);
        return (swept.Kernels.Info.Controls.NameAt(control), Math.Round(swept.Times[point], 12));
    }
}

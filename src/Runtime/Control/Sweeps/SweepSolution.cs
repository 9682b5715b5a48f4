using EpiDsl.CompilerServices;

namespace EpiDsl.Control.Sweeps;

/// <summary>What a sweep ends with.</summary>
/// <param name="swept">The trajectory of the last sweep, which gives the controls and costates.</param>
/// <param name="integrated">The best integration of those controls, which gives the states.</param>
/// <param name="byLaw">Whether the controls are the law of the swept trajectory, and not its own interpolated.</param>
internal sealed class SweepSolution(Trajectory swept, Trajectory integrated, bool byLaw) : ControlSolution
{
    public static SweepSolution Of(
        Trajectory swept, Trajectory integrated, bool byLaw, SweepLog log, double error, SolverException? failure)
    {
        var times = new List<double>(swept.Mesh.Length);
        foreach (MeshNode node in swept.Mesh)
        {
            if (node.Pulse < 0)
            {
                times.Add(node.Time);
            }
        }

        return new(swept, integrated, byLaw)
        {
            Mesh = [.. times],
            Objective = integrated.Objective,
            Iterations = log.History.Count,
            History = log.History,
            Residual = log.History[^1].Residual,
            ErrorEstimate = error,
            Scheme = swept.Scheme.Tableau.Name,
            Failure = failure,
        };
    }

    public override void State(double t, Span<double> x) => integrated.State(Meshes.StepAt(integrated.Mesh, t), t, x);

    public override void Costate(double t, Span<double> λ) => swept.Costate(Meshes.StepAt(swept.Mesh, t), t, λ);

    public override void Controls(double t, Span<double> u)
    {
        // A pulse at the end time is a step of no width, on which the controls mean nothing.
        int step = Meshes.StepAt(swept.Mesh, t);
        while (step > 0 && swept.Width(step) == 0)
        {
            step--;
        }

        if (byLaw)
        {
            using var memory = new Scratch(2 * swept.Kernels.StateCount);
            swept.Law(step, Math.Max(t, Meshes.Inside(swept.Mesh, step).First), u, memory.Span);
        }
        else
        {
            swept.Interpolate(step, t, u);
        }
    }
}

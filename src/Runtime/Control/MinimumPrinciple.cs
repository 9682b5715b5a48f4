using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Control;

/// <summary>
/// Pontryagin's test of a solution. Where H is not convex, no small change of the controls may help although a brief, large one does,
/// and Newton's method cannot see that.
/// </summary>
internal static class MinimumPrinciple
{
    /// <summary>The controls that minimise H along a solution.</summary>
    public static ControlFunction Law(Kernels kernels, ControlSolution solution) => (t, u) =>
    {
        double[] x = new double[kernels.StateCount], λ = new double[x.Length];
        solution.State(t, x);
        solution.Costate(t, λ);
        kernels.OptimalControl(t, x, λ, u);
    };

    /// <summary>Null if the controls minimise H. The problem must have no constraints and no pieces.</summary>
    public static SolverException? Broken(ControlProblem problem, ControlSolution solution)
    {
        Kernels kernels = problem.Kernels;
        double[] x = new double[kernels.StateCount], λ = new double[x.Length], u = new double[kernels.ControlCount], law = [.. u];
        double[] gx = [.. x], slopes = [.. u];
        (double gap, double worst, double when, int control, double from, double to, double rounding) = (0, 0, 0, 0, 0, 0, 0);
        foreach ((double start, double end) in solution.Mesh.Zip(solution.Mesh.Skip(1)))
        {
            double t = (start + end) / 2;
            solution.State(t, x);
            solution.Costate(t, λ);
            solution.Controls(t, u);
            kernels.OptimalControl(t, x, λ, law);
            kernels.Gradient(t, x, u, λ, [1], gx, slopes);

            // What the slopes foresee is only the solver's own error.
            double foreseen = Math.Max(0, Vectors.Dot(slopes, u) - Vectors.Dot(slopes, law));
            double fall = kernels.Hamiltonian(t, x, u, λ) - kernels.Hamiltonian(t, x, law, λ) - foreseen;
            rounding += 1e-9 * foreseen * (end - start);
            gap += fall > 0 ? fall * (end - start) : 0;
            if (fall > worst)
            {
                control = Enumerable.Range(0, u.Length).MaxBy(i => Math.Abs(law[i] - u[i]) / (Math.Abs(law[i]) + Math.Abs(u[i]) + 1e-300));
                (worst, when, from, to) = (fall, t, u[control], law[control]);
            }
        }

        if (!(gap > (Math.Sqrt(problem.Tolerance) * Math.Abs(solution.Objective)) + rounding))
        {
            return null;
        }

        string name = kernels.Info.Controls.NameAt(control);
        return new(
            Invariant($"No small change improves these controls, but a brief one does: '{name}' from {from:G4} to {to:G4} ")
            + Invariant($"at t = {when:G6}. ")
            + "Where a control's cost is concave there may be no optimum, only ever faster switching. Make the controls stepwise, "
            + "or try several starts.",
            when,
            name);
    }
}

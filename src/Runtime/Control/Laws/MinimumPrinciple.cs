using EpiDsl.CompilerServices;

namespace EpiDsl.Control;

/// <summary>
/// Pontryagin's test of a solution that has no constraints and no pieces. Where H is not convex, no small change of the controls may
/// help although a brief, large one does, and Newton's method cannot see that.
/// </summary>
internal sealed class MinimumPrinciple
{
    private readonly Kernels kernels;
    private readonly ControlSolution solution;
    private readonly Change worst;

    public MinimumPrinciple(ControlProblem problem, ControlSolution solution)
    {
        (kernels, this.solution) = (problem.Kernels, solution);
        double[] mesh = solution.Mesh;
        Change[] changes = [.. mesh.Zip(mesh.Skip(1), (start, end) => At((start + end) / 2))];
        worst = changes.MaxBy(change => change.Gain)!;
        double gain = changes.Select((change, k) => change.Gain * (mesh[k + 1] - mesh[k])).Sum();
        Holds = !(gain > Math.Sqrt(problem.Tolerance) * Math.Abs(solution.Objective));
    }

    public bool Holds { get; }

    /// <summary>The controls with the more gainful half of the brief changes; all of them together would overshoot.</summary>
    public void Mended(double t, Span<double> u) =>
        (At(t) is var change && change.Gain > worst.Gain / 2 ? change.To : change.From).CopyTo(u);

    public SolverException Breach()
    {
        (double t, double[] from, double[] to, _) = worst;
        int i = Enumerable.Range(0, from.Length).MaxBy(j => Math.Abs(to[j] - from[j]) / (Math.Abs(to[j]) + Math.Abs(from[j]) + 1e-300));
        string name = kernels.Info.Controls.NameAt(i);
        return new(
            Invariant($"No small change improves these controls, but a brief one does: '{name}' from {from[i]:G4} to {to[i]:G4} ")
            + Invariant($"at t = {t:G6}. Where a control's cost is concave there may be no optimum, only ever faster switching. ")
            + "Make the controls stepwise, or try several starts.",
            t,
            name);
    }

    private Change At(double t)
    {
        double[] x = new double[kernels.StateCount], λ = [.. x], gx = [.. x], u = new double[kernels.ControlCount], law = [.. u], gu =
            [.. u];
        solution.States.At(t, x);
        solution.Costates.At(t, λ);
        solution.Controls(t, u);
        kernels.OptimalControl(t, x, λ, law);
        kernels.Gradient(t, x, u, λ, [1], gx, gu);

        // What the slopes foresee is only the solver's own error. That of a square root at 0 is not finite, and foresees nothing.
        double foreseen = gu.Select((slope, i) => double.IsFinite(slope) ? Math.Max(0, slope * (u[i] - law[i])) : 0).Sum();
        double gain = kernels.Hamiltonian(t, x, u, λ) - kernels.Hamiltonian(t, x, law, λ) - (1.001 * foreseen);
        return new(t, u, law, gain > 0 ? gain : 0);
    }

    private sealed record Change(double Time, double[] From, double[] To, double Gain);
}

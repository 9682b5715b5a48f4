using EpiDsl.CompilerServices;

namespace EpiDsl.Control.Sweeps;

/// <summary>
/// The default solver: sweeps roughly on a coarse mesh, refines the mesh where its error is, and sweeps to the tolerance. It has
/// converged only when the control that it returns, integrated anew with half the step, gives the same objective and states.
/// </summary>
internal sealed class AcceleratedSweep(ControlProblem problem)
{
    private static readonly int CoarsestSteps = Knob.I("N0", 12);
    private const int MostMeshes = 16;
    private static readonly double RoughResidual = Knob.D("ROUGH", 1e-2), Allow = Knob.D("ALLOW", 4), Leap = Knob.D("LEAP", 1000), Chase = Knob.D("CHASE", 1), Sa = Knob.D("SA", 1), Pr = Knob.D("PR", 0.01), Res = Knob.D("RES", 0.03), St = Knob.D("ST", 0.3), Mid = Knob.D("MID", 0.5);

    private readonly Kernels kernels = problem.Kernels;
    private readonly SweepLog log = new(problem);
    private double damping = 1;

    /// <exception cref="SolverException">The model can be integrated under none of the first controls.</exception>
    public static SweepSolution Solve(ControlProblem problem)
    {
        var sweep = new AcceleratedSweep(problem);
        return sweep.Refine(sweep.Start());
    }

    private Trajectory Start()
    {
        MeshNode[] mesh = Meshes.Even(Meshes.Breaks(kernels, problem.End), CoarsestSteps);
        Scheme scheme = Rk4Scheme.For(kernels);
        return (problem.Guess is { } guess ? Fit(scheme, mesh, guess) : null)
            ?? Fit(scheme, mesh, Constant(Mid, reach: 1))
            ?? Fit(scheme, mesh, Constant(0, reach: 0))
            ?? Fit(scheme, mesh, Constant(1, reach: double.PositiveInfinity))
            ?? throw NoStart();
    }

    /// <summary>Controls a share of the way between their bounds, but within a reach of their baselines, since bounds may be very loose.</summary>
    private ControlFunction Constant(double share, double reach)
    {
        double[] values = new double[kernels.ControlCount];
        for (int i = 0; i < values.Length; i++)
        {
            double baseline = Math.Clamp(kernels.Baseline[i], kernels.Lower[i], kernels.Upper[i]);
            values[i] = Math.Clamp(ControlRange.Of(kernels, i).At(share), baseline - reach, baseline + reach);
        }

        return (_, u) => values.CopyTo(u);
    }

    /// <summary>Where the model itself is at fault, the adaptive solver throws and says how.</summary>
    private SolverException NoStart()
    {
        PolicyEvaluator.Evaluate(kernels, Policy.Baseline, problem.End, problem.Cancellation);
        return new("The sweep cannot start: the model needs more steps than it can store. Shorten the horizon, or slow the fastest rates.");
    }

    /// <summary>A trajectory with states, on a mesh at least as fine as the given one.</summary>
    private Trajectory? Fit(Scheme scheme, MeshNode[] mesh, ControlFunction controls)
    {
        if (MeshMarch.Fit(scheme, mesh, controls, problem.Cancellation) is not var (chosen, fitted))
        {
            return null;
        }

        var trajectory = new Trajectory(chosen, fitted);
        trajectory.Follow(controls);
        return trajectory.Forward() ? trajectory : null;
    }

    private SweepSolution Refine(Trajectory current)
    {
        (double residual, double gap, bool isRough) = (Res * Math.Sqrt(problem.Tolerance), 0.1 * problem.Tolerance, true);
        double aim = RoughResidual;
        for (int meshes = 1; ; meshes++)
        {
            using var iteration = new SweepIteration(current, log) { Damping = damping };
            SweepOutcome outcome = isRough ? iteration.Run(1, aim) : iteration.Run(residual, gap);
            damping = iteration.Damping;
            Trajectory? next = null;
            if (outcome == SweepOutcome.Converged)
            {
                Trajectory fine = current.On(current.Scheme, Meshes.Halved(current.Mesh), byLaw: !isRough);
                MeshCheck? check = fine.Forward() ? new(current, fine) : null;
                if (Knob.Trace) { Console.WriteLine($"check {check?.ObjectiveError:E1} {check?.StateError:E1}"); }
                if (!isRough && check is not null && (problem.Steps is not null || (check.ObjectiveError <= Allow * problem.Tolerance && check.StateError <= Sa * Math.Sqrt(problem.Tolerance))))
                {
                    return SweepSolution.Of(current, fine, byLaw: true, log, check.ObjectiveError, null);
                }

                double goal = Math.Max(Allow * problem.Tolerance, isRough && check?.ObjectiveError > 10 * Leap * problem.Tolerance ? check.ObjectiveError / Leap : 0);
                current.Scheme.Precision = Pr * goal / Allow;
                aim = Chase * goal;
                next = problem.Steps is int steps ? MoveToFixed(current, steps) : Move(current, check?.Refined(goal, St * Math.Sqrt(goal / Allow)) ?? fine.Mesh);
                (residual, isRough) = (isRough ? residual : residual / 3, goal > Allow * problem.Tolerance);
            }
            else if (outcome == SweepOutcome.MeshTooCoarse)
            {
                next = Fit(current.Scheme, Meshes.Halved(current.Mesh), current.Interpolate);
            }

            if (next is null || meshes == MostMeshes)
            {
                return SweepSolution.Of(current, current, byLaw: false, log, double.NaN, SweepFailures.Of(outcome, current, iteration.Gap, log));
            }

            current = next;
        }
    }

    private Trajectory? Move(Trajectory current, MeshNode[] mesh) =>
        current.On(current.Scheme, mesh, byLaw: false) is var next && next.Forward() ? next : Fit(current.Scheme, mesh, current.Interpolate);

    private Trajectory? MoveToFixed(Trajectory current, int steps)
    {
        MeshNode[] mesh = Meshes.Even(Meshes.Breaks(kernels, problem.End), steps);
        return current.On(current.Scheme, mesh, byLaw: false) is var same && same.Forward() && (same.Scheme.IsImplicit || same.IsStable()) ? same
            : current.On(new RadauScheme(kernels) { Precision = current.Scheme.Precision }, mesh, byLaw: false) is var stiff && stiff.Forward() ? stiff
            : null;
    }
}

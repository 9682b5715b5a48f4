using EpiDsl.CompilerServices;

namespace EpiDsl.Control.Sweeps;

/// <summary>
/// The default solver: sweeps roughly on a coarse mesh, refines the mesh where its error is, and sweeps to the tolerance. It has
/// converged only when the control that it returns, integrated anew with half the step, gives the same objective and states.
/// </summary>
internal sealed class AcceleratedSweep(ControlProblem problem)
{
    private const int MostMeshes = 16;

    /// <summary>The share of the objective that sweeps on the first mesh may leave to gain.</summary>
    private const double FirstAccuracy = 1e-2;

    /// <summary>The most by which one refinement is trusted to divide the error.</summary>
    private const double Leap = 100;

    /// <summary>The relative error beyond which fixed steps give no answer at all, and not just a rough one.</summary>
    private const double WorstError = 0.3;

    private readonly Kernels kernels = problem.Kernels;
    private readonly SweepLog log = new(problem);
    private double damping = 1;

    /// <summary>The objective is stationary at the optimum, so its error is the square of that of the controls.</summary>
    private double residual = 0.03 * Math.Sqrt(problem.Tolerance);

    /// <exception cref="SolverException">The model can be integrated under none of the first controls.</exception>
    public static SweepSolution Solve(ControlProblem problem) => new AcceleratedSweep(problem).Refine(FirstTrajectory.For(problem));

    private SweepSolution Refine(Trajectory current)
    {
        double accuracy = Math.Max(FirstAccuracy, 2 * problem.Tolerance);
        for (int meshes = 1; ; meshes++)
        {
            using var iteration = new SweepIteration(current, log) { Damping = damping };
            (SweepOutcome outcome, MeshCheck? check) = Sweep(iteration, current, accuracy);
            bool isFixed = problem.Steps is not null && meshes > 1, isRough = accuracy > problem.Tolerance;
            if (isRough && problem.Steps is null && check?.IsWithin(problem.Tolerance) == true)
            {
                (accuracy, isRough) = (problem.Tolerance, false);
                (outcome, check) = Sweep(iteration, current, accuracy);
            }

            if (!isRough && check is not null && (isFixed ? check.ObjectiveError < WorstError : check.IsWithin(problem.Tolerance)))
            {
                // Fixed steps may be far too few for halving them to gain anything.
                return SweepSolution.Of(current, check.Fine, byLaw: true, log, isFixed ? check.ObjectiveError : check.FineError, null);
            }

            // Where a finished mesh fails its check, the controls may be to blame as much as the mesh.
            (damping, residual) = (iteration.Damping, isRough || check is null ? residual : residual / 3);
            accuracy = NextAccuracy(accuracy, check);
            outcome = log.IsExhausted && outcome != SweepOutcome.NotFinite ? SweepOutcome.OutOfSweeps : outcome;
            Trajectory? next = outcome is not (SweepOutcome.Converged or SweepOutcome.MeshTooCoarse) || meshes == MostMeshes ? null
                : isFixed && check is not null ? null
                : problem.Steps is int steps ? OnFixedSteps(current, steps, isFixed)
                : OnFinerMesh(current, check, accuracy);
            if (next is null)
            {
                SolverException failure = SweepFailures.Of(outcome, current, iteration.Gap, log);
                return SweepSolution.Of(current, current, byLaw: false, log, double.NaN, failure);
            }

            current = next;
        }
    }

    /// <summary>Sweeps on one mesh, and if they converge, measures its error.</summary>
    private (SweepOutcome, MeshCheck?) Sweep(SweepIteration iteration, Trajectory current, double accuracy)
    {
        bool isRough = accuracy > problem.Tolerance;
        SweepOutcome outcome = isRough ? iteration.Run(1, accuracy) : iteration.Finish(residual, 0.1 * accuracy);
        return (outcome, outcome == SweepOutcome.Converged ? MeshCheck.Of(current, byLaw: !isRough) : null);
    }

    private double NextAccuracy(double accuracy, MeshCheck? check) =>
        problem.Steps is not null || accuracy == problem.Tolerance ? problem.Tolerance
        : check is null ? accuracy
        : check.FineError > 5 * Leap * problem.Tolerance ? Math.Min(check.FineError / Leap, accuracy)
        : problem.Tolerance;

    private Trajectory? OnFinerMesh(Trajectory current, MeshCheck? check, double accuracy)
    {
        current.Scheme.Precision = 0.01 * accuracy;
        MeshNode[] mesh = check?.Refined(accuracy) ?? Meshes.Halved(current.Mesh);
        return check is not null && current.On(current.Scheme, mesh, byLaw: false) is var next && next.Forward()
            ? next
            : MeshMarch.Fit(current.Scheme, mesh, current.Interpolate, problem.Cancellation);
    }

    /// <summary>Steps that the user has fixed cannot be divided, but the stiff scheme may cope with them where RK4 does not.</summary>
    private Trajectory? OnFixedSteps(Trajectory current, int steps, bool hasFailedThere)
    {
        MeshNode[] mesh = Meshes.Even(Meshes.Breaks(kernels, problem.End), steps);
        Trajectory? On(Scheme scheme)
        {
            scheme.Precision = 0.01 * problem.Tolerance;
            return current.On(scheme, mesh, byLaw: false) is var next && next.Forward() && (scheme.IsImplicit || next.IsStable())
                ? next
                : null;
        }

        return (hasFailedThere ? null : On(current.Scheme))
            ?? (!current.Scheme.IsImplicit && RadauScheme.Fits(kernels) ? On(new RadauScheme(kernels)) : null);
    }
}

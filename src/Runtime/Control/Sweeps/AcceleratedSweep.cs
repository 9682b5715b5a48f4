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

    /// <summary>The tolerance of the objective at which controls and states have about five digits.</summary>
    private const double PolishedTolerance = 1e-10;

    private readonly Kernels kernels = problem.Kernels;
    private readonly SweepLog log = new(problem);
    private double damping = 1, tolerance = problem.Tolerance;

    private double residual = ResidualFor(problem.Tolerance);

    /// <exception cref="SolverException">The model can be integrated under none of the first controls.</exception>
    public static ControlSolution Solve(ControlProblem problem) => new AcceleratedSweep(problem).Refine(FirstTrajectory.For(problem));

    /// <summary>The objective is stationary at the optimum, so its error is the square of that of the controls.</summary>
    private static double ResidualFor(double tolerance) => 0.03 * Math.Sqrt(tolerance);

    private ControlSolution Refine(SweptControl current)
    {
        // The result that stands if the controls cannot be polished.
        ControlSolution? unpolished = null;
        double accuracy = Math.Max(FirstAccuracy, 2 * tolerance);
        for (int meshes = 1; ; meshes++)
        {
            using var iteration = new SweepIteration(current, log) { Damping = damping };
            (SweepOutcome outcome, MeshCheck? check) = Sweep(iteration, current, accuracy);
            bool isFixed = problem.Steps is not null && meshes > 1, isRough = accuracy > tolerance;
            if (isRough && problem.Steps is null && check?.IsWithin(tolerance) == true)
            {
                (accuracy, isRough) = (tolerance, false);
                (outcome, check) = Sweep(iteration, current, accuracy);
            }

            if (!isRough && check is not null && (isFixed ? check.ObjectiveError < WorstError : check.IsWithin(tolerance)))
            {
                // Fixed steps may be far too few for halving them to gain anything.
                ControlSolution result =
                    log.Result(ControlMethod.AcceleratedSweep, current, check, isFixed ? check.ObjectiveError : check.FineError);
                if (!problem.PolishesControls || tolerance <= PolishedTolerance)
                {
                    return result;
                }

                (unpolished, tolerance, accuracy, residual) =
                    (result, PolishedTolerance, PolishedTolerance, 3 * ResidualFor(PolishedTolerance));
            }

            // Where a finished mesh fails its check, the controls may be to blame as much as the mesh.
            (damping, residual) = (iteration.Damping, isRough || check is null ? residual : residual / 3);
            accuracy = NextAccuracy(accuracy, check);
            outcome = log.IsExhausted && outcome != SweepOutcome.NotFinite ? SweepOutcome.OutOfSweeps : outcome;
            SweptControl? next = outcome is not (SweepOutcome.Converged or SweepOutcome.MeshTooCoarse) || meshes == MostMeshes ? null
                : isFixed && check is not null ? null
                : problem.Steps is int steps ? OnFixedSteps(current, steps, isFixed)
                : OnFinerMesh(current, check, accuracy);
            if (next is null)
            {
                return unpolished ?? log.Result(ControlMethod.AcceleratedSweep, current, null, double.NaN) with
                {
                    Failure = SweepFailures.Of(outcome, current, iteration.Gap, log),
                };
            }

            current = next;
        }
    }

    /// <summary>Sweeps on one mesh, and if they converge, measures its error.</summary>
    private (SweepOutcome, MeshCheck?) Sweep(SweepIteration iteration, SweptControl current, double accuracy)
    {
        bool isRough = accuracy > tolerance;
        SweepOutcome outcome = isRough ? iteration.Run(1, accuracy) : iteration.Finish(residual, 0.1 * accuracy);
        return (outcome, outcome == SweepOutcome.Converged ? MeshCheck.Of(current, byLaw: !isRough) : null);
    }

    private double NextAccuracy(double accuracy, MeshCheck? check) =>
        problem.Steps is not null || accuracy == tolerance ? tolerance
        : check is null ? accuracy
        : check.FineError > 5 * Leap * tolerance ? Math.Min(check.FineError / Leap, accuracy)
        : tolerance;

    private SweptControl? OnFinerMesh(SweptControl current, MeshCheck? check, double accuracy)
    {
        current.Scheme.Precision = 0.01 * accuracy;
        Node[] mesh = check?.Refined(accuracy) ?? Mesh.Halved(current.Nodes);
        return check is not null && current.On(current.Scheme, mesh, byLaw: false) is var next && next.Forward()
            ? next
            : MeshMarch.Fit(current.Scheme, mesh, current.Interpolate, problem.Cancellation);
    }

    /// <summary>Steps that the user has fixed cannot be divided, but the stiff scheme may cope with them where RK4 does not.</summary>
    private SweptControl? OnFixedSteps(SweptControl current, int steps, bool hasFailedThere)
    {
        Node[] mesh = Mesh.Even(Mesh.Anchors(kernels, problem.End), steps);
        SweptControl? On(Scheme scheme)
        {
            scheme.Precision = 0.01 * tolerance;
            return current.On(scheme, mesh, byLaw: false) is var next && next.Forward() && (scheme.IsImplicit || next.IsStable())
                ? next
                : null;
        }

        return (hasFailedThere ? null : On(current.Scheme))
            ?? (!current.Scheme.IsImplicit && RadauScheme.Fits(kernels) ? On(new RadauScheme(kernels)) : null);
    }
}

using EpiDsl.Control.Direct;
using EpiDsl.Control.Sweeps;
using EpiDsl.Solving;

namespace EpiDsl.Control.Projected;

/// <summary>
/// Optimal control of large models by gradients alone, so that an iteration costs a few simulations. Supplies are kept by rationing,
/// other constraints by an augmented Lagrangian, and the steps are halved until the objective settles.
/// </summary>
internal sealed class ProjectedSweep
{
    /// <summary>The errors of the steps and of the iterations are each aimed at this share of the tolerance.</summary>
    private const double MeshShare = 0.7, IterationShare = 0.02;

    /// <summary>Two meshes may agree by chance, so no smaller error is claimed than this share of the tolerance.</summary>
    private const double LeastClaim = 0.25;

    /// <summary>While constraints are broken, a round may leave this share of their violation to gain.</summary>
    private const double RoughShare = 1e-3, WorstViolation = 0.1;

    private const int FirstSteps = 40, MostHalvings = 6, MostRounds = 40, MostIterations = 20_000;

    /// <summary>The most steps times states and controls. With its audit, such a mesh takes about 200 MB.</summary>
    private const int MostNumbers = 400_000;

    /// <summary>The stiffness of the penalties, over the objective. It grows while a round does not cut the violation by enough.</summary>
    private const double FirstStiffness = 20, InheritedStiffness = 1000, MostStiffness = 1e9, Stiffening = 3, EnoughCut = 0.3;

    private readonly ControlProblem problem;
    private readonly Formulation formulation;
    private readonly List<Iterate> history = [];
    private readonly double tolerance;
    private readonly int limit;

    private ProjectedSweep(ControlProblem problem) =>
        (this.problem, formulation, tolerance, limit) =
            (problem, new(problem), problem.ToleranceOf(ControlMethod.ProjectedSweep), problem.MaxIterations ?? MostIterations);

    /// <summary>Null if the model is too stiff for explicit steps.</summary>
    public static ControlSolution? Solve(ControlProblem problem) => new ProjectedSweep(problem).Solve();

    private ControlSolution? Solve()
    {
        if (First() is not { } allocation)
        {
            return null;
        }

        (Level? coarser, double earlierGain) = (null, 0);
        for (int halvings = 0; ; halvings++)
        {
            problem.Progress?.Report(new("Sweeping on finer steps", (double)halvings / MostHalvings));
            if (Settle(allocation) is not { } level)
            {
                return null;
            }

            // The error is of order 2, but a switch may fall near a node by luck; so it is taken as the whole of what halving gained.
            double gain = coarser is null ? double.PositiveInfinity : Math.Abs(coarser.Worth - level.Worth) / Magnitude(allocation);
            bool isExact = formulation.IsStepwise && problem.Steps is null && formulation.Paths.All(allocation.Supplies.Keeps);
            double meshError = isExact ? level.Drift : Math.Max(Math.Max(gain, earlierGain / 4), LeastClaim * tolerance);
            earlierGain = coarser is null ? 0 : gain;
            if (problem.Steps is not null && coarser is not null)
            {
                return ProjectedSolution.From(coarser, history, coarser.Remainder + (2 * gain), coarser.Failure);
            }

            int numbers = 2 * allocation.Swept.Steps * (formulation.States + formulation.Kernels.ControlCount);
            bool isLast = halvings == MostHalvings || (numbers > MostNumbers && coarser is not null);
            bool mayBeCoarse = coarser is null && history.Count < limit;
            if (isLast || (level.Failure is null ? meshError <= MeshShare * tolerance : !mayBeCoarse))
            {
                return ProjectedSolution.From(level, history, Math.Min(meshError + level.Remainder, 1), level.Failure);
            }

            (coarser, allocation) = (level, allocation.On(Mesh.Halved(allocation.Swept.Nodes), keepsBlocks: false));
            allocation.Penalties.Inherit(coarser.Allocation.Penalties, InheritedStiffness * Magnitude(coarser.Allocation));
        }
    }

    /// <summary>The user's guess, or controls halfway up their ranges, on a mesh that is stable with and without them.</summary>
    private Allocation? First()
    {
        var supplies = new Supplies(formulation);
        ControlFunction guess = problem.Guess ?? FirstTrajectory.Constant(problem.Kernels, 0.5, reach: 1);
        Node[] nodes = formulation.FirstMesh(problem.End, FirstSteps);
        Scheme scheme = Rk4Scheme.For(problem.Kernels);
        foreach (ControlFunction controls in problem.Steps is null ? [guess, Policy.Baseline.Bind(problem.Kernels)] : (ControlFunction[])[])
        {
            nodes = MeshMarch.Explicit(scheme, nodes, controls, problem.Cancellation) ?? nodes;
        }

        var allocation = new Allocation(formulation, supplies, nodes);
        allocation.Follow(guess);
        if (!allocation.Simulate() || !allocation.Swept.IsStable())
        {
            return null;
        }

        foreach (Limit zero in formulation.Limits.Where(other => other.Value == 0))
        {
            double reach = zero.HoldsAlways
                ? allocation.Swept.Times.Select((_, stage) => Math.Abs(allocation.Scheme.ValuesAt(stage)[zero.Functional])).Max()
                : Math.Abs(allocation.Totals[zero.Functional]);
            zero.Reach = reach > 0 && !supplies.Keeps(zero) ? reach : Math.Max(reach, 1);
        }

        allocation.Swept.LeastMagnitude = formulation.Paths.Sum(path => path.Weight * path.Reach);
        allocation.Penalties.Stiffness = FirstStiffness * Magnitude(allocation);
        return allocation;
    }

    private static double Magnitude(Allocation allocation) => allocation.Swept.Magnitude > 0 ? allocation.Swept.Magnitude : 1;

    /// <summary>
    /// Solves on one mesh, in rounds that each end by correcting the multipliers. Null if the model cannot be integrated.
    /// </summary>
    private Level? Settle(Allocation allocation)
    {
        (double violation, double worth) = (double.PositiveInfinity, double.PositiveInfinity);
        for (int round = 1; double.IsFinite(allocation.Evaluate()); round++)
        {
            var descent = new Descent(allocation, history);
            double rough = allocation.Penalties.IsEmpty ? 0 : RoughShare * Math.Min(violation, WorstViolation);
            bool hasEnded = descent.Run(Math.Max(IterationShare * tolerance, rough), limit);
            if (Audit.Of(allocation) is not { } audit)
            {
                return null;
            }

            double drift = Math.Abs(audit.Fine.Swept.Objective - allocation.Swept.Objective) / Magnitude(allocation);
            double charged = Math.Abs(allocation.Cost - allocation.Swept.Objective - audit.PeakCost) / Magnitude(allocation);
            var level = new Level(allocation, audit, descent.Remainder + charged, drift);
            bool holds = audit.Violation <= Accuracy.Feasibility;
            bool isSteady = rough <= IterationShare * tolerance || Math.Abs(worth - level.Worth) <= tolerance * Magnitude(allocation);
            bool isHopeless = round == MostRounds || allocation.Penalties.Stiffness > MostStiffness * Magnitude(allocation);
            if (!hasEnded || isHopeless || (holds ? isSteady && charged <= IterationShare * tolerance : allocation.Penalties.IsEmpty))
            {
                return level with { Failure = !hasEnded ? OutOfIterations(descent) : holds ? null : Infeasible(audit) };
            }

            allocation.Penalties.Learn(allocation, audit);
            double unmet = Math.Max(audit.Violation, audit.PeakCost == 0 ? 0 : charged);
            allocation.Penalties.Stiffness *= unmet > Math.Max(Accuracy.Feasibility, EnoughCut * violation) ? Stiffening : 1;
            (violation, worth) = (unmet, level.Worth);
        }

        return null;
    }

    private SolverException OutOfIterations(Descent descent) => new(
        Invariant($"The projected sweep did not converge in {limit} iterations; its residual is {descent.Remainder:G2}. ")
        + "Allow more iterations, or give a better guess.");

    private SolverException Infeasible(Audit audit) =>
        Verdict.Infeasible(problem.Kernels, formulation.Limits, audit.Breach, audit.Worst);
}

/// <summary>The result on one mesh.</summary>
/// <param name="Allocation">The wishes, with their costates.</param>
/// <param name="Audit">Their finer simulation.</param>
/// <param name="Remainder">The share of the objective that more iterations might gain.</param>
/// <param name="Drift">The share by which the objectives of the two simulations differ.</param>
internal sealed record Level(Allocation Allocation, Audit Audit, double Remainder, double Drift)
{
    public SolverException? Failure { get; init; }

    /// <summary>The objective, with what its constraints are broken or spared by at their prices.</summary>
    public double Worth { get; } = Audit.Fine.Swept.Objective + Allocation.Cost - Allocation.Swept.Objective;
}

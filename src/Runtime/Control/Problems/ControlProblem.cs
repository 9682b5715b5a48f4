using EpiDsl.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Control;

/// <summary>An optimal control problem as a solver receives it, with its options checked.</summary>
/// <param name="Kernels">The model. A control that is held at its baseline has equal bounds.</param>
/// <param name="End">The end time; where it is free, a first guess.</param>
/// <param name="FreeEnd">Whether the end time is optimised, within <see cref="Kernels.FreeHorizon"/>.</param>
/// <param name="Tolerance">The relative accuracy wanted of the objective.</param>
internal sealed record ControlProblem(Kernels Kernels, double End, bool FreeEnd, double Tolerance)
{
    /// <summary>What is good enough by default for a projected sweep, where each further digit costs about ten times the work.</summary>
    private const double ProjectedTolerance = 1e-4;

    /// <summary>Whether the user chose the tolerance.</summary>
    public bool HasOwnTolerance { get; init; }

    /// <summary>A fixed number of steps; null lets the solver refine its own grid.</summary>
    public int? Steps { get; init; }

    /// <summary>The most sweeps or Newton iterations, over all grids; null for the solver's own limit.</summary>
    public int? MaxIterations { get; init; }

    /// <summary>Where the controls may change, ascending and inside the horizon, if they are stepwise. A free end stretches them.</summary>
    public double[]? PieceEdges { get; init; }

    /// <summary>Whether the controls are wanted to about five digits too. Six digits of the objective take only three of theirs.</summary>
    public bool PolishesControls { get; init; }

    /// <summary>Where to start; null for the solver's own choice.</summary>
    public ControlFunction? Guess { get; init; }

    public IProgress<SolverProgress>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>The relative accuracy that a method owes.</summary>
    public double ToleranceOf(ControlMethod method) =>
        method == ControlMethod.ProjectedSweep && !HasOwnTolerance ? ProjectedTolerance : Tolerance;
}

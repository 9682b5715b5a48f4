using EpiDsl.Solving;

namespace EpiDsl.Control;

internal enum ControlMethod
{
    AcceleratedSweep,
    TextbookSweep,
    Direct,
    ProjectedSweep,
    PatternSearch,
}

/// <summary>A solver's last iterate, converged or not. Its functions of time are continuous from the right.</summary>
/// <param name="Method">The solver.</param>
/// <param name="Scheme">Its integration scheme, in a word or two.</param>
/// <param name="States">The states, on the mesh or on one twice as fine.</param>
/// <param name="Costates">The costates, on the mesh.</param>
/// <param name="Controls">The controls.</param>
/// <param name="History">The minimised objective and the residual of each sweep or Newton iteration, over all meshes.</param>
internal sealed record ControlSolution(
    ControlMethod Method, string Scheme, Trajectory States, Trajectory Costates, ControlFunction Controls, IReadOnlyList<Iterate> History)
{
    /// <summary>Ascending, from 0 to the end time. Between neighbours, states, controls and costates do not jump.</summary>
    public double[] Mesh => field ??= TimeGrid.Ascending([.. Costates.Times]);

    public double End => Costates.Times[^1];

    /// <summary>The minimised objective; see <see cref="ModelInfo.ObjectiveSign"/>.</summary>
    public required double Objective { get; init; }

    /// <summary>How far the optimality condition is from holding, without units.</summary>
    public required double Residual { get; init; }

    /// <summary>An estimate of the objective's relative discretisation error.</summary>
    public required double ErrorEstimate { get; init; }

    /// <summary>Why this is not the optimum; null if it is.</summary>
    public SolverException? Failure { get; init; }

    /// <summary>Each constraint's value, or its worst over time, laid out as <see cref="ModelInfo.Constraints"/>.</summary>
    public double[] ConstraintValues { get; init; } = [];

    /// <summary>The derivative of the minimised objective in each constraint's limit.</summary>
    public double[] Multipliers { get; init; } = [];

    /// <summary>The times that a table must hold, so that controls drawn straight between its rows still keep the constraints.</summary>
    public IEnumerable<double> Knots { get; init; } = [];

    /// <summary>An optimum beats what is none; otherwise the objective decides.</summary>
    public bool Beats(ControlSolution other) =>
        (Failure is null) != (other.Failure is null) ? Failure is null : Objective < other.Objective;

    /// <summary>The same, with the iterations that led up to it.</summary>
    public ControlSolution After(ControlSolution earlier) => this with { History = [.. earlier.History, .. History] };
}

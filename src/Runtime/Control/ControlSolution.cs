namespace EpiDsl.Control;

/// <summary>A solver's last iterate, converged or not. Its functions of time are continuous from the right.</summary>
internal abstract class ControlSolution
{
    /// <summary>Ascending, from 0 to the end time. Between neighbours, states, controls and costates do not jump.</summary>
    public required double[] Mesh { get; init; }

    /// <summary>The minimised objective; see <see cref="ModelInfo.ObjectiveSign"/>.</summary>
    public required double Objective { get; init; }

    /// <summary>Sweeps or Newton iterations, over all grids.</summary>
    public required int Iterations { get; init; }

    /// <summary>How far the optimality condition is from holding, without units.</summary>
    public required double Residual { get; init; }

    /// <summary>An estimate of the objective's relative discretisation error.</summary>
    public required double ErrorEstimate { get; init; }

    /// <summary>The integration scheme, in a word or two.</summary>
    public required string Scheme { get; init; }

    /// <summary>Why this is not the optimum; null if it is.</summary>
    public SolverException? Failure { get; init; }

    /// <summary>Each constraint's value, or its worst over time, laid out as <see cref="ModelInfo.Constraints"/>.</summary>
    public double[] ConstraintValues { get; init; } = [];

    /// <summary>The derivative of the minimised objective in each constraint's limit.</summary>
    public double[] Multipliers { get; init; } = [];

    /// <summary>The minimised objective and the residual of each iteration, over all grids.</summary>
    public IReadOnlyList<Iterate> History { get; init; } = [];

    /// <summary>The times that a table must hold, so that controls drawn straight between its rows still keep the constraints.</summary>
    public virtual IEnumerable<double> Knots() => [];

    public abstract void State(double t, Span<double> x);

    public abstract void Controls(double t, Span<double> u);

    public abstract void Costate(double t, Span<double> λ);
}

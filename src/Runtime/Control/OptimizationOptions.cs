namespace EpiDsl;

/// <summary>How to optimise. The defaults give the objective to about six digits.</summary>
public sealed record OptimizationOptions
{
    /// <summary>The end time; by default, the model's horizon. It also fixes a horizon that is declared free.</summary>
    public double? Until { get; init; }

    /// <summary>The solver.</summary>
    public OptimizationMethod Method { get; init; }

    /// <summary>A fixed number of steps. By default the solver refines its own mesh, and the textbook sweep takes 1000.</summary>
    public int? Steps { get; init; }

    /// <summary>
    /// The relative accuracy wanted of the objective; the controls have about half its digits. By default it is 1e-6, and the sweep goes
    /// on to five digits of the controls if the model is small.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>The most sweeps or Newton iterations of one start.</summary>
    public int? MaxIterations { get; init; }

    /// <summary>The controls to optimise, such as <c>u</c> or <c>u[child]</c>; the others keep their baselines. By default, all.</summary>
    public IReadOnlyList<string>? Only { get; init; }

    /// <summary>Makes the controls constant on this many equal pieces of the horizon.</summary>
    public int? Pieces { get; init; }

    /// <summary>Makes the controls constant on pieces of this length; the last may be shorter.</summary>
    public double? PieceLength { get; init; }

    /// <summary>The controls to start from.</summary>
    public Policy? Guess { get; init; }

    /// <summary>
    /// How many starts to try. Unless this is 1 or there is a guess, simple rules that look promising are tried too. The best is
    /// returned, with a warning if they reach different optima.
    /// </summary>
    public int? Starts { get; init; }

    /// <summary>The seed of the random starts.</summary>
    public int Seed { get; init; }

    /// <summary>Whether to leave out the run without control, which on a small model takes as long as the optimum.</summary>
    public bool SkipsBaseline { get; init; }
}

namespace EpiDsl;

/// <summary>How to simulate. The defaults give about six correct digits.</summary>
public sealed record SimulationOptions
{
    /// <summary>The end time. By default it is the model's horizon, or the last of <see cref="Times"/> if that is later.</summary>
    public double? Until { get; init; }

    /// <summary>
    /// The only times to store, in any order, so that memory does not grow with the steps. By default the whole solution is kept.
    /// </summary>
    public IReadOnlyList<double>? Times { get; init; }

    /// <summary>The integrator.</summary>
    public SimulationMethod Method { get; init; }

    /// <summary>The number of equal RK4 steps; 1000 by default. Setting it chooses RK4. A step that holds a break is split there.</summary>
    public int? Steps { get; init; }

    /// <summary>
    /// The relative error allowed in one adaptive step. If neither tolerance is given, it starts at 1e-8, and tightens until the whole
    /// run is good to about 1e-6.
    /// </summary>
    public double? RelativeTolerance { get; init; }

    /// <summary>
    /// The absolute error allowed in one adaptive step. By default it lies far below the smallest initial value, and infected
    /// compartments keep their relative accuracy however low they sink.
    /// </summary>
    public double? AbsoluteTolerance { get; init; }

    /// <summary>Whether to count the named flows between output times, for <see cref="Simulation.CountsOf"/>.</summary>
    public bool CountsFlows { get; init; }

    /// <summary>The controls; by default, their baselines.</summary>
    public Policy? Policy { get; init; }
}

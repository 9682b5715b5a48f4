namespace EpiDsl;

/// <summary>How to run a model as a stochastic process.</summary>
public sealed record StochasticOptions
{
    /// <inheritdoc cref="SimulationOptions.Until"/>
    public double? Until { get; init; }

    /// <summary>The times of the means, bands and paths; by default, about a hundred round ones.</summary>
    public IReadOnlyList<double>? Times { get; init; }

    /// <summary>The number of runs.</summary>
    public int Runs { get; init; } = 1000;

    /// <summary>A run depends on this and on its own number, and not on the other runs or the threads.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>How transitions are drawn.</summary>
    public StochasticMethod Method { get; init; }

    /// <summary>The most threads to use; one a processor by default.</summary>
    public int? Threads { get; init; }

    /// <inheritdoc cref="SimulationOptions.Policy"/>
    public Policy? Policy { get; init; }
}

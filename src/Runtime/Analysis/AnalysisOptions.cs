namespace EpiDsl;

/// <summary>Choices for R0, equilibria, scans and waves. None is needed for most models. Controls stand at their baseline.</summary>
public sealed record AnalysisOptions
{
    /// <summary>
    /// The disease-free state by name, in place of the one that is found. A stratified name sets each of its groups, and a compartment
    /// that is not named is empty. It also fixes the conserved totals.
    /// </summary>
    public IReadOnlyDictionary<string, double>? DiseaseFreeState { get; init; }

    /// <summary>Holds rates that depend on time at their values at this time, and leaves pulses out.</summary>
    public double? FrozenAt { get; init; }

    /// <summary>The time after which seasons and pulses repeat, for the periodic R0. By default it is found.</summary>
    public double? Period { get; init; }

    /// <summary>
    /// The parameters whose sensitivity indices are wanted: <c>beta</c>, one entry such as <c>C[child,adult]</c>, <c>C[*]</c> for each
    /// entry, or <c>C</c> for all its entries changing in proportion. By default all are, entry by entry as far as the model's size allows.
    /// </summary>
    public IReadOnlyList<string>? Indices { get; init; }

    /// <summary>How many random starts the search for equilibria makes. By default 400, and fewer for large models.</summary>
    public int? Starts { get; init; }

    /// <summary>The seed of those starts.</summary>
    public int Seed { get; init; }
}

namespace EpiDsl;

/// <summary>Combinations of controls side by side.</summary>
public sealed class StrategyComparison
{
    internal StrategyComparison(ModelInfo info, IReadOnlyList<Strategy> strategies, double infections, IReadOnlyList<string> warnings) =>
        (Info, Strategies, BaselineInfections, Warnings) = (info, strategies, infections, warnings);

    /// <summary>What the model declares.</summary>
    public ModelInfo Info { get; }

    /// <summary>From the fewest infections averted to the most; then those that failed.</summary>
    public IReadOnlyList<Strategy> Strategies { get; }

    /// <summary>The new infections without control.</summary>
    public double BaselineInfections { get; }

    /// <summary>The strategies that failed, and what may make the others misleading.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>A row a strategy.</summary>
    public Table ToTable() => new(
        ["strategy", "objective", "cost", "averted", "icer", "status"],
        Strategies.Select(s => (IReadOnlyList<object?>)[s.Name, s.Objective, s.Cost, s.Averted, s.Icer, Status(s)]));

    private static string? Status(Strategy strategy) => strategy switch
    {
        { Failure: not null } => "failed",
        { Dominance: Dominance.Strong } => "dominated",
        { Dominance: Dominance.Extended } => "extendedly dominated",
        _ => null,
    };
}

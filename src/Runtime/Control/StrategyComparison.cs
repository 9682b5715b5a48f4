namespace EpiDsl;

/// <summary>What strategies are credited with averting.</summary>
public enum EffectMeasure
{
    /// <summary>Nothing, since no compartment is infected.</summary>
    None,

    /// <summary><see cref="PolicyEvaluation.Infections"/>.</summary>
    Infections,

    /// <summary><see cref="PolicyEvaluation.InfectedTime"/>, which also credits shorter illness.</summary>
    InfectedTime,

    /// <summary><see cref="ComparisonOptions.Effect"/>.</summary>
    Chosen,
}

/// <summary>Combinations of controls side by side.</summary>
public sealed class StrategyComparison
{
    internal StrategyComparison(
        ModelInfo info, IReadOnlyList<Strategy> strategies, EffectMeasure measure, double burden, IReadOnlyList<ModelWarning> warnings) =>
        (Info, Strategies, Measure, BaselineBurden, CodedWarnings) = (info, strategies, measure, burden, warnings);

    /// <summary>What the model declares.</summary>
    public ModelInfo Info { get; }

    /// <summary>From the least averted to the most; then those that failed.</summary>
    public IReadOnlyList<Strategy> Strategies { get; }

    /// <summary>What <see cref="Strategy.Averted"/> counts.</summary>
    public EffectMeasure Measure { get; }

    /// <summary>The <see cref="ComparisonOptions.Effect"/> that was chosen, if any.</summary>
    public Measure? Effect { get; internal init; }

    /// <summary>How much of that there is without control.</summary>
    public double BaselineBurden { get; }

    /// <summary>The course without control.</summary>
    public Simulation Baseline { get; internal init; } = null!;

    /// <summary>The strategies that failed, and what may make the others misleading.</summary>
    public IReadOnlyList<ModelWarning> CodedWarnings { get; }

    /// <summary>The text of each of <see cref="CodedWarnings"/>.</summary>
    public IReadOnlyList<string> Warnings => CodedWarnings.Texts();

    /// <summary>A row a strategy.</summary>
    public Table ToTable() => new(
        ["strategy", "objective", "cost", "averted", "icer", "status", "acer"],
        Strategies.Select(s => (IReadOnlyList<object?>)[s.Name, s.Objective, s.Cost, s.Averted, s.Icer, Status(s), s.Acer]));

    private static string? Status(Strategy strategy) => strategy switch
    {
        { Failure: not null } => "failed",
        { Dominance: Dominance.Strong } => "dominated",
        { Dominance: Dominance.Extended } => "extendedly dominated",
        _ => null,
    };
}

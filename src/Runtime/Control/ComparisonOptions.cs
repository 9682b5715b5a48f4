namespace EpiDsl;

/// <summary>Which strategies to compare, and how to optimise each.</summary>
public sealed record ComparisonOptions
{
    /// <summary>
    /// The controls of each strategy, such as <c>[["u1"], ["u1", "u2"]]</c>; using none is always compared too. By default, every
    /// subset of the declared controls, or of those in <see cref="OptimizationOptions.Only"/>, of which there may be 8. The groups
    /// of a model's only control count as controls, if there are at most 8.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<string>>? Strategies { get; init; }

    /// <summary>What to count as averted. By default, infections; or infected time, if no flow is a new infection.</summary>
    public EffectMeasure? Measure { get; init; }

    /// <summary>
    /// A burden to avert in place of <see cref="Measure"/>: the integral, final value or peak of a compartment, let or named flow, such as
    /// <c>Measure.Final("D")</c>. For a sum or any other expression, declare a let.
    /// </summary>
    public Measure? Effect { get; init; }

    /// <summary>The options of each solve.</summary>
    public OptimizationOptions Optimization { get; init; } = new();
}

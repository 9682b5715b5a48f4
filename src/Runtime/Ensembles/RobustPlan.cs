namespace EpiDsl;

/// <summary>Over which draws to optimise, and at what risk.</summary>
public sealed record RobustOptions
{
    /// <summary>The values that the model may have.</summary>
    public required Draws Draws { get; init; }

    /// <summary>The share of the draws in which each constraint may be broken.</summary>
    public double Risk { get; init; } = 0.05;

    /// <summary>How each control problem on the way is solved.</summary>
    public OptimizationOptions Optimization { get; init; } = new();
}

/// <summary>One policy for all the draws.</summary>
public sealed class RobustPlan
{
    internal RobustPlan(Policy policy, Table controls, Sample objective) => (Policy, Controls, Objective) = (policy, controls, objective);

    /// <summary>The controls, to simulate or to compare.</summary>
    public Policy Policy { get; }

    /// <summary>The same as a table: the time, and a column for each control.</summary>
    public Table Controls { get; }

    /// <summary>The objective over all draws. Its mean is what was optimised.</summary>
    public Sample Objective { get; }

    /// <summary>The end time.</summary>
    public double Horizon { get; internal init; }

    /// <summary>How many of the draws the last control problem held.</summary>
    public int DrawsUsed { get; internal init; }

    /// <summary>How often each constraint is broken, over all draws.</summary>
    public IReadOnlyList<ConstraintRisk> Constraints { get; internal init; } = [];

    /// <summary>The same over the draws that the last control problem did not hold; empty if it held all.</summary>
    public IReadOnlyList<ConstraintRisk> ConstraintsElsewhere { get; internal init; } = [];

    /// <summary>What to know before trusting the result.</summary>
    public IReadOnlyList<ModelWarning> CodedWarnings { get; internal init; } = [];

    /// <summary>The text of each of <see cref="CodedWarnings"/>.</summary>
    public IReadOnlyList<string> Warnings => CodedWarnings.Texts();
}

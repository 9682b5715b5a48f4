namespace EpiDsl;

/// <summary>Whether other strategies make one not worth choosing.</summary>
public enum Dominance
{
    /// <summary>None do: it is the best choice at some price of an infection.</summary>
    None,

    /// <summary>Another averts at least as many infections for no more cost.</summary>
    Strong,

    /// <summary>A mixture of two others does.</summary>
    Extended,
}

/// <summary>One combination of controls, optimised with the others at their baselines. If it failed, its numbers are NaN.</summary>
public sealed class Strategy
{
    internal Strategy(IReadOnlyList<string> controls) => Controls = controls;

    /// <summary>The controls that it uses; none, for the baseline.</summary>
    public IReadOnlyList<string> Controls { get; }

    /// <summary>Such as "u1 + u2", or "none".</summary>
    public string Name => Controls.Count == 0 ? "none" : string.Join(" + ", Controls);

    /// <summary>Its optimal control; null for the baseline, and where there was not even a first iterate.</summary>
    public Optimization? Optimization { get; internal init; }

    /// <summary>Why it has no optimum; null if it has one.</summary>
    public SolverException? Failure { get; internal init; }

    /// <summary>The objective, in the sign in which it was declared.</summary>
    public double Objective { get; internal init; } = double.NaN;

    /// <inheritdoc cref="PolicyEvaluation.ControlCost"/>
    public double Cost { get; internal init; } = double.NaN;

    /// <summary>
    /// The infections among <see cref="ModelInfo.CountedHosts"/> without control, less those under this strategy; see
    /// <see cref="StrategyComparison.Measure"/>. A difference within the solver's error is 0.
    /// </summary>
    public double Averted { get; internal init; } = double.NaN;

    /// <summary>The same for each of <see cref="ModelInfo.Hosts"/>, by its name; empty for a chosen effect.</summary>
    public IReadOnlyDictionary<string, double> AvertedBy { get; internal init; } = new Dictionary<string, double>();

    /// <summary>
    /// The incremental cost-effectiveness ratio: the extra cost of each extra infection averted, over the next less effective strategy
    /// that is not dominated. Null for the least effective of those, and for dominated ones.
    /// </summary>
    public double? Icer { get; internal set; }

    /// <summary>The average cost-effectiveness ratio, <see cref="Cost"/> over <see cref="Averted"/>; null if it averts nothing.</summary>
    public double? Acer => Averted > 0 ? Cost / Averted : null;

    /// <summary>Whether it is dominated.</summary>
    public Dominance Dominance { get; internal set; }
}

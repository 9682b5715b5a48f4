using EpiDsl.Analysis;

namespace EpiDsl;

/// <summary>An equilibrium at one value of a scan.</summary>
public sealed class BranchPoint
{
    private readonly Layout compartments;

    internal BranchPoint(double value, double[] state, Stability stability, Layout compartments) =>
        (Value, Vector, Stability, this.compartments) = (value, state, stability, compartments);

    /// <summary>The value of the scanned setting.</summary>
    public double Value { get; }

    /// <summary>The state, laid out as <see cref="ModelInfo.Compartments"/>. A counter that keeps growing is NaN.</summary>
    public IReadOnlyList<double> State => Vector;

    /// <summary>The verdict of the linearisation.</summary>
    public Stability Stability { get; }

    internal double[] Vector { get; }

    /// <summary>One compartment, such as <c>I</c> or <c>S[child]</c>.</summary>
    public double this[string name] => Vector[compartments.PositionOf(name)];
}

namespace EpiDsl;

/// <summary>A value at which equilibria change in number or in stability.</summary>
public sealed class Bifurcation
{
    internal Bifurcation(BifurcationKind kind, BranchPoint point, double reproductionNumber, double? period) =>
        (Kind, Point, ReproductionNumber, Period) = (kind, point, reproductionNumber, period);

    /// <summary>What happens.</summary>
    public BifurcationKind Kind { get; }

    /// <summary>The value of the scanned setting.</summary>
    public double Value => Point.Value;

    /// <summary>The equilibrium at which it happens.</summary>
    public BranchPoint Point { get; }

    /// <summary>R0 at that value; NaN if there is none.</summary>
    public double ReproductionNumber { get; }

    /// <summary>At a Hopf point, the period of the small oscillations.</summary>
    public double? Period { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Kind} at {Value:G8}");
}

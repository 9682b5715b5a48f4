namespace EpiDsl;

/// <summary>A curve of equilibria.</summary>
public sealed class Branch
{
    internal Branch(EquilibriumKind kind, IReadOnlyList<BranchPoint> points) => (Kind, Points) = (kind, points);

    /// <summary>Whether infection is present along it.</summary>
    public EquilibriumKind Kind { get; }

    /// <summary>In order along the curve, which may turn back. Its bifurcations are among them, as marginal points.</summary>
    public IReadOnlyList<BranchPoint> Points { get; }
}

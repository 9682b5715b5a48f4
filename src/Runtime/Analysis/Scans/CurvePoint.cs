namespace EpiDsl.Analysis;

/// <summary>A point of a branch of equilibria. Both vectors hold the whole state, and then the scanned value.</summary>
/// <param name="Z">Where it is.</param>
/// <param name="Tangent">The way the branch goes on, at any scale.</param>
/// <param name="Held">The coordinate that was held fixed to find it, and that changes steadily on the way from the point before.</param>
internal sealed record CurvePoint(double[] Z, double[] Tangent, int Held)
{
    public double Value => Z[^1];

    public double[] X => Z[..^1];

    public CurvePoint Reversed() => this with { Tangent = Array.ConvertAll(Tangent, slope => -slope) };
}

namespace EpiDsl;

/// <summary>What the linearisation says of small disturbances that keep the conserved totals.</summary>
public enum Stability
{
    /// <summary>Every eigenvalue has a negative real part: disturbances die out.</summary>
    Stable,

    /// <summary>The largest real part is 0 to within rounding, so the linearisation cannot decide.</summary>
    Marginal,

    /// <summary>Some eigenvalue has a positive real part: some disturbances grow.</summary>
    Unstable,
}

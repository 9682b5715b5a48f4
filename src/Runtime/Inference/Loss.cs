namespace EpiDsl;

/// <summary>How observations are taken to scatter about the model, and so what a fit minimises.</summary>
public enum Loss
{
    /// <summary>Normally, all with one variance.</summary>
    LeastSquares,

    /// <summary>As counts whose variance is their mean μ.</summary>
    Poisson,

    /// <summary>As counts whose variance is μ + μ²/k, for a dispersion k.</summary>
    NegativeBinomial,
}

namespace EpiDsl;

/// <summary>How an ensemble spreads its members over the distributions.</summary>
public enum SamplingDesign
{
    /// <summary>A Latin hypercube, or the low-discrepancy design where Sobol indices are wanted.</summary>
    Auto,

    /// <summary>Each of as many equally likely slices of a distribution as there are samples holds one sample.</summary>
    LatinHypercube,

    /// <summary>A scrambled Sobol sequence. More samples extend it, and it is most even at a power of two.</summary>
    LowDiscrepancy,
}

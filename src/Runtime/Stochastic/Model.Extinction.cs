using EpiDsl.Stochastic;

namespace EpiDsl;

public abstract partial class Model
{
    /// <summary>
    /// For each infected compartment, the chance that the infection dies out from one case there, by the branching process at the
    /// disease-free state. Empty where that is not defined: with Derivative terms, or without a steady R0.
    /// </summary>
    public IReadOnlyDictionary<string, double> ExtinctionProbabilities(AnalysisOptions? options = null) =>
        BranchingProcess.Extinction(Kernels, options);
}

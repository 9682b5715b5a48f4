namespace EpiDsl;

/// <summary>What happens at a bifurcation.</summary>
public enum BifurcationKind
{
    /// <summary>R0 passes 1, and no endemic branch was found to start there. A closed SIR model has none.</summary>
    Threshold,

    /// <summary>R0 passes 1, and the small endemic states lie where R0 is above 1.</summary>
    Forward,

    /// <summary>R0 passes 1, and the small endemic states lie where R0 is below 1: lowering R0 to 1 does not end the disease.</summary>
    Backward,

    /// <summary>The branch turns back: two equilibria meet and vanish.</summary>
    Fold,

    /// <summary>A complex pair of eigenvalues crosses the imaginary axis, and oscillations begin or end.</summary>
    Hopf,

    /// <summary>Another branch crosses, as where a second strain becomes able to invade.</summary>
    Transcritical,
}

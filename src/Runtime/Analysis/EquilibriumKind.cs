namespace EpiDsl;

/// <summary>Whether infection is present in an equilibrium.</summary>
public enum EquilibriumKind
{
    /// <summary>Every infected compartment is empty.</summary>
    DiseaseFree,

    /// <summary>Some infected compartment is occupied.</summary>
    Endemic,

    /// <summary>The model marks no compartment as infected.</summary>
    Unclassified,
}

namespace EpiDsl;

/// <summary>What decides a control along an arc.</summary>
public enum ArcKind
{
    /// <summary>It is on its lower bound.</summary>
    Lower,

    /// <summary>It is on its upper bound.</summary>
    Upper,

    /// <summary>It is between its bounds, where it minimises the Hamiltonian, or the cost of its piece.</summary>
    Interior,

    /// <summary>The Hamiltonian is linear in it, and it keeps the switching function at 0.</summary>
    Singular,

    /// <summary>It is between its bounds while a ceiling or a supply is at its limit.</summary>
    Constrained,
}

/// <summary>A stretch of time in which one rule decides an optimal control.</summary>
/// <param name="Control">Such as <c>u</c> or <c>u[child]</c>.</param>
/// <param name="From">Its start.</param>
/// <param name="To">Its end.</param>
/// <param name="Kind">The rule.</param>
public readonly record struct ControlArc(string Control, double From, double To, ArcKind Kind);

using EpiDsl.Solving;

namespace EpiDsl.Control;

/// <summary>Why a mesh has a node. One with no role only divides an interval.</summary>
[Flags]
internal enum NodeRole
{
    None = 0,

    /// <summary>The model may jump here, at a fixed time.</summary>
    Break = 1,

    /// <summary>A stepwise control may change here.</summary>
    PieceEdge = 2,

    /// <summary>A control jumps here, and the time is optimised.</summary>
    Switch = 4,

    /// <summary>The start or the end of the horizon.</summary>
    Boundary = 8,
}

/// <summary>A point of a mesh.</summary>
/// <param name="Time">Its time.</param>
/// <param name="Role">Why it is there.</param>
/// <param name="Event">What happens to the state here, before the interval that starts here; null if nothing does.</param>
internal readonly record struct Node(double Time, NodeRole Role = NodeRole.None, Event? Event = null);

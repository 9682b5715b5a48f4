using System.ComponentModel;

namespace EpiDsl.CompilerServices;

/// <summary>How the Hamiltonian depends on a control.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum ControlLawKind
{
    /// <summary>As slope·u + curvature·u²/2, apart from all other controls. The curvature may turn out 0 or negative.</summary>
    Quadratic,

    /// <summary>As slope·u, apart from all other controls. The slope is the switching function.</summary>
    Linear,

    /// <summary>In any other way; it is minimised numerically.</summary>
    Numeric,
}

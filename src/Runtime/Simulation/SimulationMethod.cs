namespace EpiDsl;

/// <summary>How to integrate a model.</summary>
public enum SimulationMethod
{
    /// <summary>Adaptive steps: explicit (Dormand–Prince), and stiff wherever that is faster.</summary>
    Auto,

    /// <summary>Classical Runge–Kutta with a fixed step, as papers use it. The result is checked against an adaptive solve.</summary>
    Rk4,

    /// <summary>Adaptive steps of an L-stable method on the analytic Jacobian, throughout.</summary>
    Stiff,
}

namespace EpiDsl;

/// <summary>How to find an optimal control.</summary>
public enum OptimizationMethod
{
    /// <summary>The accelerated sweep; or the direct method, where the problem needs it or the sweep stalls.</summary>
    Auto,

    /// <summary>The textbook sweep, with RK4 on equal steps and the mean of old and new controls. It may cycle, and then says so.</summary>
    Sweep,

    /// <summary>The direct method, which takes every kind of problem.</summary>
    Direct,
}

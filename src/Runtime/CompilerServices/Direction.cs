using System.ComponentModel;

namespace EpiDsl.CompilerServices;

/// <summary>A direction in which to differentiate: a change of each argument of a kernel. Every span has its full length.</summary>
/// <param name="time">The change of time.</param>
/// <param name="state">The change of the state.</param>
/// <param name="controls">The change of the controls.</param>
/// <param name="parameters">The change of the parameters, those that follow others included.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct Direction(
    double time, ReadOnlySpan<double> state, ReadOnlySpan<double> controls, ReadOnlySpan<double> parameters)
{
    /// <summary>The change of time.</summary>
    public double Time { get; } = time;

    /// <summary>The change of the state.</summary>
    public ReadOnlySpan<double> State { get; } = state;

    /// <summary>The change of the controls.</summary>
    public ReadOnlySpan<double> Controls { get; } = controls;

    /// <summary>The change of the parameters.</summary>
    public ReadOnlySpan<double> Parameters { get; } = parameters;
}

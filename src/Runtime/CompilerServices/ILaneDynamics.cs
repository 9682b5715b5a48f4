using System.ComponentModel;

namespace EpiDsl.CompilerServices;

/// <summary>A model's kernels across vector lanes: each lane has its own settings, time and state.</summary>
/// <typeparam name="TSelf">The implementing type.</typeparam>
/// <typeparam name="TNumber">A 128-, 256- or 512-bit vector of doubles.</typeparam>
/// <typeparam name="TState">The state.</typeparam>
/// <typeparam name="TControls">The controls.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ILaneDynamics<TSelf, TNumber, TState, TControls> : IDynamics<TNumber, TState, TControls>
    where TSelf : struct, ILaneDynamics<TSelf, TNumber, TState, TControls>
{
    /// <summary>Computes all that depends on the resolved settings alone, without allocating.</summary>
    static abstract TSelf Create(ReadOnlySpan<TNumber> settings, TimeSeries?[] inputs);

    /// <inheritdoc cref="Kernels.Outputs"/>
    void Outputs(TNumber t, in TState x, in TControls u, Span<TNumber> y);
}

/// <summary>A loop across vector lanes that is compiled anew for each model's types.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ILaneJob
{
    /// <summary>Runs the loop.</summary>
    void Run<TDynamics, TNumber, TState, TControls>()
        where TDynamics : struct, ILaneDynamics<TDynamics, TNumber, TState, TControls>
        where TNumber : unmanaged
        where TState : struct, IVector<TState, TNumber>
        where TControls : struct, IVector<TControls, TNumber>;
}

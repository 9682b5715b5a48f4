using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Integration;

namespace EpiDsl.Ensembles;

/// <summary>A model's lane kernels over spans, with the controls at their baselines. One thread uses one instance.</summary>
internal abstract class LaneKernels<T>
    where T : unmanaged
{
    /// <summary>Takes the resolved settings of each lane.</summary>
    public abstract void Load(ReadOnlySpan<T> settings, int baselineSlot, TimeSeries?[] inputs);

    public abstract void Rhs(T t, ReadOnlySpan<T> x, Span<T> dx);

    public abstract void Outputs(T t, ReadOnlySpan<T> x, Span<T> y);

    /// <summary>Advances a state by so many RK4 steps of length h from a time.</summary>
    public abstract void Rk4(double from, double h, int count, Span<T> x);
}

internal sealed class LaneKernels<TDynamics, T, TState, TControls> : LaneKernels<T>
    where TDynamics : struct, ILaneDynamics<TDynamics, T, TState, TControls>
    where T : unmanaged
    where TState : struct, IVector<TState, T>
    where TControls : struct, IVector<TControls, T>
{
    private TDynamics dynamics;
    private TControls controls;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Load(ReadOnlySpan<T> settings, int baselineSlot, TimeSeries?[] inputs)
    {
        dynamics = TDynamics.Create(settings, inputs);
        TControls.Load(ref controls, settings[baselineSlot..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Rhs(T t, ReadOnlySpan<T> x, Span<T> dx)
    {
        TState state = default, slope = default;
        TState.Load(ref state, x);
        dynamics.Rhs(t, state, controls, ref slope);
        TState.Store(slope, dx);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Outputs(T t, ReadOnlySpan<T> x, Span<T> y)
    {
        TState state = default;
        TState.Load(ref state, x);
        dynamics.Outputs(t, state, controls, y);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Rk4(double from, double h, int count, Span<T> x)
    {
        (TDynamics f, TControls u) = (dynamics, controls);
        TState state = default, slope = default, stage = default, sum = default;
        Rk4Weights<T> weights = new(Lanes.All<T>(h), Lanes.All<T>(h / 2), Lanes.All<T>(h / 3), Lanes.All<T>(h / 6));
        TState.Load(ref state, x);
        for (int step = 0; step < count; step++)
        {
            T start = Lanes.All<T>(from + (step * h));
            RungeKutta4.Step<TDynamics, T, TState, TControls>(
                ref f, weights, start, start + weights.Half, start + weights.Whole, u, u, u, ref state, ref slope, ref stage, ref sum);
        }

        TState.Store(state, x);
    }
}

using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Simd;
using EpiDsl.Solving;

namespace EpiDsl.Ensembles;

/// <summary>A model's lane kernels over spans, with the controls at their baselines. One thread uses one instance.</summary>
internal abstract class LaneKernels<T>
    where T : unmanaged
{
    /// <summary>Takes the resolved settings of each lane.</summary>
    public abstract void Load(ReadOnlySpan<T> settings, int baselineSlot, TimeSeries?[] inputs);

    public abstract void Rhs(T t, ReadOnlySpan<T> x, Span<T> dx);

    public abstract void Outputs(T t, ReadOnlySpan<T> x, Span<T> y);

    /// <summary>
    /// Fills the rows of a <see cref="DormandPrince"/> step that follow its first slope, as <see cref="LaneRow"/> orders them.
    /// The times are those of the stages.
    /// </summary>
    public abstract void Stages(ReadOnlySpan<T> times, T h, ReadOnlySpan<T> x, Span<T> rows);

    /// <summary>Takes so many RK4 steps of length h from a time, and the same steps in another group of the model.</summary>
    public abstract void Rk4(double from, double h, int count, Span<T> x, LaneKernels<T> twin, Span<T> twinX);
}

internal sealed class LaneKernels<TDynamics, T, TState, TControls> : LaneKernels<T>
    where TDynamics : struct, ILaneDynamics<TDynamics, T, TState, TControls>
    where T : unmanaged
    where TState : struct, IVector<TState, T>
    where TControls : struct, IVector<TControls, T>
{
    private TDynamics dynamics;
    private TControls controls;
    private int padding;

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
    public override void Stages(ReadOnlySpan<T> times, T h, ReadOnlySpan<T> x, Span<T> rows)
    {
        (double[][] a, double[] d, double[] e, int n) = (DormandPrince.A, DormandPrince.D, DormandPrince.E, x.Length);
        TState stage = default, slope = default, quartic = default, error = default;
        for (int s = 1; s < a.Length; s++)
        {
            TState.Load(ref stage, x);
            double[] weights = a[s];
            for (int j = 0; j < weights.Length; j++)
            {
                TState.Load(ref slope, rows[(j * n)..]);
                TState.AddScaled(ref stage, stage, weights[j] * h, slope);
            }

            int row = s == a.Length - 1 ? LaneRow.Next : LaneRow.Argument;
            TState.Store(stage, rows[(row * n)..]);
            dynamics.Rhs(times[s], stage, controls, ref slope);
            TState.Store(slope, rows[(s * n)..]);
        }

        for (int j = 0; j < d.Length; j++)
        {
            TState.Load(ref slope, rows[(j * n)..]);
            TState.AddScaled(ref quartic, quartic, d[j] * h, slope);
            TState.AddScaled(ref error, error, e[j] * h, slope);
        }

        TState.Store(quartic, rows[(LaneRow.Quartic * n)..]);
        TState.Store(error, rows[(LaneRow.Error * n)..]);
    }

    /// <remarks>
    /// The JIT keeps vectors on a stack that it aligns to 16 bytes only, where those that straddle cache lines cost a quarter more
    /// time. So each call pads the stack by what the last one found lacking.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override unsafe void Rk4(double from, double h, int count, Span<T> x, LaneKernels<T> twin, Span<T> twinX)
    {
        byte* gap = stackalloc byte[padding + 16];
        Volatile.Write(ref *gap, 0);
        padding = (padding + TakeSteps(from, h, count, x, (LaneKernels<TDynamics, T, TState, TControls>)twin, twinX)) & 48;
    }

    /// <summary>Returns how far a vector on its stack lies into a cache line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private unsafe int TakeSteps(double from, double h, int count, Span<T> x, LaneKernels<TDynamics, T, TState, TControls> twin, Span<T> y)
    {
        (TDynamics f, TControls u, TDynamics g, TControls v) = (dynamics, controls, twin.dynamics, twin.controls);
        TState one = default, other = default, slope = default, stage = default, sum = default;
        Rk4Weights<T> weights = new(Lanes.All<T>(h), Lanes.All<T>(h / 2), Lanes.All<T>(h / 3), Lanes.All<T>(h / 6));
        TState.Load(ref one, x);
        TState.Load(ref other, y);
        for (int step = 0; step < count; step++)
        {
            T start = Lanes.All<T>(from + (step * h)), middle = start + weights.Half, end = start + weights.Whole;
            RungeKutta4.Step<TDynamics, T, TState, TControls>(
                ref f, weights, start, middle, end, u, u, u, ref one, ref slope, ref stage, ref sum);
            RungeKutta4.Step<TDynamics, T, TState, TControls>(
                ref g, weights, start, middle, end, v, v, v, ref other, ref slope, ref stage, ref sum);
        }

        TState.Store(one, x);
        TState.Store(other, y);
        T local;
        return (int)&local & 63;
    }
}

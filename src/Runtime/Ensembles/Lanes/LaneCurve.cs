using System.Runtime.CompilerServices;
using EpiDsl.Simd;
using EpiDsl.Solving;
using static EpiDsl.Simd.Lanes;

namespace EpiDsl.Ensembles;

/// <summary>A step of each lane, in the form of <see cref="DenseStep"/>. A struct, so that the recorder is compiled for it.</summary>
internal struct LaneCurve<T>(LaneKernels<T> kernels, ModelInfo info) : IStepCurve<T>
    where T : unmanaged
{
    private readonly VectorArray<Polynomial> states = new(info.Compartments.Size);
    private readonly VectorArray<T> quantities = new(info.Compartments.Size + info.Outputs.Size);
    private T start, perTime;

    /// <summary>Begins a step; <see cref="Fit"/> then takes each compartment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Cover(T t, T h) => (start, perTime) = (t, All<T>(1) / h);

    /// <summary>The cubic through both ends with these rises (slopes times h), plus a multiple of θ²(1 − θ)².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Fit(int compartment, T first, T last, T firstRise, T lastRise, T quartic)
    {
        ref Polynomial p = ref states[compartment];
        p.First = first;
        p.Change = last - first;
        p.Bend0 = firstRise - p.Change;
        p.Bend1 = p.Change - lastRise - p.Bend0 + quartic;
        p.Bend2 = default(T) - quartic;
    }

    /// <summary>Makes the curve this state at all times.</summary>
    public void Hold(ReadOnlySpan<T> x)
    {
        (start, perTime) = (default, default);
        for (int i = 0; i < x.Length; i++)
        {
            states[i] = new() { First = x[i] };
        }
    }

    /// <summary>The state at a time; valid until the next reading.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly Span<T> StateAt(T t)
    {
        T θ = (t - start) * perTime, rest = All<T>(1) - θ;
        for (int i = 0; i < states.Length; i++)
        {
            quantities[i] = states[i].At(θ, rest);
        }

        return quantities.Span[..states.Length];
    }

    /// <summary>A model with lanes has no groups to sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Read(Observable[] probes, T t, Span<T> values)
    {
        T θ = (t - start) * perTime, rest = All<T>(1) - θ;
        Span<T> outputs = quantities.Span[states.Length..];
        for (int q = 0, known = 0; q < probes.Length; q++)
        {
            (bool isOutput, int offset) = (probes[q].Source == Source.Outputs, probes[q].Runs[0].Offset);
            if (isOutput && known++ == 0)
            {
                kernels.Outputs(t, StateAt(t), outputs);
            }

            values[q] = isOutput ? outputs[offset] : states[offset].At(θ, rest);
        }
    }

    private struct Polynomial
    {
        public T First, Change, Bend0, Bend1, Bend2;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly T At(T θ, T rest) =>
            MultiplyAdd(θ, MultiplyAdd(rest, MultiplyAdd(θ, MultiplyAdd(θ, Bend2, Bend1), Bend0), Change), First);
    }
}

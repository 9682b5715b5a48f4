using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Numerics;
using EpiDsl.Simd;
using EpiDsl.Solving;
using static EpiDsl.Simd.Lanes;

namespace EpiDsl.Ensembles;

/// <summary>The members that are in the lanes: their settings, their state, and the record of their steps.</summary>
internal sealed class LaneGroup<T>(EnsemblePlan plan, Batch batch, LaneKernels<T> kernels)
    where T : unmanaged
{
    private readonly VectorArray<T> settings = new(plan.Info.Slots.Size);
    private readonly VectorArray<T> state = new(plan.Info.Compartments.Size);
    private readonly double[] member = new double[plan.Info.Slots.Size];
    private readonly VectorArray<T> lowest = new(plan.Info.Compartments.Size), peaks = new(plan.Info.Compartments.Size);
    private readonly bool[] isSigned =
        [.. plan.Model.InitialState.ToArray().Select((x, i) => x < 0 && !plan.Info.HoldsMembers(plan.Info.Compartments.QuantityAt(i)))];

    private (int Position, int Count) members;
    private LaneCurve<T> curve = new(kernels, plan.Info);
    private T live;

    public LaneKernels<T> Kernels => kernels;

    public Recorder<T> Recorder { get; } = new(plan, batch);

    public Span<T> State => state.Span;

    public ref LaneCurve<T> Curve => ref curve;

    /// <summary>The mask of the lanes that hold a member and have not been given up.</summary>
    public ref T Live => ref live;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(int position, int count)
    {
        Span<double> slots = Each(settings.Span);
        live = default;
        for (int lane = 0; lane < count; lane++)
        {
            Lane(ref live, lane) = batch.Resolve(position + lane, member) is null ? BitConverter.Int64BitsToDouble(-1) : 0;
            for (int slot = 0; slot < member.Length; slot++)
            {
                slots[(slot * Count<T>()) + lane] = member[slot];
            }
        }

        kernels.Load(settings.Span, plan.Info.Slots.Baseline, batch.Inputs);
        members = (position, count);
        Restart(live);
    }

    /// <summary>Takes the lanes of a mask back to time 0. What is recorded of the others stays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restart(T mask)
    {
        live = mask;
        settings.Span.Slice(plan.Info.Slots.Initial, State.Length).CopyTo(State);
        State.CopyTo(lowest.Span);
        State.CopyTo(peaks.Span);
        Recorder.Begin(members.Position, members.Count);
    }

    /// <summary>Notes how low and how high the state has come.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WatchSigns()
    {
        for (int i = 0; i < state.Length; i++)
        {
            (lowest[i], peaks[i]) = (Min(lowest[i], state[i]), Max(peaks[i], state[i]));
        }
    }

    /// <summary>Returns a bit for each lane that has no result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int End()
    {
        WatchSigns();
        for (int i = 0; i < state.Length; i++)
        {
            live &= IsFinite(state[i]);
            if (!isSigned[i] && Any(live & Less(lowest[i], default)))
            {
                GiveUpIfNegative(i);
            }
        }

        curve.Hold(State);
        Recorder.End(ref curve, live);
        return Bits(~live | Recorder.Watch.Faulty);
    }

    public bool IsLive(int lane) => ((Bits(live) >> lane) & 1) != 0;

    public void GiveUp(int lane) => Lane(ref live, lane) = 0;

    /// <summary>The scalar kernels of one lane's member.</summary>
    public Kernels KernelsOf(int lane)
    {
        double[] own = new double[settings.Length];
        Gather(settings.Span, lane, own);
        return plan.Model.Settings.Definition.CreateKernels(own, batch.Inputs);
    }

    /// <summary>Such a member is solved again alone, where the <see cref="NegativeWatch"/> judges it.</summary>
    private void GiveUpIfNegative(int compartment)
    {
        for (int lane = 0; lane < Count<T>(); lane++)
        {
            Gather(peaks.Span, lane, member);
            double noise = NegativeWatch.Noise(0, plan.Relative, member[compartment], Vectors.MaxNorm(member.AsSpan(0, peaks.Length)));
            if (Lane(ref lowest[compartment], lane) < -noise)
            {
                GiveUp(lane);
            }
        }
    }
}

using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Simd;
using static EpiDsl.Simd.Lanes;

namespace EpiDsl.Ensembles;

/// <summary>The members that are in the lanes: their settings, their state, and the record of their steps.</summary>
internal sealed class LaneGroup<T>(EnsemblePlan plan, Batch batch, LaneKernels<T> kernels)
    where T : unmanaged
{
    private readonly VectorArray<T> settings = new(plan.Info.Slots.Size);
    private readonly VectorArray<T> state = new(plan.Info.Compartments.Size);
    private readonly double[] member = new double[plan.Info.Slots.Size];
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
        settings.Span.Slice(plan.Info.Slots.Initial, State.Length).CopyTo(State);
        Recorder.Begin(position, count);
    }

    /// <summary>Returns a bit for each lane that has no result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int End()
    {
        foreach (T value in State)
        {
            live &= IsFinite(value);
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
}

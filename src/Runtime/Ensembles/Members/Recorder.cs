using System.Numerics;
using System.Runtime.CompilerServices;
using EpiDsl.Simd;
using EpiDsl.Solving;
using static EpiDsl.Simd.Lanes;

namespace EpiDsl.Ensembles;

/// <summary>
/// Takes the bands and the measures from the steps of a group of members, one a lane, as the steps go by. A lane outside a step's
/// mask is left as it is, so no member's numbers depend on another's.
/// </summary>
internal sealed class Recorder<T>(EnsemblePlan plan, Batch batch)
    where T : unmanaged
{
    private readonly RunningMeasures<T> running =
        new(plan.Running, Array.ConvertAll(plan.RunningMeasures, m => plan.Options.Measures[m].Kind == MeasureKind.Peak), plan.Relative);

    private readonly VectorArray<T> values = new(Math.Max(plan.Bands.Length, Math.Max(plan.Finals.Length, plan.Running.Length)));
    private readonly double[] times = [.. plan.Times, double.PositiveInfinity];
    private readonly int[] nextRows = new int[Count<T>()];
    private int first, count;
    private T nextTimes;

    /// <summary>Whether every step must be shown, and not only those that hold <see cref="NextTime"/>.</summary>
    public bool NeedsEveryStep => plan.Running.Length > 0;

    /// <summary>The next time of the bands in the first lane; infinite if there is none.</summary>
    public double NextTime => times[nextRows[0]];

    /// <summary>The lanes in which a quantity was not finite.</summary>
    public FiniteWatch<T> Watch => running.Watch;

    /// <summary>Begins with the members from this position of the batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(int position, int members)
    {
        (first, count, nextTimes) = (position, members, All<T>(times[0]));
        Array.Clear(nextRows);
        running.Begin();
    }

    /// <summary>A time at the very end of a step belongs to the next, since the state may jump there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step<TCurve>(ref TCurve curve, T start, T end, T mask)
        where TCurve : IStepCurve<T>, allows ref struct
    {
        RecordBands(ref curve, end, mask);
        if (NeedsEveryStep)
        {
            running.Step(ref curve, start, end, mask);
        }
    }

    /// <summary>Ends with a curve that holds the final state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void End<TCurve>(ref TCurve curve, T mask)
        where TCurve : IStepCurve<T>, allows ref struct
    {
        T end = All<T>(plan.End);
        RecordBands(ref curve, All<T>(double.PositiveInfinity), mask);
        Watch.Read(ref curve, plan.Finals, end, mask, values.Span);
        running.End(ref curve, end, mask);
        Store(plan.FinalMeasures, values.Span, Members(mask));
        Store(plan.RunningMeasures, running.Results, Members(mask));
        Warn(Members(mask & running.Exhausted), "A measured quantity jumps or swings too often to follow, so its measure is rough.");
    }

    private void Warn(int lanes, string warning)
    {
        for (; lanes != 0; lanes &= lanes - 1)
        {
            batch.Warnings[first + BitOperations.TrailingZeroCount(lanes)] ??= warning;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Members(T mask) => Bits(mask) & ((1 << count) - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RecordBands<TCurve>(ref TCurve curve, T before, T mask)
        where TCurve : IStepCurve<T>, allows ref struct
    {
        (int bands, int rows) = (plan.Bands.Length, times.Length - 1);
        Span<double> read = Each(values.Span), next = Each(new Span<T>(ref nextTimes));
        for (T due; Members(due = mask & Less(nextTimes, before)) is var lanes and not 0;)
        {
            Watch.Read(ref curve, plan.Bands, nextTimes, due, values.Span);
            for (; lanes != 0; lanes &= lanes - 1)
            {
                int lane = BitOperations.TrailingZeroCount(lanes), row = nextRows[lane]++;
                next[lane] = times[row + 1];
                for (int band = 0; band < bands; band++)
                {
                    batch.Cell((band * rows) + row)[first + lane] = read[(band * Count<T>()) + lane];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(int[] measures, Span<T> results, int lanes)
    {
        for (; lanes != 0; lanes &= lanes - 1)
        {
            for (int i = 0, lane = BitOperations.TrailingZeroCount(lanes); i < measures.Length; i++)
            {
                batch.Measure(measures[i])[first + lane] = Lane(ref results[i], lane);
            }
        }
    }
}

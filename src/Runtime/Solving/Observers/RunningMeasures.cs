using System.Runtime.CompilerServices;
using EpiDsl.Simd;
using static EpiDsl.Simd.Lanes;

namespace EpiDsl.Solving;

/// <summary>
/// Integrals and peaks, from a quartic through five readings of each step. The steps suit the compartments, but a let or a flow may
/// turn, bend or jump within one; so each lane cuts its step into pieces until the quartics follow.
/// </summary>
/// <param name="probes">The quantities.</param>
/// <param name="isPeak">For each, whether its peak is wanted, or else its integral.</param>
/// <param name="relative">The relative tolerance of the solve.</param>
internal sealed class RunningMeasures<T>(Observable[] probes, bool[] isPeak, double relative)
    where T : unmanaged
{
    // The share of a step at which a piece is taken to hold a jump.
    private const double ShortestPiece = 1e-9;

    // A member that would need more holds noise or a pole, which no cutting resolves.
    private const int MostCuts = 100_000;

    private readonly bool mayBeRough = Array.Exists(probes, probe => probe.Source != Source.State);
    private readonly double tolerance = 10 * relative;
    private readonly VectorArray<T> results = new(probes.Length), peakTimes = new(probes.Length);
    private readonly VectorArray<T> sizes = new(probes.Length), reading = new(probes.Length);
    private readonly VectorArray<T> nodes = new(probes.Length * Quartic.NodeCount);

    // The step in hand, less the rounding at its ends, where a condition on time may flip.
    private T earliest, latest;

    // The next piece's length. It outlasts a step, since a long step could span many swings and look smooth by chance.
    private T pace;
    private T cuts;

    public FiniteWatch<T> Watch { get; } = new();

    public Span<T> Results => results.Span;

    /// <summary>When each peak comes.</summary>
    public Span<T> PeakTimes => peakTimes.Span;

    /// <summary>The mask of the lanes whose steps are no longer cut.</summary>
    public T Exhausted => Less(All<T>(MostCuts), cuts);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin()
    {
        (Watch.Faulty, cuts, pace) = (default, default, All<T>(double.PositiveInfinity));
        for (int q = 0; q < results.Length; q++)
        {
            (results[q], sizes[q]) = (All<T>(isPeak[q] ? double.NegativeInfinity : 0), default);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step<TCurve>(ref TCurve curve, T start, T end, T mask)
        where TCurve : IStepCurve<T>, allows ref struct
    {
        earliest = MultiplyAdd(All<T>(1 + (2 * Segment.Rounding)), start, All<T>(1e-100));
        latest = (1 - (2 * Segment.Rounding)) * end;
        T length = mayBeRough ? pace : end - start, shortest = Max(ShortestPiece * (end - start), 4 * Segment.Rounding * end);
        while (Any(mask &= Less(start, end)))
        {
            T stop = Select(Less(1.5 * length, end - start), start + length, end), half = 0.5 * (stop - start);
            ReadNodes(ref curve, start + half, half, mask);
            T rough = mayBeRough ? mask & ~Exhausted & Rough(mask) & Less(shortest, half) : default;
            cuts += All<T>(1) & rough;
            Accumulate(ref curve, start + half, half, mask & ~rough);
            (start, length) = (Select(rough, start, stop), Select(rough, half, 4.0 * half));
            pace = Select(mask, Max(length, shortest), pace);
        }
    }

    /// <summary>Counts the final values in the peaks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void End<TCurve>(ref TCurve curve, T end, T mask)
        where TCurve : IStepCurve<T>, allows ref struct
    {
        Watch.Read(ref curve, probes, end, mask, reading.Span);
        for (int q = 0; q < results.Length; q++)
        {
            Raise(q, reading[q], end, isPeak[q] ? mask : default);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Raise(int q, T value, T time, T mask)
    {
        T higher = mask & Less(results[q], value);
        (results[q], peakTimes[q]) = (Select(higher, value, results[q]), Select(higher, time, peakTimes[q]));
    }

    private Span<T> NodesOf(int q) => nodes.Span.Slice(q * Quartic.NodeCount, Quartic.NodeCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read<TCurve>(ref TCurve curve, T t, T mask)
        where TCurve : IStepCurve<T>, allows ref struct => Watch.Read(ref curve, probes, Min(Max(t, earliest), latest), mask, reading.Span);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadNodes<TCurve>(ref TCurve curve, T middle, T half, T mask)
        where TCurve : IStepCurve<T>, allows ref struct
    {
        for (int node = 0; node < Quartic.NodeCount; node++)
        {
            Read(ref curve, middle + (Quartic.Nodes[node] * half), mask);
            for (int q = 0; q < reading.Length; q++)
            {
                nodes[(q * Quartic.NodeCount) + node] = reading[q];
            }
        }
    }

    /// <summary>The lanes in which some quartic errs by more than the tolerance, against the quantity's size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Rough(T mask)
    {
        T rough = default;
        for (int q = 0; q < results.Length; q++)
        {
            T size = default;
            foreach (T value in NodesOf(q))
            {
                size = Max(size, Abs(value) & mask);
            }

            // Near a zero of the quantity, a share of its greatest size so far stands in.
            sizes[q] = Max(sizes[q], size);
            rough |= Less(tolerance * Max(size, 0.05 * sizes[q]), Quartic.Roughness<T>(NodesOf(q)));
        }

        return rough;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate<TCurve>(ref TCurve curve, T middle, T half, T mask)
        where TCurve : IStepCurve<T>, allows ref struct
    {
        for (int q = 0; q < results.Length; q++)
        {
            if (!isPeak[q])
            {
                results[q] += (2.0 * half * Quartic.Mean<T>(NodesOf(q))) & mask;
                continue;
            }

            T turns = mask & Quartic.Highest<T>(NodesOf(q), out T node, out T highest);
            Raise(q, highest, MultiplyAdd(node, half, middle), mask);
            if (Any(turns))
            {
                T summit = MultiplyAdd(Quartic.Summit<T>(NodesOf(q), node), half, middle);
                Read(ref curve, summit, turns);
                Raise(q, reading[q], summit, turns);
            }
        }
    }
}

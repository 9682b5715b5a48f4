using System.Numerics;
using System.Runtime.CompilerServices;
using EpiDsl.Solving;
using static EpiDsl.Simd.Lanes;

namespace EpiDsl.Ensembles;

/// <summary>Keeps the state of each lane at a few even times, for the <see cref="AccuracyCheck"/>.</summary>
internal sealed class LaneCheckpoints<T>(double end, int size)
    where T : unmanaged
{
    private const int Rows = 16;

    private readonly double[] values = new double[Count<T>() * Rows * size];
    private readonly int[] nextRows = new int[Count<T>()];
    private T nextTimes;

    public double[] Times { get; } = [.. Enumerable.Range(1, Rows).Select(row => TimeGrid.Node(end, Rows, row))];

    /// <summary>The states of one lane, one after another.</summary>
    public Span<double> this[int lane] => values.AsSpan(lane * Rows * size, Rows * size);

    public void Begin()
    {
        nextTimes = All<T>(Times[0]);
        Array.Clear(nextRows);
    }

    /// <summary>Takes the times before the end of a step. The last of all is taken from a curve that holds the final state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(ref LaneCurve<T> curve, T before, T mask)
    {
        while (Bits(mask & Less(nextTimes, before)) is var lanes and not 0)
        {
            Span<T> state = curve.StateAt(nextTimes);
            for (; lanes != 0; lanes &= lanes - 1)
            {
                int lane = BitOperations.TrailingZeroCount(lanes), row = nextRows[lane]++;
                Gather(state, lane, this[lane][(row * size)..]);
                Lane(ref nextTimes, lane) = row + 1 < Rows ? Times[row + 1] : double.PositiveInfinity;
            }
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using EpiDsl.Numerics;
using EpiDsl.Solving;

namespace EpiDsl.Control;

/// <summary>
/// States, costates or controls along a mesh. Each interval has a vector at each of its <em>points</em>, and a polynomial through those.
/// The first point of a state comes after any event, and the last is the interval's end.
/// </summary>
/// <param name="shape">The points, and the polynomial.</param>
/// <param name="times">The time of each node. Its owner may move them.</param>
/// <param name="width">The length of a vector.</param>
internal sealed class Trajectory(Interpolant shape, double[] times, int width) : ISolution
{
    private readonly int points = shape.Points;

    /// <summary>Point after point, with zeros to fill a hardware vector at the last entry.</summary>
    public double[] Values { get; } = new double[((times.Length - 1) * shape.Points * width) + Vector<double>.Count];

    public double[] Times => times;

    public int Intervals => times.Length - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Length(int k) => times[k + 1] - times[k];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Point(int k, int point) => Values.AsSpan(((k * points) + point) * width, width);

    /// <summary>The vectors of some intervals, one after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Points(int k, int intervals = 1) => Values.AsSpan(k * points * width, intervals * points * width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Last(int k) => Point(k, points - 1);

    /// <summary>The interval that holds a time, or starts at it, and the share of it that has passed.</summary>
    public (int Interval, double Share) Locate(double t)
    {
        int low = 0;
        for (int high = Intervals; high - low > 1;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = times[middle] <= t ? (middle, high) : (low, middle);
        }

        return (low, ShareOf(low, t));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ShareOf(int k, double t) => Length(k) > 0 ? double.MinNative(double.MaxNative((t - times[k]) / Length(k), 0), 1) : 1;

    public bool Holds(double t) => true;

    public void At(double t, Span<double> x)
    {
        (int k, double share) = Locate(t);
        At(k, share, x);
    }

    public void At(int k, double share, Span<double> x)
    {
        if (share == 1)
        {
            Last(k).CopyTo(x);
            return;
        }

        Span<double> weights = stackalloc double[Interpolant.MostPoints];
        shape.Weights.At(share, weights);
        Combine(k, weights, origin: 1, x);
    }

    public bool TryReplay(IStepObserver observer)
    {
        double[] rows = new double[DenseStep.RowCount * width];
        for (int k = 0; k < Intervals; k++)
        {
            for (int row = 0; row < DenseStep.RowCount; row++)
            {
                Combine(k, shape.Weights.Rows[(row * Interpolant.MostPoints)..], origin: row < 2 ? 1 : 0, rows.AsSpan(row * width, width));
            }

            observer.Observe(new(times[k], times[k + 1], rows, width));
        }

        return true;
    }

    /// <summary>The largest scaled magnitude of a weighted sum of an interval's points. The weights add up to 0.</summary>
    public double Largest(ReadOnlySpan<double> weights, ReadOnlySpan<double> scales)
    {
        double worst = 0;
        for (int i = 0; i < width; i += Vector<double>.Count)
        {
            Vector<double> largest = default;
            for (int k = 0; k < Intervals; k++)
            {
                largest = Vector.MaxNative(largest, Vector.Abs(Combine(k, i, weights, origin: 0)));
            }

            for (int lane = 0; lane < Math.Min(Vector<double>.Count, width - i); lane++)
            {
                worst = Math.Max(worst, largest[lane] / scales[i + lane]);
            }
        }

        return worst;
    }

    /// <summary>The largest magnitude of each entry in the first intervals, but at least a share of the largest of all.</summary>
    public void Scales(double floor, Span<double> scales, int intervals)
    {
        for (int i = 0; i < width; i += Vector<double>.Count)
        {
            Vector<double> scale = Vector.Abs(new Vector<double>(Values, i));
            for (int k = 1; k <= intervals; k++)
            {
                scale = Vector.MaxNative(scale, Vector.Abs(new Vector<double>(Values, (((k * points) - 1) * width) + i)));
            }

            Vectors.Store(scale, scales[i..]);
        }

        double least = (floor * Vectors.MaxNorm(scales)) + 1e-300;
        foreach (ref double scale in scales)
        {
            scale = double.MaxNative(scale, least);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Combine(int k, ReadOnlySpan<double> weights, double origin, Span<double> result)
    {
        for (int i = 0; i < width; i += Vector<double>.Count)
        {
            Vectors.Store(Combine(k, i, weights, origin), result[i..]);
        }
    }

    /// <summary>From entry i: a multiple of the first point, plus the weighted differences from it, which keeps a constant exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Combine(int k, int i, ReadOnlySpan<double> weights, double origin)
    {
        int at = (k * points * width) + i;
        Vector<double> first = new(Values, at), sum = origin * first;
        for (int point = 1; point < points; point++)
        {
            sum = Vector.MultiplyAddEstimate(new(weights[point]), new Vector<double>(Values, at + (point * width)) - first, sum);
        }

        return sum;
    }
}

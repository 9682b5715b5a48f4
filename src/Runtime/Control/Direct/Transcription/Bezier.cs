using System.Runtime.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Control.Direct;

/// <summary>
/// The cubic through an interval's four points, in Bézier form. It lies between its coefficients, so a limit on those holds at all times,
/// and still holds when the interval is divided. The first and last coefficients are the values at the ends.
/// </summary>
internal static class Bezier
{
    /// <summary>What the value at each point adds to the second coefficient, and then to the third.</summary>
    private static readonly double[] Inner = [.. Enumerable.Range(0, 8).Select(i => Weight(1 + (i / 4), i % 4))];

    /// <summary>
    /// Replaces the values at the points, which stand <paramref name="stride"/> apart, with coefficients, in each column.
    /// </summary>
    public static void FromPoints(Span<double> values, int stride)
    {
        double[] w = Inner;
        for (int i = 0; i < stride; i++)
        {
            double a = values[i], b = values[stride + i] - a, c = values[(2 * stride) + i] - a, d = values[(3 * stride) + i] - a;
            values[stride + i] = a + (w[1] * b) + (w[2] * c) + (w[3] * d);
            values[(2 * stride) + i] = a + (w[5] * b) + (w[6] * c) + (w[7] * d);
        }
    }

    /// <summary>The multiplier that falls on a point, from those of the coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double OnPoint(ReadOnlySpan<double> multipliers, int stride, int point) =>
        (Inner[point] * multipliers[stride]) + (Inner[4 + point] * multipliers[2 * stride])
            + (point % 3 == 0 ? multipliers[point * stride] : 0);

    public static double At(ReadOnlySpan<double> coefficients, int stride, double share)
    {
        double rest = 1 - share;
        return (rest * rest * ((rest * coefficients[0]) + (3 * share * coefficients[stride])))
            + (share * share * ((3 * rest * coefficients[2 * stride]) + (share * coefficients[3 * stride])));
    }

    private static double Weight(int coefficient, int point)
    {
        DenseStep weights = RadauPoints.States.Weights;
        double near = coefficient / 3.0, nearEnd = coefficient - 1;
        return ((18 * weights.At(near, point)) - (9 * weights.At(1 - near, point)) - (5 * weights.At(nearEnd, point))
            + (2 * weights.At(1 - nearEnd, point))) / 6;
    }
}

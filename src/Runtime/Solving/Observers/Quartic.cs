using System.Runtime.CompilerServices;
using static EpiDsl.Simd.Lanes;

namespace EpiDsl.Solving;

/// <summary>The polynomial through a quantity's values at the five Gauss-Lobatto nodes of −1 ≤ s ≤ 1, in each lane.</summary>
internal static class Quartic
{
    public const int NodeCount = 5;

    // √(3/7)
    private const double Inner = 0.6546536707079771;

    public static ReadOnlySpan<double> Nodes => [-1, -Inner, 0, Inner, 1];

    /// <summary>The mean over the interval; exact up to degree 7.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Mean<T>(ReadOnlySpan<T> y)
        where T : unmanaged => (1.0 / 20 * (y[0] + y[4])) + (49.0 / 180 * (y[1] + y[3])) + (16.0 / 45 * y[2]);

    /// <summary>How far Simpson's rule is from <see cref="Mean"/>: large where a quartic does not follow the quantity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Roughness<T>(ReadOnlySpan<T> y)
        where T : unmanaged => Abs((49.0 / 180 * (y[1] + y[3])) - (7.0 / 60 * (y[0] + y[4])) - (14.0 / 45 * y[2]));

    /// <summary>Finds the highest node. Returns the mask of the lanes in which the polynomial rises above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Highest<T>(ReadOnlySpan<T> y, out T s, out T value)
        where T : unmanaged
    {
        (T node, T highest) = (All<T>(-1), y[0]);
        for (int i = 1; i < NodeCount; i++)
        {
            T higher = Less(highest, y[i]);
            (node, highest) = (Select(higher, All<T>(Nodes[i]), node), Select(higher, y[i], highest));
        }

        (s, value) = (node, highest);
        return Less(Abs(node), All<T>(1)) | Less(node * new Slope<T>(y).At(node), default);
    }

    /// <summary>Where the polynomial is greatest between the neighbours of its highest node, by bisection on its slope.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Summit<T>(ReadOnlySpan<T> y, T s)
        where T : unmanaged
    {
        var slope = new Slope<T>(y);

        // The value's error is the square of the position's.
        for (double stride = Inner / 2; stride > 1e-7; stride /= 2)
        {
            s = Min(Max(s + Select(Less(default, slope.At(s)), All<T>(stride), All<T>(-stride)), All<T>(-1)), All<T>(1));
        }

        return s;
    }

    private readonly struct Slope<T>
        where T : unmanaged
    {
        private readonly T c0, c1, c2, c3;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Slope(ReadOnlySpan<T> y)
        {
            // The odd part over s, and the even part over s², are straight lines in s².
            T oddOuter = 0.5 * (y[4] - y[0]), oddInner = 0.5 / Inner * (y[3] - y[1]);
            T evenOuter = (0.5 * (y[4] + y[0])) - y[2], evenInner = 7.0 / 3 * ((0.5 * (y[3] + y[1])) - y[2]);
            T cubic = 1.75 * (oddOuter - oddInner), quartic = 1.75 * (evenOuter - evenInner);
            (c0, c1, c2, c3) = (oddOuter - cubic, 2.0 * (evenOuter - quartic), 3.0 * cubic, 4.0 * quartic);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T At(T s) => MultiplyAdd(MultiplyAdd(MultiplyAdd(c3, s, c2), s, c1), s, c0);
    }
}

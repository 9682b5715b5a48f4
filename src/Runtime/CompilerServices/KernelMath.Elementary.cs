using System.Runtime.CompilerServices;
using static EpiDsl.Simd.Lanes;

namespace EpiDsl.CompilerServices;

// The base library's vector exp, sin and cos choose one algorithm for all lanes, so that a lane's last digit depends on its
// neighbours. With these it does not, and so no member of an ensemble depends on how threads and shards group the members.
public static partial class KernelMath
{
    // π in three parts, of which the first two are short enough to multiply exactly by the half-turns in LargestAngle (Cody and Waite).
    private const double PiHigh = 3.1415926534682512, PiMiddle = 1.2154201012607932e-10, PiLow = 4.044532497591901e-21;
    private const double LargestAngle = 1e6;

    /// <summary>Taylor's series of (sin r − r)/r³ in r², the highest power first; exact to rounding up to π/2.</summary>
    private static ReadOnlySpan<double> SineSeries =>
    [
        1 / 51090942171709440000.0, -1 / 121645100408832000.0, 1 / 355687428096000.0, -1 / 1307674368000.0, 1 / 6227020800.0,
        -1 / 39916800.0, 1 / 362880.0, -1 / 5040.0, 1 / 120.0, -1 / 6.0,
    ];

    /// <summary>The exponential in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TLanes Exp<TLanes>(TLanes x)
        where TLanes : unmanaged
    {
        TLanes usual = Less(Abs(x), All<TLanes>(700)), y = Exponential(x & usual);
        return Any(~usual) ? Select(usual, y, OneByOne(x, Math.Exp)) : y;
    }

    /// <summary>The sine in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TLanes Sin<TLanes>(TLanes x)
        where TLanes : unmanaged
    {
        TLanes usual = Less(Abs(x), All<TLanes>(LargestAngle)), y = ShiftedSine(x, 0);
        return Any(~usual) ? Select(usual, y, OneByOne(x, Math.Sin)) : y;
    }

    /// <summary>The cosine in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TLanes Cos<TLanes>(TLanes x)
        where TLanes : unmanaged
    {
        TLanes usual = Less(Abs(x), All<TLanes>(LargestAngle)), y = ShiftedSine(x, 0.5);

        // The series may miss the crest by a last digit, which 1 − cos x would show.
        y = Select(Less(Abs(x), All<TLanes>(1e-8)), All<TLanes>(1), y);
        return Any(~usual) ? Select(usual, y, OneByOne(x, Math.Cos)) : y;
    }

    /// <summary>The hyperbolic tangent in each lane.</summary>
    public static TLanes Tanh<TLanes>(TLanes x)
        where TLanes : unmanaged => OneByOne(x, Math.Tanh);

    /// <summary>The tangent in each lane.</summary>
    public static TLanes Tan<TLanes>(TLanes x)
        where TLanes : unmanaged => OneByOne(x, Math.Tan);

    /// <summary>The arc tangent in each lane.</summary>
    public static TLanes Atan<TLanes>(TLanes x)
        where TLanes : unmanaged => OneByOne(x, Math.Atan);

    private static TLanes OneByOne<TLanes>(TLanes x, Func<double, double> function)
        where TLanes : unmanaged
    {
        foreach (ref double lane in Lanes(ref x))
        {
            lane = function(lane);
        }

        return x;
    }

    /// <summary>sin(x + shift·π), from the angle r that is left once the nearest whole number of half-turns is taken off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T ShiftedSine<T>(T x, double shift)
        where T : unmanaged
    {
        T turns = Round((1 / Math.PI * x) + All<T>(shift)), back = All<T>(shift) - turns;
        T r = MultiplyAdd(back, All<T>(PiLow), MultiplyAdd(back, All<T>(PiMiddle), MultiplyAdd(back, All<T>(PiHigh), x)));
        T square = r * r, series = default;
        foreach (double coefficient in SineSeries)
        {
            series = MultiplyAdd(series, square, All<T>(coefficient));
        }

        T sign = All<T>(1) - (2.0 * Abs(turns - (2.0 * Round(0.5 * turns))));
        return sign * Min(Max(MultiplyAdd(r * square, series, r), All<T>(-1)), All<T>(1));
    }

    /// <summary>A double of this size has no fraction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Round<T>(T x)
        where T : unmanaged => x + All<T>(6755399441055744) - All<T>(6755399441055744);
}

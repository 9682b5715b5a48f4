using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EpiDsl.Numerics;

namespace EpiDsl.CompilerServices;

/// <summary>Operations of generated code that the base library lacks. <c>TLanes</c> is a hardware vector of doubles.</summary>
public static class KernelMath
{
    /// <summary>The sum of the products, over the length of <paramref name="a"/>.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Vectors.Dot(a, b);

    /// <summary>The value of a series; 0 if there is none.</summary>
    public static double Value(TimeSeries? series, double t) => series?.At(t) ?? 0;

    /// <summary>The time derivative of a series; 0 if there is none.</summary>
    public static double Slope(TimeSeries? series, double t) => series?.SlopeAt(t) ?? 0;

    /// <summary>The value of a series in each lane; 0 if there is none.</summary>
    public static TLanes Value<TLanes>(TimeSeries? series, TLanes t)
        where TLanes : unmanaged
    {
        foreach (ref double lane in Lanes(ref t))
        {
            lane = Value(series, lane);
        }

        return t;
    }

    /// <summary>The power in each lane.</summary>
    public static TLanes Pow<TLanes>(TLanes x, TLanes exponent)
        where TLanes : unmanaged
    {
        Span<double> bases = Lanes(ref x), exponents = Lanes(ref exponent);
        for (int lane = 0; lane < bases.Length; lane++)
        {
            bases[lane] = Math.Pow(bases[lane], exponents[lane]);
        }

        return x;
    }

    /// <summary>The hyperbolic tangent in each lane.</summary>
    public static TLanes Tanh<TLanes>(TLanes x)
        where TLanes : unmanaged
    {
        foreach (ref double lane in Lanes(ref x))
        {
            lane = Math.Tanh(lane);
        }

        return x;
    }

    private static Span<double> Lanes<TLanes>(ref TLanes vector)
        where TLanes : unmanaged =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<TLanes, double>(ref vector), Unsafe.SizeOf<TLanes>() / sizeof(double));
}

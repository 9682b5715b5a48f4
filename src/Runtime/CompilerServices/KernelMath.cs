using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using EpiDsl.Numerics;

namespace EpiDsl.CompilerServices;

/// <summary>Operations of generated code that the base library lacks. <c>TLanes</c> is a hardware vector of doubles.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class KernelMath
{
    /// <summary>The sum of the products, over the length of <paramref name="a"/>.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Vectors.Dot(a, b);

    /// <summary>The first position from a start whose weight is other than 0; the length if there is none.</summary>
    public static int NextNonZero(ReadOnlySpan<double> weights, int start) =>
        System.Runtime.InteropServices.MemoryMarshal.Cast<double, long>(weights[start..]).IndexOfAnyExcept(0) is >= 0 and int gap
            ? start + gap
            : weights.Length;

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

    /// <summary>c − a·b in each lane. For vectors, the JIT would spend an instruction on the sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> NegatedMultiplyAdd(Vector128<double> a, Vector128<double> b, Vector128<double> c) =>
        Fma.IsSupported ? Fma.MultiplyAddNegated(a, b, c) : Vector128.MultiplyAddEstimate(-a, b, c);

    /// <inheritdoc cref="NegatedMultiplyAdd(Vector128{double}, Vector128{double}, Vector128{double})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> NegatedMultiplyAdd(Vector256<double> a, Vector256<double> b, Vector256<double> c) =>
        Fma.IsSupported ? Fma.MultiplyAddNegated(a, b, c) : Vector256.MultiplyAddEstimate(-a, b, c);

    /// <inheritdoc cref="NegatedMultiplyAdd(Vector128{double}, Vector128{double}, Vector128{double})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> NegatedMultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
        Avx512F.IsSupported ? Avx512F.FusedMultiplyAddNegated(a, b, c) : Vector512.MultiplyAddEstimate(-a, b, c);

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

    private static Span<double> Lanes<TLanes>(ref TLanes vector)
        where TLanes : unmanaged =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<TLanes, double>(ref vector), Unsafe.SizeOf<TLanes>() / sizeof(double));
}

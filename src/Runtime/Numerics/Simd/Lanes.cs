using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace EpiDsl.Simd;

/// <summary>
/// Arithmetic on <c>T</c>, a hardware vector of doubles of any width; the JIT keeps one branch of each choice. A mask is a vector
/// whose lanes are all ones or all zeros. Every operation rounds alike at every width.
/// </summary>
internal static class Lanes
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// The widest vectors that the processor has. .NET calls 512 bits not accelerated where they lower the clock, yet a long run of
    /// them still wins there.
    /// </summary>
    public static int HardwareBits => Avx512F.IsSupported ? 512 : Avx2.IsSupported ? 256 : 128;

    extension<T>(T)
        where T : unmanaged
    {
        [MethodImpl(Inline)]
        public static T operator +(T a, T b) =>
            Unsafe.SizeOf<T>() == 64 ? As<T>(Z(a) + Z(b)) : Unsafe.SizeOf<T>() == 32 ? As<T>(Y(a) + Y(b)) : As<T>(X(a) + X(b));

        [MethodImpl(Inline)]
        public static T operator -(T a, T b) =>
            Unsafe.SizeOf<T>() == 64 ? As<T>(Z(a) - Z(b)) : Unsafe.SizeOf<T>() == 32 ? As<T>(Y(a) - Y(b)) : As<T>(X(a) - X(b));

        [MethodImpl(Inline)]
        public static T operator *(T a, T b) =>
            Unsafe.SizeOf<T>() == 64 ? As<T>(Z(a) * Z(b)) : Unsafe.SizeOf<T>() == 32 ? As<T>(Y(a) * Y(b)) : As<T>(X(a) * X(b));

        [MethodImpl(Inline)]
        public static T operator *(double a, T b) =>
            Unsafe.SizeOf<T>() == 64 ? As<T>(a * Z(b)) : Unsafe.SizeOf<T>() == 32 ? As<T>(a * Y(b)) : As<T>(a * X(b));

        [MethodImpl(Inline)]
        public static T operator /(T a, T b) =>
            Unsafe.SizeOf<T>() == 64 ? As<T>(Z(a) / Z(b)) : Unsafe.SizeOf<T>() == 32 ? As<T>(Y(a) / Y(b)) : As<T>(X(a) / X(b));

        [MethodImpl(Inline)]
        public static T operator &(T a, T b) =>
            Unsafe.SizeOf<T>() == 64 ? As<T>(Z(a) & Z(b)) : Unsafe.SizeOf<T>() == 32 ? As<T>(Y(a) & Y(b)) : As<T>(X(a) & X(b));

        [MethodImpl(Inline)]
        public static T operator |(T a, T b) =>
            Unsafe.SizeOf<T>() == 64 ? As<T>(Z(a) | Z(b)) : Unsafe.SizeOf<T>() == 32 ? As<T>(Y(a) | Y(b)) : As<T>(X(a) | X(b));

        [MethodImpl(Inline)]
        public static T operator ~(T a) => Unsafe.SizeOf<T>() == 64 ? As<T>(~Z(a)) : Unsafe.SizeOf<T>() == 32 ? As<T>(~Y(a)) : As<T>(~X(a));
    }

    [MethodImpl(Inline)]
    public static int Count<T>()
        where T : unmanaged => Unsafe.SizeOf<T>() / sizeof(double);

    /// <summary>The lanes of vectors, one vector after the other.</summary>
    [MethodImpl(Inline)]
    public static Span<double> Each<T>(Span<T> vectors)
        where T : unmanaged => MemoryMarshal.Cast<T, double>(vectors);

    [MethodImpl(Inline)]
    public static ref double Lane<T>(ref T vector, int lane)
        where T : unmanaged => ref Each(new Span<T>(ref vector))[lane];

    /// <summary>Copies one lane of each vector.</summary>
    public static void Gather<T>(Span<T> vectors, int lane, Span<double> values)
        where T : unmanaged
    {
        for (int i = 0; i < vectors.Length; i++)
        {
            values[i] = Lane(ref vectors[i], lane);
        }
    }

    [MethodImpl(Inline)]
    public static T All<T>(double value)
        where T : unmanaged =>
        Unsafe.SizeOf<T>() == 64 ? As<T>(Vector512.Create(value))
        : Unsafe.SizeOf<T>() == 32 ? As<T>(Vector256.Create(value))
        : As<T>(Vector128.Create(value));

    /// <summary>a·b + c.</summary>
    [MethodImpl(Inline)]
    public static T MultiplyAdd<T>(T a, T b, T c)
        where T : unmanaged =>
        Unsafe.SizeOf<T>() == 64 ? As<T>(Vector512.MultiplyAddEstimate(Z(a), Z(b), Z(c)))
        : Unsafe.SizeOf<T>() == 32 ? As<T>(Vector256.MultiplyAddEstimate(Y(a), Y(b), Y(c)))
        : As<T>(Vector128.MultiplyAddEstimate(X(a), X(b), X(c)));

    [MethodImpl(Inline)]
    public static T Abs<T>(T a)
        where T : unmanaged =>
        Unsafe.SizeOf<T>() == 64 ? As<T>(Vector512.Abs(Z(a)))
        : Unsafe.SizeOf<T>() == 32 ? As<T>(Vector256.Abs(Y(a)))
        : As<T>(Vector128.Abs(X(a)));

    [MethodImpl(Inline)]
    public static T Sqrt<T>(T a)
        where T : unmanaged =>
        Unsafe.SizeOf<T>() == 64 ? As<T>(Vector512.Sqrt(Z(a)))
        : Unsafe.SizeOf<T>() == 32 ? As<T>(Vector256.Sqrt(Y(a)))
        : As<T>(Vector128.Sqrt(X(a)));

    /// <summary>It rounds alike only while no lane nears overflow or underflow.</summary>
    [MethodImpl(Inline)]
    public static T Exponential<T>(T a)
        where T : unmanaged =>
        Unsafe.SizeOf<T>() == 64 ? As<T>(Vector512.Exp(Z(a)))
        : Unsafe.SizeOf<T>() == 32 ? As<T>(Vector256.Exp(Y(a)))
        : As<T>(Vector128.Exp(X(a)));

    /// <summary>The mask of a &lt; b, which no NaN satisfies.</summary>
    [MethodImpl(Inline)]
    public static T Less<T>(T a, T b)
        where T : unmanaged =>
        Unsafe.SizeOf<T>() == 64 ? As<T>(Vector512.LessThan(Z(a), Z(b)))
        : Unsafe.SizeOf<T>() == 32 ? As<T>(Vector256.LessThan(Y(a), Y(b)))
        : As<T>(Vector128.LessThan(X(a), X(b)));

    [MethodImpl(Inline)]
    public static T Select<T>(T mask, T chosen, T otherwise)
        where T : unmanaged =>
        Unsafe.SizeOf<T>() == 64 ? As<T>(Vector512.ConditionalSelect(Z(mask), Z(chosen), Z(otherwise)))
        : Unsafe.SizeOf<T>() == 32 ? As<T>(Vector256.ConditionalSelect(Y(mask), Y(chosen), Y(otherwise)))
        : As<T>(Vector128.ConditionalSelect(X(mask), X(chosen), X(otherwise)));

    /// <summary>The greater; <paramref name="a"/> if either is NaN.</summary>
    [MethodImpl(Inline)]
    public static T Max<T>(T a, T b)
        where T : unmanaged => Select(Less(a, b), b, a);

    /// <summary>The lesser; <paramref name="a"/> if either is NaN.</summary>
    [MethodImpl(Inline)]
    public static T Min<T>(T a, T b)
        where T : unmanaged => Select(Less(b, a), b, a);

    [MethodImpl(Inline)]
    public static T IsFinite<T>(T a)
        where T : unmanaged => Less(Abs(a), All<T>(double.PositiveInfinity));

    /// <summary>One bit for each lane of a mask, the first lane's lowest.</summary>
    [MethodImpl(Inline)]
    public static int Bits<T>(T mask)
        where T : unmanaged =>
        Unsafe.SizeOf<T>() == 64 ? (int)Z(mask).ExtractMostSignificantBits()
        : Unsafe.SizeOf<T>() == 32 ? (int)Y(mask).ExtractMostSignificantBits()
        : (int)X(mask).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static bool Any<T>(T mask)
        where T : unmanaged => Bits(mask) != 0;

    // X, Y and Z are the widths as the registers are named: xmm, ymm, zmm.
    [MethodImpl(Inline)]
    private static Vector128<double> X<T>(T a) => Unsafe.BitCast<T, Vector128<double>>(a);

    [MethodImpl(Inline)]
    private static Vector256<double> Y<T>(T a) => Unsafe.BitCast<T, Vector256<double>>(a);

    [MethodImpl(Inline)]
    private static Vector512<double> Z<T>(T a) => Unsafe.BitCast<T, Vector512<double>>(a);

    [MethodImpl(Inline)]
    private static T As<T>(Vector128<double> a) => Unsafe.BitCast<Vector128<double>, T>(a);

    [MethodImpl(Inline)]
    private static T As<T>(Vector256<double> a) => Unsafe.BitCast<Vector256<double>, T>(a);

    [MethodImpl(Inline)]
    private static T As<T>(Vector512<double> a) => Unsafe.BitCast<Vector512<double>, T>(a);
}

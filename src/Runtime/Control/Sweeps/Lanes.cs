using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EpiDsl.Control.Sweeps;

/// <summary>Arithmetic on spans that are padded to whole hardware vectors.</summary>
internal static class Lanes
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Of(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(Span<double> result, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        for (int i = 0; i < result.Length; i += Vector<double>.Count)
        {
            (new Vector<double>(a[i..]) * new Vector<double>(b[i..])).CopyTo(result[i..]);
        }
    }

    /// <summary>Writes as many lanes as fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector<double> lanes, Span<double> target)
    {
        if (!lanes.TryCopyTo(target))
        {
            for (int i = 0; i < target.Length; i++)
            {
                target[i] = lanes[i];
            }
        }
    }

    /// <summary>A NaN stays a NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Clamp(Vector<double> value, Vector<double> lower, Vector<double> upper) =>
        Vector.ConditionalSelect(
            Vector.LessThan(value, lower), lower, Vector.ConditionalSelect(Vector.GreaterThan(value, upper), upper, value));
}

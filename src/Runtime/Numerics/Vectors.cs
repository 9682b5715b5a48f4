using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EpiDsl.Numerics;

/// <summary>Arithmetic on spans, for hot loops.</summary>
internal static class Vectors
{
    /// <summary>A length rounded up to whole hardware vectors, and at least one, so that loops need no remainder.</summary>
    public static int Padded(int length) => (Math.Max(length, 1) + Vector<double>.Count - 1) & -Vector<double>.Count;

    /// <summary>result = a + scale·b. The result may be either argument.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> result, ReadOnlySpan<double> a, double scale, ReadOnlySpan<double> b)
    {
        a = a[..result.Length];
        b = b[..result.Length];
        Span<Vector<double>> wideResult = MemoryMarshal.Cast<double, Vector<double>>(result);
        ReadOnlySpan<Vector<double>> wideA = Wide(a), wideB = Wide(b);
        for (int i = 0; i < wideResult.Length; i++)
        {
            wideResult[i] = Vector.MultiplyAddEstimate(new(scale), wideB[i], wideA[i]);
        }

        for (int i = wideResult.Length * Vector<double>.Count; i < result.Length; i++)
        {
            result[i] = double.MultiplyAddEstimate(scale, b[i], a[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        b = b[..a.Length];
        ReadOnlySpan<Vector<double>> wideA = Wide(a), wideB = Wide(b);

        // Two running sums, so that each multiply-add need not wait for the last.
        Vector<double> even = default, odd = default;
        int pairs = wideA.Length & ~1;
        for (int i = 0; i < pairs; i += 2)
        {
            even = Vector.MultiplyAddEstimate(wideA[i], wideB[i], even);
            odd = Vector.MultiplyAddEstimate(wideA[i + 1], wideB[i + 1], odd);
        }

        double sum = Vector.Sum(even + odd);
        for (int i = pairs * Vector<double>.Count; i < a.Length; i++)
        {
            sum = double.MultiplyAddEstimate(a[i], b[i], sum);
        }

        return sum;
    }

    /// <summary>The product of each pair of entries, of spans that are padded.</summary>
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
        for (int i = lanes.TryCopyTo(target) ? target.Length : 0; i < target.Length; i++)
        {
            target[i] = lanes[i];
        }
    }

    /// <summary>The position of the first NaN or infinity, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FirstNotFinite(ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>The largest magnitude; NaN if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double MaxNorm(ReadOnlySpan<double> values)
    {
        double norm = 0;
        foreach (double value in values)
        {
            norm = Math.Max(norm, Math.Abs(value));
        }

        return norm;
    }

    private static ReadOnlySpan<Vector<double>> Wide(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);
}

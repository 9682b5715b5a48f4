using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EpiDsl.Numerics;

/// <summary>
/// Arithmetic on the small dense matrices of one interval. They are stored by rows, each padded to a whole number of hardware vectors,
/// because at these sizes the ragged ends of loops would cost more than the arithmetic.
/// </summary>
internal static class Blocks
{
    /// <summary>C += A B, where A[i, k] stands at i·<c>strides.Row</c> + k·<c>strides.Column</c>, so that it may be a transpose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(
        Span<double> c, ReadOnlySpan<double> a, (int Row, int Column) strides, ReadOnlySpan<double> b, int rows, int inner, int width)
    {
        if (rows == 0 || inner == 0)
        {
            return;
        }

        ref double c0 = ref First(c, rows * width), b0 = ref First(b, inner * width);
        ref double a0 = ref First(a, ((rows - 1) * strides.Row) + ((inner - 1) * strides.Column) + 1);
        nuint w = (nuint)width, down = (nuint)strides.Row, across = (nuint)strides.Column, end = (nuint)inner * w, i = 0;
        for (; i + 4 <= (nuint)rows; i += 4)
        {
            for (nuint j = 0; j < w; j += (nuint)Vector<double>.Count)
            {
                ref double target = ref Unsafe.Add(ref c0, (i * w) + j);
                Vector<double> s0 = Vector.LoadUnsafe(ref target), s1 = Vector.LoadUnsafe(ref target, w);
                Vector<double> s2 = Vector.LoadUnsafe(ref target, 2 * w), s3 = Vector.LoadUnsafe(ref target, 3 * w);
                for (nuint k = j, at = i * down; k < end; k += w, at += across)
                {
                    Vector<double> row = Vector.LoadUnsafe(ref b0, k);
                    s0 = Vector.MultiplyAddEstimate(new(Unsafe.Add(ref a0, at)), row, s0);
                    s1 = Vector.MultiplyAddEstimate(new(Unsafe.Add(ref a0, at + down)), row, s1);
                    s2 = Vector.MultiplyAddEstimate(new(Unsafe.Add(ref a0, at + (2 * down))), row, s2);
                    s3 = Vector.MultiplyAddEstimate(new(Unsafe.Add(ref a0, at + (3 * down))), row, s3);
                }

                s0.StoreUnsafe(ref target);
                s1.StoreUnsafe(ref target, w);
                s2.StoreUnsafe(ref target, 2 * w);
                s3.StoreUnsafe(ref target, 3 * w);
            }
        }

        for (; i < (nuint)rows; i++)
        {
            for (nuint j = 0; j < w; j += (nuint)Vector<double>.Count)
            {
                Vector<double> sum = Vector.LoadUnsafe(ref c0, (i * w) + j);
                for (nuint k = j, at = i * down; k < end; k += w, at += across)
                {
                    sum = Vector.MultiplyAddEstimate(new(Unsafe.Add(ref a0, at)), Vector.LoadUnsafe(ref b0, k), sum);
                }

                sum.StoreUnsafe(ref c0, (i * w) + j);
            }
        }
    }

    /// <summary>row += scale·other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddRow(Span<double> row, double scale, ReadOnlySpan<double> other, int width)
    {
        ref double target = ref First(row, width), source = ref First(other, width);
        for (nuint j = 0; j < (nuint)width; j += (nuint)Vector<double>.Count)
        {
            Vector.MultiplyAddEstimate(new(scale), Vector.LoadUnsafe(ref source, j), Vector.LoadUnsafe(ref target, j))
                .StoreUnsafe(ref target, j);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> row, ReadOnlySpan<double> other, int width)
    {
        ref double a = ref First(row, width), b = ref First(other, width);
        Vector<double> sum = default;
        for (nuint j = 0; j < (nuint)width; j += (nuint)Vector<double>.Count)
        {
            sum = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref a, j), Vector.LoadUnsafe(ref b, j), sum);
        }

        return Vector.Sum(sum);
    }

    /// <summary>The one bounds check of a loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double First(ReadOnlySpan<double> values, int length) => ref MemoryMarshal.GetReference(values[..length]);
}

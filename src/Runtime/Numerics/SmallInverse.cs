using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EpiDsl.Numerics;

/// <summary>
/// The explicit inverse of a small matrix that is applied many times. Substitution with <see cref="Lu"/> is one long chain of
/// dependent operations; a product with the inverse has none, and is several times as fast. Rows are padded to whole hardware vectors.
/// </summary>
internal static class SmallInverse
{
    /// <summary>Gauss–Jordan elimination in place, with partial pivoting. False if the matrix is singular or holds a NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Invert(Span<double> matrix, Span<int> pivots)
    {
        int n = pivots.Length, stride = matrix.Length / n, wide = stride / Vector<double>.Count;
        Span<Vector<double>> rows = MemoryMarshal.Cast<double, Vector<double>>(matrix);
        for (int k = 0; k < n; k++)
        {
            int pivot = pivots[k] = PivotRow(matrix, stride, n, k);
            double inverse = 1 / matrix[(pivot * stride) + k];
            if (!double.IsFinite(inverse))
            {
                return false;
            }

            Span<Vector<double>> top = rows.Slice(k * wide, wide), chosen = rows.Slice(pivot * wide, wide);
            for (int j = 0; j < top.Length; j++)
            {
                (chosen[j], top[j]) = (top[j], inverse * chosen[j]);
            }

            for (int i = 0; i < n; i++)
            {
                double factor = i == k ? 0 : -matrix[(i * stride) + k];
                if (factor != 0)
                {
                    Span<Vector<double>> row = rows.Slice(i * wide, top.Length);
                    for (int j = 0; j < top.Length; j++)
                    {
                        row[j] = Vector.MultiplyAddEstimate(new(factor), top[j], row[j]);
                    }

                    matrix[(i * stride) + k] = factor * inverse;
                }
            }

            matrix[(k * stride) + k] = inverse;
        }

        for (int k = n - 1; k >= 0; k--)
        {
            for (int at = 0; pivots[k] != k && at < matrix.Length; at += stride)
            {
                (matrix[at + k], matrix[at + pivots[k]]) = (matrix[at + pivots[k]], matrix[at + k]);
            }
        }

        return true;
    }

    /// <summary>result = A b, where b is padded with zeros as the rows are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> matrix, ReadOnlySpan<double> b, Span<double> result)
    {
        ReadOnlySpan<Vector<double>> rows = MemoryMarshal.Cast<double, Vector<double>>(matrix), wideB = MemoryMarshal.Cast<double, Vector<double>>(b);
        for (int i = 0; i < result.Length; i++)
        {
            ReadOnlySpan<Vector<double>> row = rows.Slice(i * wideB.Length, wideB.Length);
            Vector<double> sum = default;
            for (int j = 0; j < row.Length; j++)
            {
                sum = Vector.MultiplyAddEstimate(row[j], wideB[j], sum);
            }

            result[i] = Vector.Sum(sum);
        }
    }

    /// <summary>result = Aᵀ b, where the result is padded as the rows are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyTransposed(ReadOnlySpan<double> matrix, ReadOnlySpan<double> b, Span<double> result)
    {
        ReadOnlySpan<Vector<double>> rows = MemoryMarshal.Cast<double, Vector<double>>(matrix);
        Span<Vector<double>> wideResult = MemoryMarshal.Cast<double, Vector<double>>(result);
        for (int j = 0; j < wideResult.Length; j++)
        {
            Vector<double> sum = default;
            for (int i = 0, at = j; i < b.Length; i++, at += wideResult.Length)
            {
                sum = Vector.MultiplyAddEstimate(rows[at], new(b[i]), sum);
            }

            wideResult[j] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PivotRow(ReadOnlySpan<double> matrix, int stride, int n, int column)
    {
        (int pivot, double largest) = (column, 0);
        for (int i = column; i < n; i++)
        {
            if (Math.Abs(matrix[(i * stride) + column]) is var size && size > largest)
            {
                (pivot, largest) = (i, size);
            }
        }

        return pivot;
    }
}

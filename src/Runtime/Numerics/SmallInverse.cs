using System.Numerics;
using System.Runtime.CompilerServices;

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
        int n = pivots.Length, width = matrix.Length / n;
        for (int k = 0; k < n; k++)
        {
            int pivot = k;
            for (int i = k + 1; i < n; i++)
            {
                // The diagonal nearly always serves, and keeping it saves the swaps.
                pivot = 0.1 * Math.Abs(matrix[(i * width) + k]) > Math.Abs(matrix[(pivot * width) + k]) ? i : pivot;
            }

            pivots[k] = pivot;
            for (int j = 0; pivot != k && j < n; j++)
            {
                (matrix[(k * width) + j], matrix[(pivot * width) + j]) = (matrix[(pivot * width) + j], matrix[(k * width) + j]);
            }

            double reciprocal = 1 / matrix[(k * width) + k];
            if (!double.IsFinite(reciprocal))
            {
                return false;
            }

            Eliminate(ref matrix[0], (nuint)n, (nuint)width, (nuint)k, reciprocal);
        }

        for (int k = n - 1; k >= 0; k--)
        {
            for (int i = 0; pivots[k] != k && i < n; i++)
            {
                (matrix[(i * width) + k], matrix[(i * width) + pivots[k]]) = (matrix[(i * width) + pivots[k]], matrix[(i * width) + k]);
            }
        }

        return true;
    }

    /// <summary>Column k gives way to that of the unit matrix, by a mask: a scalar store would stall the next vector load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Eliminate(ref double matrix, nuint n, nuint width, nuint k, double reciprocal)
    {
        nuint lanes = (nuint)Vector<double>.Count, own = k / lanes * lanes;
        Vector<double> mask = Vector.AsVectorDouble(Vector.Equals(Vector<long>.Indices, new((long)(k - own))));
        ref double top = ref Unsafe.Add(ref matrix, k * width);
        for (nuint j = 0; j < width; j += lanes)
        {
            Vector<double> part = Vector.LoadUnsafe(ref top, j);
            ((j == own ? Vector.ConditionalSelect(mask, Vector<double>.One, part) : part) * reciprocal).StoreUnsafe(ref top, j);
        }

        for (nuint i = 0; i < n; i++)
        {
            ref double row = ref Unsafe.Add(ref matrix, i * width);
            double entry = Unsafe.Add(ref row, k);
            if (i == k || entry == 0)
            {
                continue;
            }

            Vector<double> factor = new(-entry);
            Vector.AndNot(Vector.LoadUnsafe(ref row, own), mask).StoreUnsafe(ref row, own);
            for (nuint j = 0; j < width; j += lanes)
            {
                Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref top, j), Vector.LoadUnsafe(ref row, j)).StoreUnsafe(ref row, j);
            }
        }
    }
}

using System.Runtime.CompilerServices;

namespace EpiDsl.Numerics;

/// <summary>
/// LU factorisation with partial pivoting, in place, of a square matrix stored by rows. It is ours because steps and sweeps
/// must not allocate, and MathNet's does.
/// </summary>
internal static class Lu
{
    /// <summary>Factors a matrix of <c>pivots.Length</c> rows. False if it is singular or holds a NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Factor(Span<double> matrix, Span<int> pivots)
    {
        int n = pivots.Length;
        for (int k = 0; k < n; k++)
        {
            int pivot = k;
            for (int i = k + 1; i < n; i++)
            {
                if (Math.Abs(matrix[(i * n) + k]) > Math.Abs(matrix[(pivot * n) + k]))
                {
                    pivot = i;
                }
            }

            pivots[k] = pivot;
            Span<double> top = matrix.Slice(k * n, n);
            for (int j = 0; pivot != k && j < n; j++)
            {
                (top[j], matrix[(pivot * n) + j]) = (matrix[(pivot * n) + j], top[j]);
            }

            // The diagonal keeps the reciprocal, so that solving needs no division.
            top[k] = 1 / top[k];
            if (!double.IsFinite(top[k]))
            {
                return false;
            }

            for (int i = k + 1; i < n; i++)
            {
                Span<double> row = matrix.Slice(i * n, n);
                if ((row[k] *= top[k]) != 0)
                {
                    Vectors.AddScaled(row[(k + 1)..], row[(k + 1)..], -row[k], top[(k + 1)..]);
                }
            }
        }

        return true;
    }

    /// <summary>Replaces <paramref name="b"/> with the solution of A x = b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(ReadOnlySpan<double> factors, ReadOnlySpan<int> pivots, Span<double> b)
    {
        int n = pivots.Length;
        for (int i = 0; i < n; i++)
        {
            (b[i], b[pivots[i]]) = (b[pivots[i]], b[i]);
            b[i] -= Vectors.Dot(factors.Slice(i * n, i), b);
        }

        for (int i = n - 1; i >= 0; i--)
        {
            b[i] = (b[i] - Vectors.Dot(factors.Slice((i * n) + i + 1, n - i - 1), b[(i + 1)..])) * factors[(i * n) + i];
        }
    }

    /// <summary>Replaces <paramref name="b"/> with the solution of Aᵀ x = b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SolveTransposed(ReadOnlySpan<double> factors, ReadOnlySpan<int> pivots, Span<double> b)
    {
        int n = pivots.Length;
        for (int i = 0; i < n; i++)
        {
            b[i] *= factors[(i * n) + i];
            Vectors.AddScaled(b[(i + 1)..n], b[(i + 1)..n], -b[i], factors[((i * n) + i + 1)..]);
        }

        for (int i = n - 1; i >= 0; i--)
        {
            Vectors.AddScaled(b[..i], b[..i], -b[i], factors[(i * n)..]);
        }

        for (int i = n - 1; i >= 0; i--)
        {
            (b[i], b[pivots[i]]) = (b[pivots[i]], b[i]);
        }
    }
}

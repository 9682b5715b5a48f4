using System.Numerics;
using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>The characteristic polynomial, and the determinants that are all positive exactly when its roots are all stable.</summary>
internal static class RouthHurwitz
{
    /// <summary>Beyond this degree the determinants leave the range of doubles, and nobody would read them.</summary>
    public const int HighestDegree = 12;

    /// <summary>1, a1, ..., an of λⁿ + a1 λⁿ⁻¹ + ... + an.</summary>
    public static double[] Polynomial(Complex[] roots)
    {
        var coefficients = new Complex[roots.Length + 1];
        coefficients[0] = 1;
        foreach ((int degree, Complex root) in roots.Index())
        {
            for (int k = degree + 1; k > 0; k--)
            {
                coefficients[k] -= root * coefficients[k - 1];
            }
        }

        return Array.ConvertAll(coefficients, coefficient => coefficient.Real);
    }

    /// <summary>The leading minors of the Hurwitz matrix: a1, a1 a2 − a3, and so on.</summary>
    public static double[] Determinants(double[] polynomial) =>
        [.. Enumerable.Range(1, polynomial.Length - 1)
            .Select(order => Determinant(SquareMatrix.Of(order, (i, j) => polynomial.ElementAtOrDefault((2 * j) - i + 1))))];

    private static double Determinant(SquareMatrix matrix)
    {
        int[] pivots = new int[matrix.Size];

        // The factors' diagonal holds reciprocals.
        return Lu.Factor(matrix.Values, pivots) ? pivots.Index().Aggregate(1.0, (product, pivot) =>
            (pivot.Item == pivot.Index ? product : -product) / matrix[pivot.Index, pivot.Index]) : 0;
    }
}

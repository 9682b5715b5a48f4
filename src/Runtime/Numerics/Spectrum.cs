using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace EpiDsl.Numerics;

/// <summary>Eigenvalues of finite matrices. Each irreducible block is taken alone, which is both quicker and more accurate.</summary>
internal static class Spectrum
{
    /// <summary>All eigenvalues, by descending real part.</summary>
    public static Complex[] Eigenvalues(SquareMatrix matrix) =>
        Sorted(matrix.Blocks().SelectMany(block => OfBlock(matrix.Principal(block))));

    public static Complex[] Sorted(IEnumerable<Complex> values)
    {
        Complex[] sorted = [.. values];
        Array.Sort(sorted, (a, b) => a.Real != b.Real ? b.Real.CompareTo(a.Real) : b.Imaginary.CompareTo(a.Imaginary));
        return sorted;
    }

    /// <summary>The largest real part of an eigenvalue.</summary>
    public static double Abscissa(SquareMatrix matrix) => matrix.Size switch
    {
        0 => double.NegativeInfinity,
        <= 2 => AbscissaOfBlock(matrix),
        _ => matrix.Blocks().Max(block => AbscissaOfBlock(matrix.Principal(block))),
    };

    /// <summary>The largest magnitude of an eigenvalue.</summary>
    public static double Radius(SquareMatrix matrix)
    {
        foreach (double entry in matrix.Values)
        {
            if (entry < 0)
            {
                return Eigenvalues(matrix).Max(value => value.Magnitude);
            }
        }

        return Math.Max(Abscissa(matrix), 0);
    }

    /// <summary>
    /// The direction to which x' = A x tends from a start, where A has no negative entry off its diagonal. Its largest entry is 1.
    /// It is found by inverse iteration with a shift just above the top eigenvalue, which keeps the vector positive.
    /// </summary>
    public static double[] TopVector(SquareMatrix a, double[] start)
    {
        double shift = Abscissa(a) + (1e-9 * Vectors.MaxNorm(a.Values)) + 1e-100;
        LinearSystem? system = SquareMatrix.Of(a.Size, (i, j) => (i == j ? shift : 0) - a[i, j]).Factor();
        double[] vector = [.. start];
        for (int iteration = 0; iteration < 6; iteration++)
        {
            system?.Solve(vector);
            double norm = Vectors.MaxNorm(vector);
            vector = Array.ConvertAll(vector, entry => Math.Abs(entry) / norm);
        }

        return vector;
    }

    private static double AbscissaOfBlock(SquareMatrix a)
    {
        if (a.Size == 1)
        {
            return a[0, 0];
        }

        if (a.Size == 2 && a[0, 1] * a[1, 0] is >= 0 and var coupling)
        {
            // The root of the quadratic, in the form that does not cancel.
            double half = Math.Abs(a[0, 0] - a[1, 1]) / 2;
            return Math.Max(a[0, 0], a[1, 1]) + (coupling == 0 ? 0 : coupling / (half + Math.Sqrt((half * half) + coupling)));
        }

        return PerronRoot(Balanced(a)) ?? OfBlock(a).Max(value => value.Real);
    }

    /// <summary>
    /// The top eigenvalue of an irreducible matrix with no negative entry off its diagonal, by inverse iteration shifted to the upper
    /// Collatz-Wielandt bound (Noda 1971). Null for any other matrix.
    /// </summary>
    private static double? PerronRoot(SquareMatrix a)
    {
        int n = a.Size;
        double[] x = new double[n];
        Array.Fill(x, 1);
        double upper = double.NegativeInfinity, rounding = 1e-15 * Vectors.MaxNorm(a.Values);
        for (int i = 0; i < n; i++)
        {
            upper = Math.Max(upper, Vectors.Dot(a.Row(i), x));
            for (int j = 0; j < n; j++)
            {
                if (i != j && a[i, j] < 0)
                {
                    return null;
                }
            }
        }

        for (int iteration = 0, stalls = 0; iteration < 100; iteration++)
        {
            var shifted = new SquareMatrix(n);
            Vectors.AddScaled(shifted.Values, shifted.Values, -1, a.Values);
            for (int i = 0; i < n; i++)
            {
                shifted[i, i] += upper;
            }

            double[] y = [.. x];
            LinearSystem? system = shifted.Factor();
            system?.Solve(y);
            double least = double.PositiveInfinity, most = 0, norm = Vectors.MaxNorm(y);
            for (int i = 0; i < n; i++)
            {
                (least, most) = (Math.Min(least, x[i] / y[i]), Math.Max(most, x[i] / y[i]));
                x[i] = y[i] / norm;
            }

            // Positivity fails only once the shift has met the root to within rounding.
            if (system is null || !(least > 0))
            {
                return upper;
            }

            upper -= least;
            if (most - least <= rounding || (stalls = least <= rounding ? stalls + 1 : 0) == 3)
            {
                return upper;
            }
        }

        return null;
    }

    private static Complex[] OfBlock(SquareMatrix block)
    {
        int n = block.Size;
        if (n == 1)
        {
            return [block[0, 0]];
        }

        var values = new Complex[n];
        try
        {
            // MathNet reads by columns, and a transpose has the same eigenvalues.
            double[] entries = Balanced(block).Values.ToArray();
            ManagedLinearAlgebraProvider.Instance.EigenDecomp(isSymmetric: false, n, entries, new double[n * n], values, new double[n * n]);
            return values;
        }
        catch (NonConvergenceException)
        {
            throw new SolverException($"The QR iteration for the eigenvalues of a matrix of {n} rows did not converge.");
        }
    }

    /// <summary>A similar matrix whose rows and columns have like norms (Parlett and Reinsch 1969).</summary>
    private static SquareMatrix Balanced(SquareMatrix matrix)
    {
        SquareMatrix a = matrix.Copy();
        bool changed = true;
        for (int sweep = 0; changed && sweep < 50; sweep++)
        {
            changed = false;
            for (int i = 0; i < a.Size; i++)
            {
                double row = 0, column = 0;
                for (int j = 0; j < a.Size; j++)
                {
                    (row, column) = j == i ? (row, column) : (row + Math.Abs(a[i, j]), column + Math.Abs(a[j, i]));
                }

                double factor = row > 0 && column > 0 ? Math.ScaleB(1, (Math.ILogB(row) - Math.ILogB(column)) / 2) : 1;
                changed |= factor != 1;
                for (int j = 0; factor != 1 && j < a.Size; j++)
                {
                    a[i, j] /= factor;
                    a[j, i] *= factor;
                }
            }
        }

        return a;
    }
}

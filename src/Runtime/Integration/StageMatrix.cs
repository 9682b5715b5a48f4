using System.Runtime.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Integration;

/// <summary>The matrix shift·I − J that every stage of a Rosenbrock step solves with.</summary>
internal sealed class StageMatrix(int size)
{
    /// <summary>The most rows: beyond this, one factorisation takes seconds.</summary>
    public const int MostRows = 2000;

    private readonly double[] factors = new double[size * size];
    private readonly int[] pivots = new int[size];

    /// <summary>J by rows, for the caller to fill.</summary>
    public double[] Jacobian { get; } = new double[size * size];

    /// <summary>False if the matrix is singular.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor(double shift)
    {
        for (int i = 0; i < factors.Length; i++)
        {
            // A rate such as sqrt(I) has no finite slope at 0. The error control answers for leaving it out.
            factors[i] = double.IsFinite(Jacobian[i]) ? -Jacobian[i] : 0;
        }

        for (int i = 0; i < factors.Length; i += size + 1)
        {
            factors[i] += shift;
        }

        return Lu.Factor(factors, pivots);
    }

    public void Solve(Span<double> b) => Lu.Solve(factors, pivots, b);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LargestDiagonal()
    {
        double largest = 0;
        for (int i = 0; i < Jacobian.Length; i += size + 1)
        {
            largest = double.MaxNative(largest, Math.Abs(Jacobian[i]));
        }

        return largest;
    }
}

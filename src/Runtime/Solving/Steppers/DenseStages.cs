using System.Runtime.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>Solves a Radau step's systems by factoring the whole Jacobian.</summary>
internal sealed class DenseStages(int size) : IStageSolver
{
    /// <summary>The most rows: at this size the factors take 256 MB, and seconds to compute.</summary>
    public const int MostRows = 2000;

    private readonly StageMatrix matrix = new(size, reach: size - 1);

    public double Cost => CostAt(size);

    public bool IsStrained => false;

    /// <summary>A Jacobian and a factorisation, against the few sparse right-hand sides of an explicit step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double CostAt(double size) => 3 + (size * 0.25) + (size * size * 0.005);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(OdeSystem system, double t, ReadOnlySpan<double> x, in ComplexLanes shift)
    {
        system.Jacobian(t, x, matrix.Jacobian);
        matrix.Factor(shift);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(ComplexLanes[] values)
    {
        matrix.Solve(values);
        return true;
    }

    public double FastestOutflow() => matrix.LargestDiagonal();
}

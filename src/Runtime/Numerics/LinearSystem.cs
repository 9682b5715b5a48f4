namespace EpiDsl.Numerics;

/// <summary>A factored <see cref="SquareMatrix"/>, whose rows were first scaled if there are <paramref name="rowScales"/>.</summary>
internal sealed class LinearSystem(double[] factors, int[] pivots, double[] rowScales)
{
    /// <summary>Replaces <paramref name="b"/> with the solution of A x = b.</summary>
    public void Solve(Span<double> b)
    {
        Scale(b);
        Lu.Solve(factors, pivots, b);
    }

    /// <summary>Replaces <paramref name="b"/> with the solution of Aᵀ x = b.</summary>
    public void SolveTransposed(Span<double> b)
    {
        Lu.SolveTransposed(factors, pivots, b);
        Scale(b);
    }

    private void Scale(Span<double> b)
    {
        for (int i = 0; i < rowScales.Length; i++)
        {
            b[i] *= rowScales[i];
        }
    }
}

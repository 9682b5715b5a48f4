using EpiDsl.Numerics;

namespace EpiDsl.Control.Sweeps;

/// <summary>
/// Anderson acceleration of u ← u + r(u): steps from the combination of the last few iterates whose residual is least (Walker and
/// Ni, SIAM Journal on Numerical Analysis 49, 2011).
/// </summary>
/// <param name="length">The length of an iterate.</param>
internal sealed class Anderson(int length) : IDisposable
{
    private const int Memory = 5;

    private readonly Strips history = new((2 * Memory) + 1, length);
    private readonly double[] gram = new double[Memory * Memory];
    private int count, newest;

    public bool IsEmpty => count == 0;

    private Span<double> Weighted => history[2 * Memory];

    /// <summary>Remembers the move from one iterate and its residual to the next. The metric weighs each entry in the norm.</summary>
    public void Add(
        ReadOnlySpan<double> metric, ReadOnlySpan<double> u, ReadOnlySpan<double> r, ReadOnlySpan<double> nextU, ReadOnlySpan<double> nextR)
    {
        newest = count < Memory ? count++ : (newest + 1) % Memory;
        Vectors.AddScaled(Move(newest), nextU, -1, u);
        Vectors.AddScaled(Change(newest), nextR, -1, r);
        Vectors.Multiply(Weighted, metric, Change(newest));
        for (int j = 0; j < count; j++)
        {
            gram[(newest * Memory) + j] = gram[(j * Memory) + newest] = Vectors.Dot(Weighted, Change(j));
        }
    }

    /// <summary>The next iterate. False if the remembered moves do not determine one.</summary>
    public bool Extrapolate(ReadOnlySpan<double> metric, ReadOnlySpan<double> u, ReadOnlySpan<double> r, Span<double> next)
    {
        Span<double> matrix = stackalloc double[count * count], γ = stackalloc double[count];
        Span<int> pivots = stackalloc int[count];
        Vectors.Multiply(Weighted, metric, r);
        for (int i = 0; i < count; i++)
        {
            gram.AsSpan(i * Memory, count).CopyTo(matrix[(i * count)..]);
            matrix[(i * count) + i] *= 1 + 1e-8;
            γ[i] = Vectors.Dot(Weighted, Change(i));
        }

        if (!Lu.Factor(matrix, pivots))
        {
            return false;
        }

        Lu.Solve(matrix, pivots, γ);
        Vectors.AddScaled(next, u, 1, r);
        for (int i = 0; i < count; i++)
        {
            Vectors.AddScaled(next, next, -γ[i], Move(i));
            Vectors.AddScaled(next, next, -γ[i], Change(i));
        }

        return true;
    }

    public void Dispose() => history.Dispose();

    private Span<double> Move(int i) => history[2 * i];

    private Span<double> Change(int i) => history[(2 * i) + 1];
}

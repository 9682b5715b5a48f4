using System.Buffers;
using System.Runtime.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Control.Sweeps;

/// <summary>
/// Anderson acceleration of u ← u + β r(u): steps from the combination of the last few iterates whose residual is least (Walker and
/// Ni, SIAM Journal on Numerical Analysis 49, 2011).
/// </summary>
/// <param name="metric">The weight of each entry in the norm.</param>
internal sealed class Anderson(double[] metric) : IDisposable
{
    private static readonly int Memory = Knob.I("MEM", 5);

    private readonly int length = metric.Length;
    private readonly double[] history = ArrayPool<double>.Shared.Rent(((2 * Memory) + 1) * metric.Length);
    private readonly double[] gram = new double[Memory * Memory];
    private int count, newest;

    public bool IsEmpty => count == 0;

    private Span<double> Weighted => history.AsSpan(2 * Memory * length, length);

    public void Forget() => (count, newest) = (0, 0);

    /// <summary>Remembers the move from one iterate and its residual to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> u, ReadOnlySpan<double> r, ReadOnlySpan<double> nextU, ReadOnlySpan<double> nextR)
    {
        newest = count < Memory ? count++ : (newest + 1) % Memory;
        Vectors.AddScaled(Move(newest), nextU, -1, u);
        Vectors.AddScaled(Change(newest), nextR, -1, r);
        Lanes.Multiply(Weighted, metric, Change(newest));
        for (int j = 0; j < count; j++)
        {
            gram[(newest * Memory) + j] = gram[(j * Memory) + newest] = Vectors.Dot(Weighted, Change(j));
        }
    }

    /// <summary>The next iterate. False if the remembered moves do not determine one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Extrapolate(ReadOnlySpan<double> u, ReadOnlySpan<double> r, double β, Span<double> next)
    {
        Span<double> matrix = stackalloc double[count * count], γ = stackalloc double[count];
        Span<int> pivots = stackalloc int[count];
        Lanes.Multiply(Weighted, metric, r);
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
        Vectors.AddScaled(next, u, β, r);
        for (int i = 0; i < count; i++)
        {
            Vectors.AddScaled(next, next, -γ[i], Move(i));
            Vectors.AddScaled(next, next, -β * γ[i], Change(i));
        }

        return true;
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(history);

    private Span<double> Move(int i) => history.AsSpan(2 * i * length, length);

    private Span<double> Change(int i) => history.AsSpan(((2 * i) + 1) * length, length);
}

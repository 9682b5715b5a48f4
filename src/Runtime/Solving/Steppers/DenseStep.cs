using System.Numerics;
using System.Runtime.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>
/// The solution over one step, in the form that every method shares: with θ from 0 to 1,
/// x(θ) = (1 − θ) x₀ + θ (x₁ + (1 − θ)(d₁ + θ (d₂ + θ (d₃ + θ d₄)))).
/// </summary>
internal readonly ref struct DenseStep
{
    /// <summary>x₀, x₁, and d₁ to d₄.</summary>
    public const int RowCount = 6;

    public DenseStep(double start, double end, ReadOnlySpan<double> rows, int size)
    {
        (Start, End, Size) = (start, end, size);
        Rows = rows;
    }

    public double Start { get; }

    public double End { get; }

    public int Size { get; }

    /// <summary>The coefficients in rows of equal length, which may exceed <see cref="Size"/>.</summary>
    public ReadOnlySpan<double> Rows { get; }

    /// <summary>The state at the start, after any jump there.</summary>
    public ReadOnlySpan<double> First => Rows[..Size];

    /// <summary>The state at the end, before any jump there.</summary>
    public ReadOnlySpan<double> Last => Rows.Slice(Rows.Length / RowCount, Size);

    /// <summary>Writes as many leading components as <paramref name="x"/> holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void At(double t, Span<double> x)
    {
        (double θ, int n, int i) = (Fraction(t), Rows.Length / RowCount, 0);
        for (; θ < 1 && i + Vector<double>.Count <= x.Length; i += Vector<double>.Count)
        {
            Vector<double> first =
                new(Rows[i..]), high = new Vector<double>(Rows[((4 * n) + i)..]) + (θ * new Vector<double>(Rows[((5 * n) + i)..]));
            Vector<double> bend =
                new Vector<double>(Rows[((2 * n) + i)..]) + (θ * (new Vector<double>(Rows[((3 * n) + i)..]) + (θ * high)));
            (first + (θ * (new Vector<double>(Rows[(n + i)..]) - first + ((1 - θ) * bend)))).CopyTo(x[i..]);
        }

        for (; i < x.Length; i++)
        {
            x[i] = Interpolate(θ, i);
        }
    }

    public double At(double t, int component) => Interpolate(Fraction(t), component);

    /// <summary>A bound on how far a component strays from the straight line between its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sag(int i)
    {
        int n = Rows.Length / RowCount;
        return 0.25 * (Math.Abs(Rows[(2 * n) + i]) + Math.Abs(Rows[(3 * n) + i])
            + Math.Abs(Rows[(4 * n) + i]) + Math.Abs(Rows[(5 * n) + i]));
    }

    private double Fraction(double t) => t >= End ? 1 : (t - Start) / (End - Start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Interpolate(double θ, int i)
    {
        int n = Rows.Length / RowCount;
        double bend = Rows[(2 * n) + i] + (θ * (Rows[(3 * n) + i] + (θ * (Rows[(4 * n) + i] + (θ * Rows[(5 * n) + i])))));

        // Written from x₀, so that a constant stays exactly constant.
        return θ == 1 ? Rows[n + i] : Rows[i] + (θ * (Rows[n + i] - Rows[i] + ((1 - θ) * bend)));
    }
}

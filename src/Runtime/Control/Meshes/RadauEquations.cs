using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Control;

/// <summary>One interval of Radau collocation.</summary>
/// <param name="length">Its length h.</param>
/// <param name="times">The time of each stage.</param>
/// <param name="controls">The controls of each stage.</param>
/// <param name="points">The state at its start, and at each stage.</param>
internal readonly ref struct RadauInterval(double length, ReadOnlySpan<double> times, ReadOnlySpan<double> controls, Span<double> points)
{
    public double Length { get; } = length;

    public ReadOnlySpan<double> Times { get; } = times;

    public ReadOnlySpan<double> Controls { get; } = controls;

    public Span<double> Points { get; } = points;
}

/// <summary>
/// Newton's iteration for the equations X_i = x + h Σ a_ij f(X_j) of an interval, and for their adjoint. One inverse serves both, and
/// later solves too for as long as the iteration contracts quickly. One thread uses one instance.
/// </summary>
internal sealed class RadauEquations(Kernels kernels)
{
    private const int Stages = RadauPoints.Last;
    private const int MostIterations = 25;
    private const double SlowestContraction = 0.05;

    /// <summary>A state counts as at least this share of its scale.</summary>
    private const double LeastShare = 1e-5;

    private readonly int n = kernels.StateCount, m = kernels.ControlCount, width = Vectors.Padded(Stages * kernels.StateCount);
    private readonly double[] jacobian = new double[kernels.StateCount * kernels.StateCount];
    private readonly double[] residual = new double[Vectors.Padded(Stages * kernels.StateCount)];
    private readonly double[] correction = new double[Vectors.Padded(Stages * kernels.StateCount)];
    private readonly int[] pivots = new int[Stages * kernels.StateCount];

    /// <summary>The padded length of a row of an inverse.</summary>
    public int Width => width;

    public int InverseSize => Stages * n * width;

    /// <summary>The relative error that may be left.</summary>
    public double Tolerance { get; set; } = 1e-12;

    /// <summary>The size of each state; null to measure each against them all.</summary>
    public double[]? Scales { get; init; }

    /// <summary>Whether the last solve needed a new inverse.</summary>
    public bool HasInverted { get; private set; }

    /// <summary>The transposed inverse of the equations' Jacobian, I − h a ⊗ ∂f/∂x. False if that is singular.</summary>
    public bool Invert(in RadauInterval at, Span<double> inverse)
    {
        ReadOnlySpan<double> a = RadauPoints.Butcher;
        for (int j = 0; j < Stages; j++)
        {
            kernels.Jacobian(at.Times[j], at.Points.Slice((j + 1) * n, n), at.Controls.Slice(j * m, m), jacobian);
            (double a0, double a1, double a2) = (-at.Length * a[j], -at.Length * a[Stages + j], -at.Length * a[(2 * Stages) + j]);
            for (int column = 0; column < n; column++)
            {
                Span<double> row = inverse.Slice(((j * n) + column) * width, width);
                Vectors.Store(default, row[^System.Numerics.Vector<double>.Count..]);
                for (int i = 0; i < n; i++)
                {
                    // A root of an empty compartment has no finite slope, and nothing moves along it.
                    double entry = double.IsFinite(jacobian[(i * n) + column]) ? jacobian[(i * n) + column] : 0;
                    (row[i], row[n + i], row[(2 * n) + i]) = (a0 * entry, a1 * entry, a2 * entry);
                }

                row[(j * n) + column] += 1;
            }
        }

        return SmallInverse.Invert(inverse, pivots);
    }

    /// <summary>Corrects the stages from the values that are there. False if it finds no solution.</summary>
    /// <param name="at">The interval.</param>
    /// <param name="known">An earlier result of <see cref="Invert"/>, or nothing.</param>
    /// <param name="fresh">Receives a new one where that is needed.</param>
    /// <param name="costates">To solve the adjoint in place of the states: the costates at the stages, and then at the next node.</param>
    public bool Solve(in RadauInterval at, ReadOnlySpan<double> known, Span<double> fresh, Span<double> costates = default)
    {
        (double previous, HasInverted) = (double.PositiveInfinity, false);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            bool isFresh = known.IsEmpty;
            HasInverted |= isFresh;
            if (isFresh && !Invert(at, fresh))
            {
                return false;
            }

            known = isFresh ? fresh : known;
            double size = costates.IsEmpty ? CorrectStates(at, known) : CorrectCostates(at, known, costates), rate = size / previous;

            // The adjoint is linear; and a fresh inverse that gains no more has met the rounding error.
            bool isExact = isFresh && (!costates.IsEmpty || (rate > 0.5 && size < 1e-8));
            if (!double.IsFinite(size) || isExact || size * (iteration == 0 ? 1 : Math.Min(rate, 1)) <= Tolerance)
            {
                return double.IsFinite(size);
            }

            previous = size;
            known = rate > SlowestContraction ? default : known;
        }

        return false;
    }

    private double CorrectStates(in RadauInterval at, ReadOnlySpan<double> inverse)
    {
        Span<double> x = at.Points, r = residual;
        for (int j = 0; j < Stages; j++)
        {
            kernels.Rhs(at.Times[j], x.Slice((j + 1) * n, n), at.Controls.Slice(j * m, m), r.Slice(j * n, n));
        }

        ReadOnlySpan<double> a = RadauPoints.Butcher;
        for (int i = 0; i < n; i++)
        {
            double f0 = at.Length * r[i], f1 = at.Length * r[n + i], f2 = at.Length * r[(2 * n) + i];
            r[i] = x[i] - x[n + i] + (a[0] * f0) + (a[1] * f1) + (a[2] * f2);
            r[n + i] = x[i] - x[(2 * n) + i] + (a[3] * f0) + (a[4] * f1) + (a[5] * f2);
            r[(2 * n) + i] = x[i] - x[(3 * n) + i] + (a[6] * f0) + (a[7] * f1) + (a[8] * f2);
        }

        Array.Clear(correction);
        Blocks.AddProduct(correction, r, (0, 1), inverse, 1, Stages * n, width);
        return Apply(x[n..], Scales);
    }

    /// <summary>With μ_i = b_i Λ_i, the adjoint is Σ_j W_ji μ_j = h b_i ∂H/∂x(X_i, Λ_i), plus λ at the last stage.</summary>
    private double CorrectCostates(in RadauInterval at, ReadOnlySpan<double> inverse, Span<double> Λ)
    {
        ReadOnlySpan<double> λ = Λ[(Stages * n)..], a = RadauPoints.Butcher, w = RadauPoints.InverseButcher, b = RadauPoints.Weight[1..];
        for (int j = 0; j < Stages; j++)
        {
            Span<double> r = residual.AsSpan(j * n, n);
            kernels.Costate(at.Times[j], at.Points.Slice((j + 1) * n, n), at.Controls.Slice(j * m, m), Λ.Slice(j * n, n), r);
            double hb = at.Length * b[j], w0 = w[j] * b[0], w1 = w[Stages + j] * b[1], w2 = w[(2 * Stages) + j] * b[2];
            for (int i = 0; i < r.Length; i++)
            {
                r[i] = -(hb * r[i]) - (w0 * (Λ[i] - λ[i])) - (w1 * (Λ[n + i] - λ[i])) - (w2 * (Λ[(2 * n) + i] - λ[i]));
            }
        }

        for (int i = 0; i < n; i++)
        {
            double ν0 = Blocks.Dot(inverse[(i * width)..], residual, width), ν1 = Blocks.Dot(inverse[((n + i) * width)..], residual, width);
            double ν2 = Blocks.Dot(inverse[(((2 * n) + i) * width)..], residual, width);
            correction[i] = (a[0] / b[0] * ν0) + (a[3] / b[0] * ν1) + (a[6] / b[0] * ν2);
            correction[n + i] = (a[1] / b[1] * ν0) + (a[4] / b[1] * ν1) + (a[7] / b[1] * ν2);
            correction[(2 * n) + i] = (a[2] / b[2] * ν0) + (a[5] / b[2] * ν1) + (a[8] / b[2] * ν2);
        }

        return Apply(Λ, scales: null);
    }

    /// <summary>Adds the correction to the stages, and returns its relative size.</summary>
    private double Apply(Span<double> stages, double[]? scales)
    {
        (double all, double size) = (1e-290, 0);
        for (int i = 0; scales is null && i < n; i++)
        {
            all += Math.Abs(stages[i] + correction[i]);
        }

        for (int i = 0; i < n; i++)
        {
            double d0 = correction[i], d1 = correction[n + i], d2 = correction[(2 * n) + i];
            double values = Math.Abs(stages[i] += d0) + Math.Abs(stages[n + i] += d1) + Math.Abs(stages[(2 * n) + i] += d2);
            size += (Math.Abs(d0) + Math.Abs(d1) + Math.Abs(d2)) / (values + (LeastShare * (scales is null ? all : scales[i])));
        }

        return size / n;
    }
}

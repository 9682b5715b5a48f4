using System.Runtime.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>
/// x' = f(x) + D x″ on a row of cells with no flux at the ends. Steps are those of the L-stable method ROS2 with its matrix factored into
/// reaction and diffusion (Verwer, Spee, Blom and Hundsdorfer 1999), so stiff rates cost no more than others and work is linear in the
/// cells.
/// </summary>
internal sealed class ReactionDiffusion
{
    private const double Gamma = 1 - 0.7071067811865476;
    private const double Tolerance = 0.02;

    private readonly VectorField field;
    private readonly int n;
    private readonly int cells;
    private readonly double[] coupling;
    private readonly double[] drift;
    private readonly double[] factors;
    private readonly int[] pivots;
    private readonly double[] first;
    private readonly double[] second;
    private readonly double[] sweep;
    private double[] next;

    /// <param name="field">The rates in each cell.</param>
    /// <param name="background">The state in which every cell starts, and which is made to stand exactly still.</param>
    /// <param name="cells">How many cells there are.</param>
    /// <param name="width">The width of one.</param>
    public ReactionDiffusion(VectorField field, double[] background, int cells, double width)
    {
        (this.field, n, this.cells, drift) = (field, field.Size, cells, field.Rates(background));
        coupling = Array.ConvertAll(field.Kernels.Diffusion.ToArray(), diffusion => diffusion / (width * width));
        State = [.. Enumerable.Repeat(background, cells).SelectMany(cell => cell)];
        (factors, pivots, sweep) = (new double[cells * n * n], new int[cells * n], new double[cells]);
        (first, second, next) = (new double[cells * n], new double[cells * n], new double[cells * n]);
    }

    /// <summary>Cell by cell.</summary>
    public double[] State { get; private set; }

    /// <summary>Takes a step if its error, which is returned, is at most 1.</summary>
    public double TryStep(double h)
    {
        if (!Factor(Gamma * h))
        {
            return double.PositiveInfinity;
        }

        Rates(State, first);
        Solve(first, Gamma * h);
        Vectors.AddScaled(next, State, h, first);
        Rates(next, second);
        Vectors.AddScaled(second, second, -2, first);
        Solve(second, Gamma * h);

        // The step is x + h (3 k1 + k2)/2, and the first stage alone is a solution of first order.
        Vectors.AddScaled(second, second, 1, first);
        Vectors.AddScaled(next, next, h / 2, second);
        double error = Error(h / 2);
        (State, next) = error <= 1 ? (next, State) : (State, next);
        return error;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rates(double[] x, double[] rates)
    {
        for (int cell = 0, at = 0; cell < cells; cell++, at += n)
        {
            field.Rates(x.AsSpan(at, n), rates.AsSpan(at, n));
            int left = cell == 0 ? at : at - n, right = cell == cells - 1 ? at : at + n;
            for (int i = 0; i < n; i++)
            {
                rates[at + i] += (coupling[i] * (x[left + i] - x[at + i] + (x[right + i] - x[at + i]))) - drift[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Factor(double scale)
    {
        for (int cell = 0; cell < cells; cell++)
        {
            Span<double> matrix = factors.AsSpan(cell * n * n, n * n);
            field.Jacobian(State.AsSpan(cell * n, n), matrix);
            for (int i = 0; i < matrix.Length; i++)
            {
                matrix[i] = double.IsFinite(matrix[i]) ? -scale * matrix[i] : 0;
            }

            for (int i = 0; i < matrix.Length; i += n + 1)
            {
                matrix[i] += 1;
            }

            if (!Lu.Factor(matrix, pivots.AsSpan(cell * n, n)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Solves with (I − scale·J)(I − scale·D∂²).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(double[] b, double scale)
    {
        for (int cell = 0; cell < cells; cell++)
        {
            Lu.Solve(factors.AsSpan(cell * n * n, n * n), pivots.AsSpan(cell * n, n), b.AsSpan(cell * n, n));
        }

        for (int i = 0; i < n; i++)
        {
            if (coupling[i] > 0)
            {
                Diffuse(b.AsSpan(i), scale * coupling[i]);
            }
        }
    }

    /// <summary>The Thomas algorithm for one compartment, whose values stand n apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Diffuse(Span<double> b, double r)
    {
        double carried = 0, ratio = 1;
        for (int cell = 0; cell < cells; cell++)
        {
            double reciprocal = 1 / (1 + (r * (cell == cells - 1 ? 1 : 2)) - (r * ratio));
            ratio = sweep[cell] = r * reciprocal;
            carried = (b[cell * n] + (r * carried)) * reciprocal;

            // Denormal numbers are slow, and a tail this thin has no say in the speed.
            carried = b[cell * n] = Math.Abs(carried) < 1e-150 ? 0 : carried;
        }

        for (int cell = cells - 2; cell >= 0; cell--)
        {
            b[cell * n] += sweep[cell] * b[(cell + 1) * n];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Error(double scale)
    {
        double error = 0, floor = 1e-12 * Vectors.MaxNorm(next);
        for (int i = 0; i < n; i++)
        {
            double peak = floor;
            for (int at = i; at < next.Length; at += n)
            {
                peak = double.MaxNative(peak, Math.Abs(next[at]));
            }

            for (int at = i; at < next.Length; at += n)
            {
                error = Math.Max(error, Math.Abs(second[at]) / (Math.Abs(next[at]) + (0.1 * peak)));
            }
        }

        return error * scale / Tolerance;
    }
}

using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Control.Direct;

/// <summary>Solves the collocation equations X_i = x + h Σ a_ij f(X_j), one interval at a time, and evaluates the functionals.</summary>
internal sealed class Collocation(Formulation formulation)
{
    private const int Stages = RadauPoints.Last;
    private const int MostIterations = 25;

    private readonly Kernels kernels = formulation.Kernels;
    private readonly int n = formulation.States;
    private readonly int width = Vectors.Padded(Stages * formulation.States);
    private readonly double[] u = formulation.NewControls();
    private readonly double[] jacobian = new double[formulation.States * formulation.States];
    private readonly double[] slopes = new double[Stages * formulation.States];
    private readonly double[] residual = new double[Stages * formulation.States];
    private readonly double[] correction = new double[Vectors.Padded(Stages * formulation.States)];
    private readonly double[] freshInverse = new double[Stages * formulation.States * Vectors.Padded(Stages * formulation.States)];
    private readonly double[] functionals = new double[formulation.Kernels.FunctionalCount];
    private readonly int[] pivots = new int[Stages * formulation.States];

    /// <summary>The padded row length of <see cref="Invert"/>'s result.</summary>
    public int Width => width;

    /// <summary>The relative error that may be left in a state.</summary>
    public double Tolerance { get; set; } = 1e-12;

    /// <summary>
    /// Solves every interval, from the states of an earlier trajectory if there is one. Returns the first that fails, or −1.
    /// </summary>
    public int Simulate(Trajectory trajectory, Trajectory? earlier)
    {
        for (int k = 0; k < trajectory.Transcription.Intervals; k++)
        {
            Begin(trajectory, k);
            if (!(earlier is not null && SolveFrom(earlier, trajectory, k)) && !SolveFrom(null, trajectory, k))
            {
                return k;
            }
        }

        return Finish(trajectory) ? -1 : trajectory.Transcription.Intervals - 1;
    }

    /// <summary>Sets an interval's end time from its shifts, and its first point from the interval before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(Trajectory trajectory, int k)
    {
        Transcription transcription = trajectory.Transcription;
        ReadOnlySpan<double> weights = transcription.Moving.Weights(k + 1);
        double end = transcription.Nodes[k + 1].Time;
        for (int slot = 0; slot < weights.Length; slot++)
        {
            end += weights[slot] * trajectory.Inputs[(k * transcription.Inputs) + slot];
        }

        trajectory.Times[k + 1] = end;
        trajectory.Arriving(k).CopyTo(trajectory.Point(k, 0));
        if (transcription.Nodes[k].Pulses is { } pulses)
        {
            PulseMap.Apply(kernels, pulses, trajectory.Times[k], trajectory.Point(k, 0));
        }
    }

    /// <summary>
    /// Corrects the points of an interval by Newton's method, with the given <see cref="Invert"/> for as long as that serves.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(Trajectory trajectory, int k, ReadOnlySpan<double> inverse)
    {
        double previous = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            bool fresh = inverse.IsEmpty;
            if (fresh && !Invert(trajectory, k, freshInverse))
            {
                return false;
            }

            inverse = fresh ? freshInverse : inverse;
            double size = Correct(trajectory, k, inverse), rate = size / previous;
            if (size * (iteration == 0 ? 1 : Math.Min(rate, 1)) <= Tolerance || (fresh && rate > 0.5 && size < 1e-8))
            {
                return Accumulate(trajectory, k);
            }

            if (!double.IsFinite(size))
            {
                return false;
            }

            previous = size;
            inverse = rate > 0.05 ? default : inverse;
        }

        return false;
    }

    /// <summary>Adds the final parts of the functionals. False if one is not finite.</summary>
    public bool Finish(Trajectory trajectory)
    {
        int last = trajectory.Transcription.Intervals;
        Span<double> integrals = trajectory.IntegralsAt(last), totals = trajectory.Excess.AsSpan(trajectory.Transcription.FirstTotal);
        kernels.Final(trajectory.End, trajectory.Arriving(last), functionals);
        trajectory.Objective = integrals[0] + functionals[0];
        for (int r = 0; r < totals.Length; r++)
        {
            totals[r] = formulation.Totals[r].Excess(integrals[1 + r] + functionals[formulation.Totals[r].Functional]);
        }

        return double.IsFinite(trajectory.Objective) && Vectors.FirstNotFinite(totals) < 0;
    }

    /// <summary>The transposed inverse of the equations' Jacobian, I − h a ⊗ ∂f/∂x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Invert(Trajectory trajectory, int k, Span<double> inverse)
    {
        double h = trajectory.Length(k);
        for (int j = 0; j < Stages; j++)
        {
            double share = RadauPoints.Share[j + 1];
            trajectory.Controls(k, share, u);
            kernels.Jacobian(trajectory.Time(k, share), trajectory.Point(k, j + 1), u, jacobian);
            double a0 = -h * RadauPoints.Butcher[j], a1 = -h * RadauPoints.Butcher[Stages + j], a2 =
                -h * RadauPoints.Butcher[(2 * Stages) + j];
            for (int column = 0; column < n; column++)
            {
                Span<double> row = inverse.Slice(((j * n) + column) * width, width);
                for (int i = 0; i < n; i++)
                {
                    // A root of an empty compartment has no finite slope, and nothing moves along it.
                    double entry = jacobian[(i * n) + column];
                    entry = double.IsFinite(entry) ? entry : 0;
                    (row[i], row[n + i], row[(2 * n) + i]) = (a0 * entry, a1 * entry, a2 * entry);
                }

                row[(j * n) + column] += 1;
                for (int i = Stages * n; i < row.Length; i++)
                {
                    row[i] = 0;
                }
            }
        }

        return SmallInverse.Invert(inverse, pivots);
    }

    public bool SolveFrom(Trajectory? earlier, Trajectory trajectory, int k)
    {
        for (int j = 1; j < RadauPoints.Count; j++)
        {
            trajectory.Point(k, 0).CopyTo(trajectory.Point(k, j));
            earlier?.State(trajectory.Time(k, RadauPoints.Share[j]), trajectory.Point(k, j));
        }

        return Solve(trajectory, k, default);
    }

    /// <summary>One Newton step. Returns its relative size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Correct(Trajectory trajectory, int k, ReadOnlySpan<double> inverse)
    {
        for (int j = 0; j < Stages; j++)
        {
            double share = RadauPoints.Share[j + 1];
            trajectory.Controls(k, share, u);
            kernels.Rhs(trajectory.Time(k, share), trajectory.Point(k, j + 1), u, slopes.AsSpan(j * n, n));
        }

        Span<double> x = trajectory.Points.AsSpan(k * RadauPoints.Count * n, RadauPoints.Count * n);
        ReadOnlySpan<double> a = RadauPoints.Butcher;
        double h = trajectory.Length(k), size = 0;
        for (int i = 0; i < n; i++)
        {
            double f0 = h * slopes[i], f1 = h * slopes[n + i], f2 = h * slopes[(2 * n) + i];
            residual[i] = x[i] - x[n + i] + (a[0] * f0) + (a[1] * f1) + (a[2] * f2);
            residual[n + i] = x[i] - x[(2 * n) + i] + (a[3] * f0) + (a[4] * f1) + (a[5] * f2);
            residual[(2 * n) + i] = x[i] - x[(3 * n) + i] + (a[6] * f0) + (a[7] * f1) + (a[8] * f2);
        }

        Array.Clear(correction);
        Blocks.AddProduct(correction, residual, (0, 1), inverse, 1, residual.Length, width);
        for (int i = 0; i < n; i++)
        {
            double d0 = correction[i], d1 = correction[n + i], d2 = correction[(2 * n) + i];
            x[n + i] += d0;
            x[(2 * n) + i] += d1;
            x[(3 * n) + i] += d2;
            size += (Math.Abs(d0) + Math.Abs(d1) + Math.Abs(d2))
                / (Math.Abs(x[i]) + Math.Abs(x[(3 * n) + i]) + (1e-5 * formulation.StateScale[i]));
        }

        return size / n;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Accumulate(Trajectory trajectory, int k)
    {
        Limit[] paths = formulation.Paths, totals = formulation.Totals;
        Span<double> integrals = trajectory.IntegralsAt(k + 1);
        trajectory.IntegralsAt(k).CopyTo(integrals);
        double check = 0;
        for (int j = paths.Length > 0 ? 0 : 1; j < RadauPoints.Count; j++)
        {
            double share = RadauPoints.Share[j], weight = trajectory.Length(k) * RadauPoints.Weight[j];
            trajectory.Controls(k, share, u);
            kernels.Running(trajectory.Time(k, share), trajectory.Point(k, j), u, functionals);
            for (int r = 0; j > 0 && r < integrals.Length; r++)
            {
                check += integrals[r] += weight * functionals[r == 0 ? 0 : totals[r - 1].Functional];
            }

            for (int p = 0; p < paths.Length; p++)
            {
                check += trajectory.Excess[(((k * RadauPoints.Count) + j) * paths.Length) + p] = paths[p].Excess(
                    functionals[paths[p].Functional]);
            }
        }

        Bezier.FromPoints(trajectory.Excess.AsSpan(k * RadauPoints.Count * paths.Length), paths.Length);
        return double.IsFinite(check);
    }
}

using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Control.Direct;
using EpiDsl.Integration;
using EpiDsl.Numerics;

namespace EpiDsl.Control.Sweeps;

/// <summary>
/// The three-stage Radau IIA method, L-stable and of order 5 (Hairer and Wanner, Solving Ordinary Differential Equations II, IV.5).
/// With W the inverse of its matrix, a step solves Σj Wij (Xj − x) = h f(Xi), and its adjoint solves the transposed system. So
/// one factorisation serves both directions, and later sweeps too for as long as Newton's iteration contracts quickly.
/// </summary>
internal sealed class RadauScheme(Kernels kernels) : Scheme(kernels, RadauIIA)
{
    private const int MostIterations = 12;
    private const double SlowestContraction = 0.1;

    private static readonly double Root6 = Math.Sqrt(6);
    private static readonly Tableau RadauIIA = CreateTableau();

    private static readonly double[] W =
    [
        2 + (Root6 / 2), -1.2 + (29 * Root6 / 30), 0.4 - (4 * Root6 / 15),
        -1.2 - (29 * Root6 / 30), 2 - (Root6 / 2), 0.4 + (4 * Root6 / 15),
        -1 + (8 * Root6 / 3), -1 - (8 * Root6 / 3), 5,
    ];

    private readonly int n = kernels.StateCount;
    private readonly double[] change = new double[3 * kernels.StateCount];
    private readonly double[] running = new double[kernels.FunctionalCount];
    private readonly StageMatrices matrices = new(kernels, W);

    public override bool IsImplicit => true;

    /// <summary>Whether a model is small enough for the dense matrices of a step.</summary>
    public static bool Fits(Kernels kernels) => 3 * kernels.StateCount <= DenseStages.MostRows;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Forward(Trajectory trajectory, int from, int to)
    {
        for (int k = from; k < to; k++)
        {
            Span<double> stages = trajectory.States.Stages(k);
            if (!Solve(trajectory, k, adjoint: false) && !SolveAfresh(trajectory, k, adjoint: false))
            {
                return false;
            }

            stages[(2 * n)..].CopyTo(trajectory.States.Node(k + 1));
            trajectory.Costs[k] = 0;
            for (int i = 0, point = 3 * k; i < 3; i++, point++)
            {
                Kernels.Running(trajectory.Times[point], stages.Slice(i * n, n), trajectory.ControlsAt(point), running);
                trajectory.Costs[k] += trajectory.Width(k) * Tableau.Weights[i] * running[0];
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Backward(Trajectory trajectory, int from, int to)
    {
        for (int k = to - 1; k >= from; k--)
        {
            Span<double> stages = trajectory.Costates.Stages(k), first = trajectory.Costates.Node(k);
            if (!Solve(trajectory, k, adjoint: true) && !SolveAfresh(trajectory, k, adjoint: true))
            {
                stages.Fill(double.NaN);
            }

            first.Clear();
            for (int i = 0, point = 3 * k; i < 3; i++, point++)
            {
                Vectors.AddScaled(first, first, Tableau.Costates[i + 1].A, stages.Slice(i * n, n));
                trajectory.UpdateCoefficients(point);
            }
        }
    }

    private static Tableau CreateTableau()
    {
        double a = RadauPoints.Share[1], b = RadauPoints.Share[2];
        Cubic[] stages = [Cubic.Lagrange(a, b, 1), Cubic.Lagrange(b, a, 1), Cubic.Lagrange(1, a, b)];
        Cubic[] states =
            [Cubic.Lagrange(0, a, b, 1), Cubic.Lagrange(a, 0, b, 1), Cubic.Lagrange(b, 0, a, 1), default, Cubic.Lagrange(1, 0, a, b)];

        // The parabola through the stage costates is most accurate at the mirrored nodes; a cubic joins these to the last node.
        Cubic end = Cubic.Lagrange(1, 0, 1 - b, 1 - a);
        Cubic[] costates = [default, stages[0], stages[1], stages[2] + (-1 * end), end];
        (int, double)[] roughness = [(0, -1), (1, stages[0].A), (2, stages[1].A), (3, stages[2].A)];
        return new("Radau IIA", 5, [a, b, 1], [.. RadauPoints.Weight[1..]], states, costates, stages, roughness);
    }

    private bool SolveAfresh(Trajectory trajectory, int k, bool adjoint)
    {
        StageValues values = adjoint ? trajectory.Costates : trajectory.States;
        for (int i = 0; i < 3; i++)
        {
            values.Node(adjoint ? k + 1 : k).CopyTo(values.Stages(k)[(i * n)..]);
        }

        return matrices.Factor(trajectory, k) && Solve(trajectory, k, adjoint);
    }

    /// <summary>Newton's iteration for a step's stage states or costates, from the values that are there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Solve(Trajectory trajectory, int k, bool adjoint)
    {
        Span<double> stages = (adjoint ? trajectory.Costates : trajectory.States).Stages(k);
        bool stale = !matrices.Holds(trajectory, k);
        double previous = double.NaN;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            if (stale && !matrices.Factor(trajectory, k))
            {
                return false;
            }

            if (adjoint)
            {
                CostateChange(trajectory, k);
            }
            else
            {
                StateChange(trajectory, k);
            }

            double size = Apply(stages), contraction = iteration == 0 ? 0.5 : size / previous;
            if (!double.IsFinite(size) || size == 0 || size * contraction <= Precision * (1 - contraction) || (stale && adjoint))
            {
                return double.IsFinite(size);
            }

            (previous, stale) = (size, iteration > 0 && contraction > SlowestContraction);
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StateChange(Trajectory trajectory, int k)
    {
        ReadOnlySpan<double> x = trajectory.States.Node(k), stages = trajectory.States.Stages(k);
        double h = trajectory.Width(k);
        for (int i = 0, point = 3 * k; i < 3; i++, point++)
        {
            Span<double> row = change.AsSpan(i * n, n);
            Kernels.Rhs(trajectory.Times[point], stages.Slice(i * n, n), trajectory.ControlsAt(point), row);
            (double w0, double w1, double w2) = (W[3 * i], W[(3 * i) + 1], W[(3 * i) + 2]);
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = (h * row[j]) - (w0 * (stages[j] - x[j])) - (w1 * (stages[n + j] - x[j])) - (w2 * (stages[(2 * n) + j] - x[j]));
            }
        }

        matrices.Solve(trajectory, k, change);
    }

    /// <summary>With μi = bi Λi, the adjoint is Σj Wji μj = h bi ∂H/∂x(Xi, Λi), plus λ of the last node at the last stage.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CostateChange(Trajectory trajectory, int k)
    {
        ReadOnlySpan<double> λ = trajectory.Costates.Node(k + 1), stages = trajectory.Costates.Stages(k), b = Tableau.Weights;
        for (int i = 0, point = 3 * k; i < 3; i++, point++)
        {
            Span<double> row = change.AsSpan(i * n, n);
            ReadOnlySpan<double> x = trajectory.States.Stages(k).Slice(i * n, n);
            Kernels.Costate(trajectory.Times[point], x, trajectory.ControlsAt(point), stages.Slice(i * n, n), row);
            double hb = trajectory.Width(k) * b[i], w0 = W[i] * b[0], w1 = W[3 + i] * b[1], w2 = W[6 + i] * b[2];
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = -(hb * row[j]) - (w0 * (stages[j] - λ[j])) - (w1 * (stages[n + j] - λ[j])) - (w2 * (stages[(2 * n) + j] - λ[j]));
            }
        }

        matrices.SolveTransposed(trajectory, k, change);
        for (int i = 0; i < 3; i++)
        {
            double inverse = 1 / b[i];
            foreach (ref double entry in change.AsSpan(i * n, n))
            {
                entry *= inverse;
            }
        }
    }

    /// <summary>Adds the change to the stages, and returns its relative size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Apply(Span<double> stages)
    {
        Vectors.AddScaled(stages, stages, 1, change);
        double floor = 1e-300, size = 0;
        foreach (double value in stages[..n])
        {
            floor += 1e-5 * Math.Abs(value);
        }

        for (int j = 0; j < n; j++)
        {
            double moved = Math.Abs(change[j]) + Math.Abs(change[n + j]) + Math.Abs(change[(2 * n) + j]);
            size += moved / (floor + Math.Abs(stages[j]) + Math.Abs(stages[n + j]) + Math.Abs(stages[(2 * n) + j]));
        }

        return size / n;
    }
}

using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;

namespace EpiDsl.Control.Sweeps;

/// <summary>
/// The classical Runge–Kutta method. Its adjoint is the same method run backward through the same stage states, and the pair keeps
/// order 4 in optimal control (Hager, Numerische Mathematik 87, 2000).
/// </summary>
internal static class Rk4Scheme
{
    private static readonly Tableau Classical = CreateTableau();

    public static Scheme For(Kernels kernels) => kernels.Run(new Job(kernels));

    private static Tableau CreateTableau()
    {
        // Hermite's cubic on the first and last slopes, which are h k1 = 2 (X2 − x0) and h k4 = 2 x0 − 2 X2 − 4 X3 − 2 X4 + 6 x1.
        Cubic start = new(1, 0, -3, 2), end = new(0, 0, 3, -2), first = new(0, 1, -2, 1), last = new(0, 0, -1, 1);
        Cubic[] states = [start + (-2 * first) + (2 * last), default, (2 * first) + (-2 * last), -4 * last, -2 * last, end + (6 * last)];
        Cubic[] costates = [states[5].Mirrored, states[4].Mirrored, states[3].Mirrored, states[2].Mirrored, default, states[0].Mirrored];
        Cubic middle = 0.5 * Cubic.Lagrange(0.5, 0, 1);
        Cubic[] controls = [Cubic.Lagrange(0, 0.5, 1), middle, middle, Cubic.Lagrange(1, 0, 0.5)];
        return new("RK4", 4, [0, 0.5, 0.5, 1], [1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6], states, costates, controls, [0, 0, 0, 0, 1, -1]);
    }

    private sealed class Job(Kernels kernels) : IDynamicsJob<Scheme>
    {
        public Scheme Run<TDynamics, TState, TControls>(TDynamics dynamics)
            where TDynamics : struct, IControlDynamics<TState, TControls>
            where TState : struct, IVector<TState, double>
            where TControls : struct, IVector<TControls, double> => new Inlined<TDynamics, TState, TControls>(kernels, dynamics);
    }

    // The loops copy their vectors from fields: that gives a small model registers, and a large one its arrays.
    private sealed class Inlined<TDynamics, TState, TControls>(Kernels kernels, TDynamics dynamics) : Scheme(kernels, Classical)
        where TDynamics : struct, IControlDynamics<TState, TControls>
        where TState : struct, IVector<TState, double>
        where TControls : struct, IVector<TControls, double>
    {
        private readonly TState[] states = Create<TState>(5, kernels.StateCount);
        private readonly TControls[] controls = Create<TControls>(3, kernels.ControlCount);

        public override bool IsImplicit => false;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override bool Forward(Trajectory trajectory, int from, int to)
        {
            (int n, int m) = (Length<TState>(Kernels.StateCount), Length<TControls>(Kernels.ControlCount));
            TDynamics model = dynamics;
            TState x = states[0], stage = states[1], next = states[2], slope = states[3];
            TControls u = controls[0];
            TState.Load(ref x, trajectory.States.Node(from));
            for (int k = from; k < to; k++)
            {
                Span<double> stages = trajectory.States.Values.AsSpan(((5 * k) + 1) * n, 5 * n);
                ReadOnlySpan<double> us = trajectory.Controls.AsSpan(4 * k * m, 4 * m), times = trajectory.Times.AsSpan(4 * k, 4);
                double h = trajectory.Width(k), cost = 0;
                TState.AddScaled(ref stage, x, 0, x);
                TState.AddScaled(ref next, x, 0, x);
                for (int i = 0; i < 4; i++)
                {
                    double weight = h * Weights[i];
                    TState.Store(stage, stages.Slice(i * n, n));
                    TControls.Load(ref u, us.Slice(i * m, m));
                    model.Rhs(times[i], stage, u, ref slope);
                    cost = double.MultiplyAddEstimate(weight, model.Cost(times[i], stage, u), cost);
                    TState.AddScaled(ref next, next, weight, slope);
                    TState.AddScaled(ref stage, x, h * Reaches[i], slope);
                }

                TState.Store(next, stages.Slice(4 * n, n));
                TState.Load(ref x, stages.Slice(4 * n, n));
                trajectory.Costs[k] = cost;
            }

            return true;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Backward(Trajectory trajectory, int from, int to)
        {
            (int n, int m) = (Length<TState>(Kernels.StateCount), Length<TControls>(Kernels.ControlCount));
            TDynamics model = dynamics;
            TState λ = states[0], stage = states[1], next = states[2], slope = states[3], x = states[4];
            TControls u = controls[0], linear = controls[1], quadratic = controls[2];
            (double[] costates, double[] slopes, double[] curvatures) = (trajectory.Costates.Values, trajectory.Slopes, trajectory.Curvatures);
            TState.Load(ref λ, trajectory.Costates.Node(to));
            for (int k = to - 1; k >= from; k--)
            {
                Span<double> stages = costates.AsSpan(5 * k * n, 5 * n);
                ReadOnlySpan<double> xs = trajectory.States.Values.AsSpan(((5 * k) + 1) * n, 4 * n), times = trajectory.Times.AsSpan(4 * k, 4);
                double h = -trajectory.Width(k);
                TState.AddScaled(ref stage, λ, 0, λ);
                TState.AddScaled(ref next, λ, 0, λ);
                for (int i = 3; i >= 0; i--)
                {
                    int at = ((4 * k) + i) * m;
                    TState.Store(stage, stages.Slice((i + 1) * n, n));
                    TState.Load(ref x, xs.Slice(i * n, n));
                    TControls.Load(ref u, trajectory.Controls.AsSpan(at, m));
                    model.Costate(times[i], x, u, stage, ref slope);
                    model.ControlCoefficients(times[i], x, stage, ref linear, ref quadratic);
                    TControls.Store(linear, slopes.AsSpan(at, m));
                    TControls.Store(quadratic, curvatures.AsSpan(at, m));
                    TState.AddScaled(ref next, next, h * Weights[i], slope);
                    TState.AddScaled(ref stage, λ, h * Reaches[3 - i], slope);
                }

                TState.Store(next, stages[..n]);
                TState.Load(ref λ, stages[..n]);
            }
        }

        private static ReadOnlySpan<double> Weights => [1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6];

        private static ReadOnlySpan<double> Reaches => [0.5, 0.5, 1, 0];

        /// <summary>A constant for a struct of named fields, so that the JIT drops the bounds checks of each field.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int Length<T>(int length) => typeof(T) == typeof(ArrayVector) ? length : Unsafe.SizeOf<T>() / sizeof(double);

        private static T[] Create<T>(int count, int length)
            where T : struct, IVector<T, double>
        {
            var vectors = new T[count];
            for (int i = 0; i < count; i++)
            {
                vectors[i] = T.Create(length);
            }

            return vectors;
        }
    }
}

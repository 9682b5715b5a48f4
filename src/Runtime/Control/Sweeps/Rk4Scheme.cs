using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Control.Sweeps;

/// <summary>
/// The classical Runge–Kutta method. Its adjoint is the same method run backward through the same stage states, and the pair keeps
/// order 4 in optimal control (Hager, Numerische Mathematik 87, 2000).
/// </summary>
internal static class Rk4Scheme
{
    public static Tableau Classical { get; } = CreateTableau();

    private static ReadOnlySpan<double> Weights => [1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6];

    /// <summary>How far along each stage's slope the next stage lies.</summary>
    public static ReadOnlySpan<double> Reaches => [0.5, 0.5, 1, 0];

    public static Scheme For(Kernels kernels) => kernels.Run(new Job(kernels));

    private static Tableau CreateTableau()
    {
        // Hermite's cubic on the first and last slopes, which are h k1 = 2 (X2 − x0) and h k4 = 2 x0 − 2 X2 − 4 X3 − 2 X4 + 6 x1.
        static double End(double θ) => θ * θ * (3 - (2 * θ));
        static double First(double θ) => θ * (1 - θ) * (1 - θ);
        static double Last(double θ) => θ * θ * (θ - 1);
        Func<double, double>[] states =
        [
            θ => 1 - End(θ) - (2 * First(θ)) + (2 * Last(θ)), θ => 2 * (First(θ) - Last(θ)), θ => -4 * Last(θ), θ => -2 * Last(θ),
            θ => End(θ) + (6 * Last(θ)),
        ];
        Func<double, double>[] costates =
            [θ => states[4](1 - θ), θ => states[3](1 - θ), θ => states[2](1 - θ), θ => states[1](1 - θ), θ => states[0](1 - θ)];
        static double Middle(double θ) => 2 * θ * (1 - θ);
        var controls = new Interpolant(Interpolant.Lagrange(0, 0.5, 1), Middle, Middle, Interpolant.Lagrange(1, 0, 0.5));
        return new("RK4", 4, [0, 0.5, 0.5, 1], [.. Weights], new(states), new(costates), controls, Roughness: [0, 0, 0, 1, -1]);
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

        // The parameters stay in memory: in registers they would crowd out the state, and the JIT's spills stall.
        private readonly TDynamics[] models = [dynamics];

        public override bool IsImplicit => false;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override bool Forward(SweptControl swept, int from, int to)
        {
            (int n, int m) = (Length<TState>(Kernels.StateCount), Length<TControls>(Kernels.ControlCount));
            ref TDynamics model = ref models[0];
            TState x = states[0], stage = states[1], sum = states[2], slope = states[3];
            TControls u = controls[0];
            (double[] xs, double[] times) = (swept.States.Values, swept.Times);
            ReadOnlySpan<double> us = swept.Controls;
            TState.Load(ref sum, swept.States.Point(from, 0));
            for (int k = from; k < to; k++)
            {
                (double h, double cost) = (swept.Width(k), 0);
                TState.AddScaled(ref x, sum, 0, sum);
                TState.AddScaled(ref stage, sum, 0, sum);
                for (int i = 0, point = 4 * k; i < 4; i++, point++)
                {
                    TState.Store(stage, xs.AsSpan((point + k) * n, n));
                    TControls.Load(ref u, us.Slice(point * m, m));
                    RungeKutta4.ReadCoefficientsAnew();
                    model.Rhs(times[point], stage, u, ref slope);
                    cost += Weights[i] * model.Cost(times[point], stage, u);
                    TState.AddScaled(ref stage, x, h * Reaches[i], slope);
                    TState.AddScaled(ref sum, sum, h * Weights[i], slope);
                }

                TState.Store(sum, xs.AsSpan(((5 * k) + 4) * n, n));
                swept.Costs[k] = h * cost;
            }

            return true;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Backward(SweptControl swept, int from, int to)
        {
            (int n, int m) = (Length<TState>(Kernels.StateCount), Length<TControls>(Kernels.ControlCount));
            ref TDynamics model = ref models[0];
            TState λ = states[0], stage = states[1], sum = states[2], slope = states[3], x = states[4];
            TControls u = controls[0], linear = controls[1], quadratic = controls[2];
            (double[] xs, double[] times) = (swept.States.Values, swept.Times);
            ReadOnlySpan<double> us = swept.Controls;
            (double[] λs, double[] slopes, double[] curvatures) = (swept.Costates.Values, swept.Slopes, swept.Curvatures);
            TState.Load(ref sum, swept.Costates.Last(to - 1));
            for (int k = to - 1; k >= from; k--)
            {
                double h = -swept.Width(k);
                TState.AddScaled(ref λ, sum, 0, sum);
                TState.AddScaled(ref stage, sum, 0, sum);
                for (int i = 0, point = (4 * k) + 3; i < 4; i++, point--)
                {
                    TState.Store(stage, λs.AsSpan((point + k + 1) * n, n));
                    TState.Load(ref x, xs.AsSpan((point + k) * n, n));
                    TControls.Load(ref u, us.Slice(point * m, m));
                    RungeKutta4.ReadCoefficientsAnew();
                    model.Costate(times[point], x, u, stage, ref slope);
                    model.ControlCoefficients(times[point], x, stage, ref linear, ref quadratic);
                    TControls.Store(linear, slopes.AsSpan(point * m, m));
                    TControls.Store(quadratic, curvatures.AsSpan(point * m, m));
                    TState.AddScaled(ref stage, λ, h * Reaches[i], slope);
                    TState.AddScaled(ref sum, sum, h * Weights[i], slope);
                }

                TState.Store(sum, λs.AsSpan(5 * k * n, n));

                // The two middle stages share a time, and so their controls.
                for (int at = ((4 * k) + 1) * m, end = at + m; at < end; at++)
                {
                    slopes[at] = slopes[at + m] = (slopes[at] + slopes[at + m]) / 2;
                    curvatures[at] = curvatures[at + m] = (curvatures[at] + curvatures[at + m]) / 2;
                }
            }
        }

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

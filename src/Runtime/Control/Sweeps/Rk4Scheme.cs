using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Integration;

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
        return new("RK4", 4, [0, 0.5, 0.5, 1], [1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6], states, costates, controls, [(4, 1), (5, -1)]);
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
        public override bool Forward(Trajectory trajectory, int from, int to)
        {
            (int n, int m) = (Length<TState>(Kernels.StateCount), Length<TControls>(Kernels.ControlCount));
            ref TDynamics model = ref models[0];
            TState x = states[0], stage = states[1], sum = states[2], slope = states[3];
            TControls u = controls[0];
            TState.Load(ref x, trajectory.States.Node(from));
            for (int k = from; k < to; k++)
            {
                Span<double> xs = trajectory.States.Values.AsSpan(((5 * k) + 1) * n, 5 * n);
                ReadOnlySpan<double> us = trajectory.Controls.AsSpan(4 * k * m, 4 * m), t = trajectory.Times.AsSpan(4 * k, 4);
                Rk4Weights<double> h = Weights(trajectory.Width(k));
                double ends = Slope(ref model, t[0], x, xs[..n], ref u, us[..m], ref slope);
                Advance(ref stage, x, h.Half, ref sum, x, h.Sixth, slope);
                double middle = Slope(ref model, t[1], stage, xs.Slice(n, n), ref u, us.Slice(m, m), ref slope);
                Advance(ref stage, x, h.Half, ref sum, sum, h.Third, slope);
                middle += Slope(ref model, t[2], stage, xs.Slice(2 * n, n), ref u, us.Slice(2 * m, m), ref slope);
                Advance(ref stage, x, h.Whole, ref sum, sum, h.Third, slope);
                ends += Slope(ref model, t[3], stage, xs.Slice(3 * n, n), ref u, us.Slice(3 * m, m), ref slope);
                TState.AddScaled(ref x, sum, h.Sixth, slope);
                TState.Store(x, xs.Slice(4 * n, n));
                trajectory.Costs[k] = (h.Sixth * ends) + (h.Third * middle);
            }

            return true;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Backward(Trajectory trajectory, int from, int to)
        {
            (int n, int m) = (Length<TState>(Kernels.StateCount), Length<TControls>(Kernels.ControlCount));
            ref TDynamics model = ref models[0];
            TState λ = states[0], stage = states[1], sum = states[2], slope = states[3], x = states[4];
            TControls u = controls[0], linear = controls[1], quadratic = controls[2];
            (double[] costates, double[] slopes, double[] curvatures) = (trajectory.Costates.Values, trajectory.Slopes, trajectory.Curvatures);
            TState.Load(ref λ, trajectory.Costates.Node(to));
            TState.Load(ref stage, trajectory.Costates.Node(to));
            for (int k = to - 1; k >= from; k--)
            {
                Span<double> λs = costates.AsSpan(5 * k * n, 5 * n), s = slopes.AsSpan(4 * k * m, 4 * m), c = curvatures.AsSpan(4 * k * m, 4 * m);
                ReadOnlySpan<double> xs = trajectory.States.Values.AsSpan(((5 * k) + 1) * n, 4 * n), t = trajectory.Times.AsSpan(4 * k, 4);
                ReadOnlySpan<double> us = trajectory.Controls.AsSpan(4 * k * m, 4 * m);
                Rk4Weights<double> h = Weights(-trajectory.Width(k));
                TState.Store(λ, λs.Slice(4 * n, n));
                TState.Load(ref x, xs.Slice(3 * n, n));
                TControls.Load(ref u, us.Slice(3 * m, m));
                model.Costate(t[3], x, u, λ, ref slope);
                model.ControlCoefficients(t[3], x, λ, ref linear, ref quadratic);
                TControls.Store(linear, s.Slice(3 * m, m));
                TControls.Store(quadratic, c.Slice(3 * m, m));
                Advance(ref stage, λ, h.Half, ref sum, λ, h.Sixth, slope);
                TState.Store(stage, λs.Slice(3 * n, n));
                TState.Load(ref x, xs.Slice(2 * n, n));
                TControls.Load(ref u, us.Slice(2 * m, m));
                model.Costate(t[2], x, u, stage, ref slope);
                model.ControlCoefficients(t[2], x, stage, ref linear, ref quadratic);
                TControls.Store(linear, s.Slice(2 * m, m));
                TControls.Store(quadratic, c.Slice(2 * m, m));
                Advance(ref stage, λ, h.Half, ref sum, sum, h.Third, slope);
                TState.Store(stage, λs.Slice(2 * n, n));
                TState.Load(ref x, xs.Slice(1 * n, n));
                TControls.Load(ref u, us.Slice(1 * m, m));
                model.Costate(t[1], x, u, stage, ref slope);
                model.ControlCoefficients(t[1], x, stage, ref linear, ref quadratic);
                TControls.Store(linear, s.Slice(1 * m, m));
                TControls.Store(quadratic, c.Slice(1 * m, m));
                Advance(ref stage, λ, h.Whole, ref sum, sum, h.Third, slope);
                TState.Store(stage, λs.Slice(1 * n, n));
                TState.Load(ref x, xs.Slice(0 * n, n));
                TControls.Load(ref u, us.Slice(0 * m, m));
                model.Costate(t[0], x, u, stage, ref slope);
                model.ControlCoefficients(t[0], x, stage, ref linear, ref quadratic);
                TControls.Store(linear, s.Slice(0 * m, m));
                TControls.Store(quadratic, c.Slice(0 * m, m));
                TState.AddScaled(ref λ, sum, h.Sixth, slope);
                TState.Store(λ, λs[..n]);
                for (int j = 0; j < m; j++)
                {
                    s[m + j] = s[(2 * m) + j] = (s[m + j] + s[(2 * m) + j]) / 2;
                    c[m + j] = c[(2 * m) + j] = (c[m + j] + c[(2 * m) + j]) / 2;
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Rk4Weights<double> Weights(double h) => new(h, 0.5 * h, 1.0 / 3 * h, 1.0 / 6 * h);

        /// <summary>Keeps a stage's state, and finds its slope. Returns its running cost.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double Slope(
            ref TDynamics model, double t, in TState x, Span<double> kept, ref TControls u, ReadOnlySpan<double> controls, ref TState slope)
        {
            TState.Store(x, kept);
            TControls.Load(ref u, controls);
            model.Rhs(t, x, u, ref slope);
            return model.Cost(t, x, u);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Advance(ref TState stage, in TState start, double reach, ref TState sum, in TState before, double weight, in TState slope)
        {
            TState.AddScaled(ref stage, start, reach, slope);
            TState.AddScaled(ref sum, before, weight, slope);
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

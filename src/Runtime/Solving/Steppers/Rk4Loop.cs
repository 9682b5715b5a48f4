using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>Takes runs of equal RK4 steps, in a loop that is compiled anew for each model. One thread uses one instance.</summary>
internal abstract class Rk4Loop
{
    /// <summary>Null controls are held at their baselines.</summary>
    public static Rk4Loop For(Kernels kernels, ControlFunction? controls) => kernels.Run(new Job(kernels, controls));

    /// <summary>Advances a state by so many steps of length h from a time, all within one segment.</summary>
    public abstract void Advance(in Segment segment, double from, double h, int count, Span<double> state);

    private sealed class Job(Kernels kernels, ControlFunction? controls) : IDynamicsJob<Rk4Loop>
    {
        public Rk4Loop Run<TDynamics, TState, TControls>(TDynamics dynamics)
            where TDynamics : struct, IControlDynamics<TState, TControls>
            where TState : struct, IVector<TState, double>
            where TControls : struct, IVector<TControls, double> =>
            new Compiled<TDynamics, TState, TControls>(dynamics, kernels, controls);
    }

    private sealed class Compiled<TDynamics, TState, TControls>(TDynamics model, Kernels kernels, ControlFunction? controls) : Rk4Loop
        where TDynamics : struct, IControlDynamics<TState, TControls>
        where TState : struct, IVector<TState, double>
        where TControls : struct, IVector<TControls, double>
    {
        private readonly TState[] states = [.. Enumerable.Repeat(kernels.StateCount, 4).Select(TState.Create)];
        private readonly TControls[] settings = [.. Enumerable.Repeat(kernels.ControlCount, 3).Select(TControls.Create)];
        private readonly double[] u = kernels.Baseline.ToArray();

        public override void Advance(in Segment segment, double from, double h, int count, Span<double> state)
        {
            if (controls is null)
            {
                AtBaseline(segment, from, h, count, state);
            }
            else
            {
                UnderPolicy(segment, from, h, count, state);
            }
        }

        /// <summary>This loop makes no call, so that the state never leaves the registers.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private void AtBaseline(Segment segment, double from, double h, int count, Span<double> state)
        {
            TState x = states[0], slope = states[1], stage = states[2], sum = states[3];
            TControls held = settings[0];
            TState.Load(ref x, state);
            TControls.Load(ref held, u);
            Rk4Weights<double> weights = RungeKutta4.Weights(h);
            for (int k = 0; k < count; k++)
            {
                double t = from + (k * h);
                RungeKutta4.Step(
                    ref model, weights, segment.Inside(t), t + weights.Half, segment.Inside(t + h), held, held, held,
                    ref x, ref slope, ref stage, ref sum);
            }

            TState.Store(x, state);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void UnderPolicy(Segment segment, double from, double h, int count, Span<double> state)
        {
            TState.Load(ref states[0], state);
            for (int k = 0; k < count; k++)
            {
                double t = from + (k * h), start = segment.Inside(t), middle = t + (h / 2), end = segment.Inside(t + h);
                RungeKutta4.Step(
                    ref model, RungeKutta4.Weights(h), start, middle, end, ControlsAt(start, 0), ControlsAt(middle, 1), ControlsAt(end, 2),
                    ref states[0], ref states[1], ref states[2], ref states[3]);
            }

            TState.Store(states[0], state);
        }

        private ref TControls ControlsAt(double t, int slot)
        {
            controls!(t, u);
            TControls.Load(ref settings[slot], u);
            return ref settings[slot];
        }
    }
}

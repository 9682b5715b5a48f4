using System.Runtime.CompilerServices;
using EpiDsl.Simd;
using EpiDsl.Solving;
using static EpiDsl.Simd.Lanes;

namespace EpiDsl.Ensembles;

/// <summary>
/// Classical RK4 in lanes. Steps that the recorder has no use for run in one loop. Two groups take turns in it, so that the
/// processor works on one while the other waits for its last stage.
/// </summary>
internal sealed class FixedLanes<T>(EnsemblePlan plan, LaneGroup<T> leader, LaneGroup<T> follower, CancellationToken cancellation)
    : LaneSolver
    where T : unmanaged
{
    private const int Stretches = 8;

    private readonly int steps = plan.FixedSteps!.Value;
    private readonly double h = plan.End / plan.FixedSteps!.Value;
    private readonly Track first = new(leader), second = new(follower);

    public override int Width => 2 * Count<T>();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Solve(int position, int count)
    {
        int leading = Math.Min(count, Count<T>()), stretches = Math.Min(Stretches, (steps - 2) / 2);
        first.Begin(position, leading);
        second.Begin(position + leading, count - leading);
        for (int stretch = 0, step = 0; stretch <= stretches && h > 0; stretch++)
        {
            int end = stretch == stretches ? steps - 2 : (int)((steps - 2L) * stretch / stretches);
            Advance(step, end);
            TakeTwoAndCompare(end);
            step = end + 2;
        }

        // Two steps differ from one of twice the length by 30 times the error of each. A lane that may err enough for a warning is solved
        // alone.
        double weight = steps / (30.0 * (stretches + 1) * FixedStepCheck.WarnAbove);
        return first.End(weight) | (second.End(weight) << Count<T>());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeTwoAndCompare(int step)
    {
        leader.State.CopyTo(first.Doubled);
        follower.State.CopyTo(second.Doubled);
        leader.Kernels.Rk4(step * h, 2 * h, 1, first.Doubled, follower.Kernels, second.Doubled);
        Advance(step, step + 2);
        first.Compare();
        second.Compare();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(int step, int end)
    {
        const int StepsPerCheck = 1 << 16;
        Recorder<T> recorder = leader.Recorder;
        while (step < end)
        {
            cancellation.ThrowIfCancellationRequested();

            // A hair early, so that rounding cannot skip the step that holds the time.
            int unseen = recorder.NeedsEveryStep ? 0 : (int)Math.Clamp((recorder.NextTime / h) - 1e-6, step, end) - step;
            int count = Math.Clamp(unseen, 1, StepsPerCheck);
            if (unseen == 0)
            {
                first.Remember(step * h);
                second.Remember(step * h);
            }

            leader.Kernels.Rk4(step * h, h, count, leader.State, follower.Kernels, follower.State);
            if (unseen == 0)
            {
                double stop = step + 1 == steps ? plan.End : (step + 1) * h;
                first.Show(step * h, stop, h);
                second.Show(step * h, stop, h);
            }

            step += count;
        }
    }

    /// <summary>What is kept about one group between its steps.</summary>
    private sealed class Track(LaneGroup<T> group)
    {
        private readonly VectorArray<T> before = new(group.State.Length), doubled = new(group.State.Length);
        private readonly VectorArray<T> slopeBefore = new(group.State.Length), slopeAfter = new(group.State.Length);
        private readonly VectorArray<T> errors = new(group.State.Length), sizes = new(group.State.Length);

        /// <summary>The state after one step of twice the length.</summary>
        public Span<T> Doubled => doubled.Span;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Begin(int position, int count)
        {
            group.Begin(position, count);
            for (int i = 0; i < errors.Length; i++)
            {
                (errors[i], sizes[i]) = (default, Abs(group.State[i]));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Compare()
        {
            Span<T> x = group.State;
            group.WatchSigns();
            for (int i = 0; i < x.Length; i++)
            {
                errors[i] += Abs(doubled[i] - x[i]);
                sizes[i] = Max(sizes[i], Abs(x[i]));

                // A decay would stay among the subnormal numbers, which are slow on some processors.
                x[i] &= ~Less(Abs(x[i]), All<T>(1e-307));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Remember(double t)
        {
            group.State.CopyTo(before.Span);
            group.Kernels.Rhs(All<T>(t), before.Span, slopeBefore.Span);
        }

        /// <summary>
        /// Shows the recorder the step since <see cref="Remember"/>. Lanes that were given up are shown too, since all lanes must
        /// keep to one next time; their members are solved again anyway.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Show(double start, double end, double h)
        {
            Span<T> x = group.State;
            group.Kernels.Rhs(All<T>(end), x, slopeAfter.Span);
            group.Curve.Cover(All<T>(start), All<T>(end - start));
            for (int i = 0; i < x.Length; i++)
            {
                group.Curve.Fit(i, before[i], x[i], h * slopeBefore[i], h * slopeAfter[i], default);
            }

            group.Recorder.Step(ref group.Curve, All<T>(start), All<T>(end), ~default(T));
        }

        /// <summary>Gives up the lanes whose summed differences, so weighted, reach a compartment's largest value.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int End(double weight)
        {
            for (int i = 0; i < errors.Length; i++)
            {
                group.Live &= Less(weight * errors[i], sizes[i] + All<T>(1e-290));
            }

            return group.End();
        }
    }
}

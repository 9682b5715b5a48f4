using System.Runtime.CompilerServices;
using static EpiDsl.Ensembles.Lanes;

namespace EpiDsl.Ensembles;

/// <summary>Classical RK4 in lanes. Steps that the recorder has no use for run in one loop, with the state in registers.</summary>
internal sealed class FixedLanes<T>(EnsemblePlan plan, LaneGroup<T> group, int steps, CancellationToken cancellation) : LaneSolver
    where T : unmanaged
{
    private const int Stretches = 8;

    // The share of a compartment's largest value at which the scalar solver warns. A lane that may err more goes to it.
    private const double Doubtful = 1e-4;

    private readonly double h = plan.End / steps;
    private readonly T[] before = new T[group.State.Length], doubled = new T[group.State.Length];
    private readonly T[] slopeBefore = new T[group.State.Length], slopeAfter = new T[group.State.Length];
    private readonly T[] errors = new T[group.State.Length], sizes = new T[group.State.Length];

    public override int Width => Count<T>();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Solve(int position, int count)
    {
        group.Begin(position, count);
        for (int i = 0; i < errors.Length; i++)
        {
            (errors[i], sizes[i]) = (default, Abs(group.State[i]));
        }

        int stretches = Math.Min(Stretches, (steps - 2) / 2);
        for (int stretch = 0, step = 0; stretch <= stretches && h > 0; stretch++)
        {
            cancellation.ThrowIfCancellationRequested();
            int end = stretch == stretches ? steps - 2 : (int)((steps - 2L) * stretch / stretches);
            Advance(step, end);
            TakeTwoAndCompare(end);
            step = end + 2;
        }

        // Two steps differ from one of twice the length by 30 times the error of each.
        for (int i = 0; i < errors.Length; i++)
        {
            group.Live &= Less(steps / (30.0 * (stretches + 1) * Doubtful) * errors[i], sizes[i] + All<T>(1e-290));
        }

        return group.End();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeTwoAndCompare(int step)
    {
        T[] x = group.State;
        x.AsSpan().CopyTo(doubled);
        group.Kernels.Rk4(step * h, 2 * h, 1, doubled);
        Advance(step, step + 2);
        for (int i = 0; i < x.Length; i++)
        {
            (errors[i], sizes[i]) = (errors[i] + Abs(doubled[i] - x[i]), Max(sizes[i], Abs(x[i])));

            // A decay would stay among the subnormal numbers, which are slow on some processors.
            x[i] &= ~Less(Abs(x[i]), All<T>(1e-307));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(int step, int end)
    {
        while (step < end)
        {
            // A hair early, so that rounding cannot skip the step that holds the time.
            int shown = group.Recorder.NeedsEveryStep ? step : (int)Math.Clamp((group.Recorder.NextTime / h) - 1e-6, step, end);
            if (shown > step)
            {
                group.Kernels.Rk4(step * h, h, shown - step, group.State);
                step = shown;
            }
            else
            {
                Show(step++);
            }
        }
    }

    /// <summary>
    /// Takes one step and shows it to the recorder. Lanes that were given up are shown too, since all lanes must keep to one
    /// next time; their members are solved again anyway.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Show(int step)
    {
        T[] x = group.State;
        T start = All<T>(step * h), end = All<T>(step + 1 == steps ? plan.End : (step + 1) * h);
        x.AsSpan().CopyTo(before);
        group.Kernels.Rhs(start, before, slopeBefore);
        group.Kernels.Rk4(step * h, h, 1, x);
        group.Kernels.Rhs(end, x, slopeAfter);
        group.Curve.Cover(start, end - start);
        for (int i = 0; i < x.Length; i++)
        {
            group.Curve.Fit(i, before[i], x[i], h * slopeBefore[i], h * slopeAfter[i], default);
        }

        group.Recorder.Step(ref group.Curve, start, end, ~default(T));
    }
}

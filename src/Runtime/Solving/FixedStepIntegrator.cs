using System.Runtime.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Solving;

/// <summary>RK4 on an even grid from 0 to the end. A step that holds a break is split there.</summary>
/// <param name="system">The model, without integrands.</param>
/// <param name="steps">The number of steps of the grid.</param>
internal sealed class FixedStepIntegrator(ModelSystem system, int steps)
{
    private readonly Workspace work = new(system.Size);
    private readonly Rk4Loop loop = Rk4Loop.For(system.Kernels, system.Controls);
    private readonly double end = system.End;

    // The steps between two looks at the cancellation token: a few milliseconds' worth at most, or one.
    private readonly int longestRun = Math.Clamp(65_536 / system.Size, 1, 4096);
    private double reported;
    private long taken;
    private double t;

    public IProgress<SolverProgress>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Solves once. It ends early, without saying why, if the state stops being finite.</summary>
    public SolveReport Solve(IStepObserver observer)
    {
        system.Kernels.Initial.CopyTo(work[Row.State]);
        bool jumped = system.Jump(0, work[Row.State]);
        for (int index = 0; index < system.Timeline.SegmentCount && t < end; index++)
        {
            if (!Cross(system.Timeline.SegmentAt(index), observer))
            {
                return new(t, taken, 0, 0, null);
            }

            jumped = system.Jump(t, work[Row.State]);
        }

        if (jumped || end == 0)
        {
            observer.Observe(work.Instant(end));
        }

        return new(end, taken, 0, 0, null);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Cross(in Segment segment, IStepObserver observer)
    {
        // Nodes within rounding of a break are that break.
        long node = NodeBefore(segment.First) + 1, lastNode = Math.Min(NodeBefore(segment.Last), steps - 1);
        bool onGrid = Node(node - 1) >= segment.Start - (segment.First - segment.Start);
        while (t < segment.End)
        {
            long unseen = onGrid && observer.NextTime > t ? Math.Min(NodeBefore(Math.Min(observer.NextTime, end)), lastNode) - node + 1 : 0;
            int count = (int)Math.Clamp(unseen, 1, longestRun);
            double next = node <= lastNode ? Node(node + count - 1) : segment.End;
            double h = onGrid && node <= lastNode ? end / steps : next - t;
            if (unseen > 0)
            {
                loop.Advance(segment, t, h, count, work[Row.State]);
            }
            else
            {
                StepInView(segment, h, next, observer);
            }

            if (Vectors.FirstNotFinite(work[Row.State]) >= 0)
            {
                return false;
            }

            (t, node, taken, onGrid) = (next, node + count, taken + count, true);
            Pause();
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepInView(in Segment segment, double h, double next, IStepObserver observer)
    {
        work.Copy(Row.State, Row.Next);
        loop.Advance(segment, t, h, 1, work[Row.Next]);
        system.Rhs(segment.Inside(t), work[Row.State], work[Row.Slope]);
        system.Rhs(segment.Inside(next), work[Row.Next], work[Row.NextSlope]);
        work.FitCubic(h);
        observer.Observe(work.Step(t, next));
        work.Copy(Row.Next, Row.State);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pause()
    {
        // A decay ends among the subnormal numbers and stays there, which makes every step many times slower on some processors.
        foreach (ref double x in work[Row.State])
        {
            x = double.IsSubnormal(x) ? 0 : x;
        }

        Cancellation.ThrowIfCancellationRequested();
        if (Progress is not null && t >= reported + (0.01 * end))
        {
            Progress.Report(new(Integrator.Stage, (reported = t) / end));
        }
    }

    private double Node(long k) => TimeGrid.Node(end, steps, k);

    /// <summary>The last node before a positive time.</summary>
    private long NodeBefore(double time)
    {
        long k = Math.Min((long)(time / end * steps) + 1, steps);
        while (k > 0 && Node(k) >= time)
        {
            k--;
        }

        return k;
    }
}

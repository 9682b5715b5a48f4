using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Integration;
using static EpiDsl.Simd.Lanes;

namespace EpiDsl.Ensembles;

/// <summary>
/// Adaptive steps in lanes. Each lane has its own time, step, breaks and pulses; the lanes cross their first segments together, then
/// their second, and so on. A lane that is stiff, stalls or crawls is given up.
/// </summary>
internal sealed class AdaptiveLanes<T>(EnsemblePlan plan, LaneGroup<T> group, CancellationToken cancellation) : LaneSolver
    where T : unmanaged
{
    private const int AttemptsPerCheck = 16;
    private const int MostAttempts = 100_000;

    // A lane is stiff if, at several checks in a row, a fast mode sets its step and so many steps are still to go.
    private const double StrainedStep = 0.6, TooManySteps = 3000, ChecksInARow = 4;

    private readonly LaneStepper<T> stepper = new(group);
    private readonly ModelSystem[] systems = new ModelSystem[Count<T>()];
    private readonly double[] member = new double[group.State.Length];
    private double longest;
    private T t, h, strain;

    // The segment that each lane is crossing.
    private T stop, earliest, latest;

    public override int Width => Count<T>();

    public override int Solve(int position, int count)
    {
        group.Begin(position, count);
        (t, h, strain) = (default, default, default);
        int segments = 0;
        for (int lane = 0; lane < count; lane++)
        {
            segments = group.IsLive(lane) && TryPrepare(lane) ? Math.Max(segments, systems[lane].Timeline.SegmentCount) : segments;
        }

        ApplyPulses(group.Live);
        for (int segment = 0; segment < segments && plan.End > 0; segment++)
        {
            T crossing = Enter(segment);
            Cross(crossing);
            ApplyPulses(crossing & group.Live);
        }

        return group.End();
    }

    private bool TryPrepare(int lane)
    {
        try
        {
            Kernels kernels = group.KernelsOf(lane);
            systems[lane] = new(kernels, new(kernels, plan.End));
            longest = systems[lane].LongestStep;
            Tolerances tolerances = Tolerances.For(kernels, member.Length, plan.Options.RelativeTolerance, plan.Options.AbsoluteTolerance);
            stepper.SetTolerances(lane, tolerances, strictness: systems[lane].HasStateConditions ? 0.01 : 1);
        }
        catch (Exception failure) when (failure is SolverException or ModelException)
        {
            group.GiveUp(lane);
        }

        return group.IsLive(lane);
    }

    /// <summary>Returns the mask of the lanes that have such a segment.</summary>
    private T Enter(int index)
    {
        for (int lane = 0; lane < Width; lane++)
        {
            Timeline? timeline = group.IsLive(lane) ? systems[lane].Timeline : null;
            Segment segment = index < timeline?.SegmentCount ? timeline.SegmentAt(index) : default;
            Lane(ref stop, lane) = segment.End;
            Lane(ref earliest, lane) = segment.First;
            Lane(ref latest, lane) = segment.Last;
        }

        T first = stepper.Restart(earliest, plan.End);
        h = index == 0 ? first : h;
        return Less(t, stop);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cross(T moving)
    {
        for (int attempt = 1; Any(moving &= group.Live & Less(t, stop)); attempt++)
        {
            T wanted = Min(h, All<T>(longest));
            T end = Select(Less(MultiplyAdd(All<T>(1.01), wanted, t), stop), t + wanted, stop), step = (end - t) & moving;
            T error = stepper.Attempt(t, step, earliest, latest), accepted = moving & Less(error, All<T>(1));
            if (attempt % AttemptsPerCheck == 0)
            {
                CheckPace(attempt, step, moving);
            }

            stepper.Accept(t, step, accepted);
            group.Recorder.Step(ref group.Curve, t, end, accepted);
            t = Select(accepted, end, t);

            // A step that was cut short to land says little about the next.
            h = Select(moving, Max(step * Growth(error), wanted & accepted & Less(step, 0.9 * wanted)), h);
        }
    }

    /// <summary>About 0.85·error^(−1/5), from 0.1 to 10. Square roots, unlike a power, round alike on every machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Growth(T error)
    {
        T fourthRoot = Sqrt(Sqrt(Max(error, All<T>(1e-8))));
        return Min(Max(All<T>(0.1), 0.85 * Sqrt(Sqrt(fourthRoot)) / fourthRoot), All<T>(10));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CheckPace(int attempt, T step, T moving)
    {
        cancellation.ThrowIfCancellationRequested();
        T strained = Less(All<T>(StrainedStep), stepper.Stiffness(step)) & Less(TooManySteps * step, All<T>(plan.End) - t);
        strain = Select(moving, (strain + All<T>(1)) & strained, strain);
        T stalled = ~Less(MultiplyAdd(All<T>(1e-14), t, All<T>(1e-100)), h);
        group.Live &= ~(moving & (attempt >= MostAttempts ? moving : stalled | ~Less(strain, All<T>(ChecksInARow))));
    }

    private void ApplyPulses(T mask)
    {
        for (int lane = 0; lane < Width && plan.Info.Pulses.Count > 0; lane++)
        {
            if (((Bits(mask) >> lane) & 1) != 0)
            {
                ApplyPulses(lane);
            }
        }
    }

    private void ApplyPulses(int lane)
    {
        try
        {
            Gather(group.State, lane, member);
            systems[lane].Jump(Lane(ref t, lane), member);
            for (int i = 0; i < member.Length; i++)
            {
                Lane(ref group.State[i], lane) = member[i];
            }
        }
        catch (SolverException)
        {
            group.GiveUp(lane);
        }
    }
}

using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Solving;
using static EpiDsl.Simd.Lanes;

namespace EpiDsl.Ensembles;

/// <summary>
/// Adaptive steps in lanes. Each lane has its own time, step, breaks and pulses; the lanes cross their first segments together, then
/// their second, and so on. A lane that is stiff, stalls or crawls is given up, as is one that the <see cref="AccuracyCheck"/> cannot pass.
/// </summary>
internal sealed class AdaptiveLanes<T>(EnsemblePlan plan, LaneGroup<T> group, CancellationToken cancellation) : LaneSolver
    where T : unmanaged
{
    private const int AttemptsPerCheck = 16;
    private const int MostAttempts = 100_000;

    // A lane is stiff if, at several checks in a row, a fast mode sets its step and so many steps are still to go.
    private const double TooManySteps = 3000, ChecksInARow = 4;

    private readonly LaneStepper<T> stepper = new(group);
    private readonly ModelSystem[] systems = new ModelSystem[Count<T>()];
    private readonly Tolerances[] tolerances = new Tolerances[Count<T>()];
    private readonly AccuracyCheck[] checks = new AccuracyCheck[Count<T>()];
    private readonly LaneCheckpoints<T> checkpoints = new(plan.End, group.State.Length);
    private readonly double[] member = new double[group.State.Length];
    private bool records;
    private T t, h, longest, strain, steps, attempts;

    // The segment that each lane is crossing.
    private T stop, earliest, latest;

    public override int Width => Count<T>();

    public override int Solve(int position, int count)
    {
        group.Begin(position, count);
        KeepLanes(TryPrepare);
        int apart = Pass(factor: 1);
        KeepLanes(lane => (apart & (1 << lane)) == 0 && NeedsCheck(lane));
        for (double factor = AccuracyCheck.Rung; Any(group.Live); factor = 1 / AccuracyCheck.Rung)
        {
            int tried = Bits(group.Live), failed = Pass(factor) & tried;
            apart |= failed;
            KeepLanes(lane =>
            {
                checks[lane].Compare(checkpoints[lane], factor);
                bool goesOn = (failed & (1 << lane)) == 0 && checks[lane].Tightening(tolerances[lane], default) is not null;
                apart |= goesOn || checks[lane].Keeps(tolerances[lane]) ? 0 : 1 << lane;
                return goesOn;
            });
        }

        return apart;
    }

    private void KeepLanes(Func<int, bool> stays)
    {
        for (int lane = 0; lane < Width; lane++)
        {
            if (group.IsLive(lane) && !stays(lane))
            {
                group.GiveUp(lane);
            }
        }
    }

    private bool TryPrepare(int lane)
    {
        try
        {
            Kernels kernels = group.KernelsOf(lane);
            (systems[lane], tolerances[lane]) = (new(kernels, new(kernels, plan.End)), plan.TolerancesOf(kernels));
            return true;
        }
        catch (EpiDslException)
        {
            return false;
        }
    }

    private bool NeedsCheck(int lane)
    {
        (long taken, long tried) = ((long)Lane(ref steps, lane), (long)Lane(ref attempts, lane));
        var report = new SolveReport { Steps = taken, RejectedSteps = tried - taken };
        bool isNeeded = !AccuracyCheck.IsNeedless(tolerances[lane], report);
        checks[lane] = isNeeded ? new(checkpoints.Times, checkpoints[lane].ToArray()) : checks[lane];
        return isNeeded;
    }

    /// <summary>
    /// Solves the live lanes at a multiple of their tolerances. Unless that is looser, it takes the place of the solve before. Returns a
    /// bit for each lane that has no result.
    /// </summary>
    private int Pass(double factor)
    {
        int segments = 0;
        (records, t, h, strain, steps, attempts) = (factor <= 1, default, default, default, default, default);
        for (int lane = 0; lane < Width; lane++)
        {
            if (group.IsLive(lane))
            {
                Tolerances scaled = factor == 1 ? tolerances[lane] : tolerances[lane].Scaled(factor);
                tolerances[lane] = records ? scaled : tolerances[lane];
                stepper.SetTolerances(lane, scaled, systems[lane].HasStateConditions);
                Lane(ref longest, lane) = scaled.Stretch * systems[lane].LongestStep;
                segments = Math.Max(segments, systems[lane].Timeline.SegmentCount);
            }
        }

        group.Restart(group.Live);
        checkpoints.Begin();
        ApplyPulses(group.Live);
        for (int segment = 0; segment < segments && plan.End > 0; segment++)
        {
            T crossing = Enter(segment);
            Cross(crossing);
            ApplyPulses(crossing & group.Live);
        }

        group.Curve.Hold(group.State);
        checkpoints.Step(ref group.Curve, All<T>(double.PositiveInfinity), group.Live);
        return records ? group.End() : Bits(~group.Live);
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
            T wanted = Min(h, longest);
            T end = Select(Less(MultiplyAdd(All<T>(StepControl.Landing), wanted, t), stop), t + wanted, stop), step = (end - t) & moving;
            T error = stepper.Attempt(t, step, earliest, latest), accepted = moving & Less(error, All<T>(1));
            if (attempt % AttemptsPerCheck == 0)
            {
                CheckPace(attempt, step, moving);
            }

            stepper.Accept(t, step, accepted);
            checkpoints.Step(ref group.Curve, end, accepted);
            if (records)
            {
                group.WatchSigns();
                group.Recorder.Step(ref group.Curve, t, end, accepted);
            }

            (t, steps, attempts) = (Select(accepted, end, t), steps + (All<T>(1) & accepted), attempts + (All<T>(1) & moving));

            h = Select(moving, Max(step * Growth(error), wanted & accepted & Less(step, StepControl.CutShort * wanted)), h);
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
        T strained = Less(All<T>(MethodChoice.Strained), stepper.Stiffness(step)) & Less(TooManySteps * step, All<T>(plan.End) - t);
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

using System.Runtime.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Solving;

/// <summary>
/// The adaptive driver: it lands on breaks, applies jumps, controls the error and detects stiffness. One instance serves any number of
/// solves of one size, on one thread, and allocates nothing after the first that needs the stiff method.
/// </summary>
internal sealed class Integrator
{
    public const string Stage = "Integrating";

    private const int AttemptsPerCheck = 128;
    private const long MostAttempts = 50_000_000;

    private readonly Workspace work;
    private readonly ErrorNorm norm;
    private readonly MethodChoice methods;
    private SlidingStepper? sliding;

    // The solve in progress.
    private OdeSystem system = null!;
    private IStepObserver? observer;
    private EventWatch? events;
    private StepControl control;
    private SolveReport report;
    private (double End, double InitialSize, double Tolerance, double SlidingStep) run;
    private double longest;
    private (double Time, long Rejected, int Countdown, int SlowChecks) lastCheck;
    private double t;
    private double h;

    public Integrator(int size)
    {
        work = new(size);
        norm = new(work);
        methods = new(work, norm);
    }

    /// <summary>Whether to use the stiff method throughout, in place of choosing.</summary>
    public bool AlwaysStiff { get; init; }

    public IProgress<SolverProgress>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Advances x from 0 to an end, with the jumps at both. If the observer stops it, x is the state at that step's end.</summary>
    /// <exception cref="SolverException">The solution cannot be continued.</exception>
    public SolveReport Solve(OdeSystem system, double end, Span<double> x, Tolerances tolerances, IStepObserver? observer = null)
    {
        Begin(system, end, x, tolerances, observer);
        bool jumped = Jump(), going = true;
        ReadOnlySpan<double> breaks = system.Breaks;
        for (int next = 0; going && t < end; next++)
        {
            double stop = next < breaks.Length ? Math.Min(breaks[next], end) : end;
            if (stop > t)
            {
                going = Cross(new(t, stop));
                jumped = going && Jump();
            }
        }

        if (jumped || end == 0)
        {
            observer?.Observe(work.Instant(t));
        }

        work[Row.State].CopyTo(x);
        return report with { End = t, Firings = events?.Firings };
    }

    /// <summary>The pulses at a break, and then the events that they or the time set off.</summary>
    private bool Jump() => system.Jump(t, work[Row.State]) | (events?.Settle(t, work[Row.State]) ?? false);

    private void Begin(OdeSystem system, double end, ReadOnlySpan<double> x, Tolerances tolerances, IStepObserver? observer)
    {
        Cancellation.ThrowIfCancellationRequested();
        ArgumentOutOfRangeException.ThrowIfNotEqual(system.Size, work.Size);
        (this.system, this.observer, control, report, t, h) = (system, observer, new(Stepper.Order), default, 0, 0);
        run = (end, Vectors.MaxNorm(x), tolerances.Relative, end * tolerances.EulerShare * SlidingStepper.EulerSteps);
        (lastCheck, longest) = ((0, 0, AttemptsPerCheck, 0), system.LongestStep * tolerances.Stretch);
        work.Clear();
        x.CopyTo(work[Row.State]);
        methods.Reset(system, AlwaysStiff);
        (events = system.Events)?.Begin();

        norm.Reset(tolerances, system.HasStateConditions);
    }

    /// <summary>Steps to the end of a segment. False if the observer stops the solve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Cross(in Segment segment)
    {
        Restart(segment);
        h = h > 0 ? h : Math.Max(StepControl.First(work, run.End - t), 100 * ShortestStep());
        while (t < segment.End)
        {
            if (--lastCheck.Countdown == 0 && CheckPace())
            {
                if (!Slide(segment))
                {
                    return false;
                }

                continue;
            }

            h = double.MinNative(h, longest);
            double end = t + (StepControl.Landing * h) >= segment.End ? segment.End : t + h, step = end - t;
            double error = methods.Current.Attempt(system, segment, t, step);
            if (error <= 1 || (step <= 2 * ShortestStep() && MayForce(error)))
            {
                double proposed = error <= 1 ? control.AfterAccepting(step, error) : 10 * step;
                h = double.MaxNative(proposed, step < StepControl.CutShort * h ? h : ShortestStep());
                report.StiffSteps += methods.IsStiff ? 1 : 0;
                methods.Review(step, run.End - end);
                if (!Accept(segment, end))
                {
                    return false;
                }
            }
            else
            {
                Reject(segment, step, error);
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Accept(in Segment segment, double end)
    {
        if (events?.FirstIn(work.Step(t, end), segment) is not double due)
        {
            return Advance(end);
        }

        work.Shorten(t, end, due);
        bool going = Advance(due);
        if (going && t < segment.End)
        {
            Restart(segment);
        }

        return going;
    }

    /// <summary>Fires the events that are due, and takes the slope afresh.</summary>
    private void Restart(in Segment segment)
    {
        events?.Settle(t, segment.Inside(t), work[Row.State]);
        system.Rhs(segment.Inside(t), work[Row.State], work[Row.Slope]);
        Failures.RequireFinite(system, t, work[Row.State], work[Row.Slope]);
        norm.Follow();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Advance(double end)
    {
        bool going = observer?.Observe(work.Step(t, end)) ?? true;
        work.Copy(Row.Next, Row.State);
        work.Copy(Row.NextSlope, Row.Slope);
        norm.Follow();
        report.Steps++;
        t = end;
        return going;
    }

    private void Reject(in Segment segment, double step, double error)
    {
        report.RejectedSteps++;
        h = Math.Max(control.AfterRejecting(step, error), ShortestStep());
        if (step > 2 * ShortestStep())
        {
            return;
        }

        if (!ReleaseAll() && !methods.TryStiff())
        {
            throw Failures.Stalled(system, work, norm, segment, t, run.InitialSize);
        }

        h = 1e4 * ShortestStep();
    }

    /// <summary>Whether a step as short as time allows may pass for the jump of a condition, which no step can resolve.</summary>
    private bool MayForce(double error) =>
        system.HasStateConditions && double.IsFinite(error)
        && Vectors.MaxNorm(work[Row.Error]) <= run.Tolerance * Math.Max(run.InitialSize, Vectors.MaxNorm(work[Row.State]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ShortestStep() => (1e-15 * Math.Abs(t)) + 1e-100;

    private bool ReleaseAll()
    {
        bool any = false;
        for (int i = 0; i < work.Size; i++)
        {
            any |= norm.Release(i);
        }

        return any;
    }

    /// <summary>
    /// Reports progress, and deals with a solve that has slowed to a crawl. True if a condition on the state is chattering.
    /// </summary>
    private bool CheckPace()
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(new(Stage, t / run.End));
        double pace = (t - lastCheck.Time) / AttemptsPerCheck, stepsToGo = (run.End - t) / pace;
        bool erratic = report.RejectedSteps - lastCheck.Rejected > AttemptsPerCheck / 16, slow = stepsToGo > 1e6;
        lastCheck = (t, report.RejectedSteps, AttemptsPerCheck, slow ? lastCheck.SlowChecks + 1 : 0);

        // A followed component that has sunk into the rounding noise of its rates can be followed no further.
        if (slow && erratic && lastCheck.SlowChecks > 4 && norm.Release(norm.Worst(Row.Error)))
        {
            return false;
        }

        if (system.HasStateConditions && (erratic || lastCheck.SlowChecks > 64) && pace < 1e-6 * run.End)
        {
            return lastCheck.SlowChecks > 1 || report.SlidingFrom is not null || !slow;
        }

        bool hopeless = lastCheck.SlowChecks > 10_000 && stepsToGo > MostAttempts;
        if (hopeless || (slow && methods.IsStuck) || report.Steps + report.RejectedSteps > MostAttempts)
        {
            throw Failures.TooSlow(system, t, pace, norm.Worst(Row.Error), methods.IsStuck);
        }

        return false;
    }

    /// <summary>Slides for as long as the condition chatters. False if the observer stops the solve.</summary>
    private bool Slide(in Segment segment)
    {
        sliding ??= new(work, norm);
        report.SlidingFrom ??= t;
        bool going;
        do
        {
            Cancellation.ThrowIfCancellationRequested();
            double end = Math.Min(t + run.SlidingStep, segment.End);
            if (double.IsNaN(sliding.Attempt(system, segment, t, end - t)))
            {
                throw Failures.Stalled(system, work, norm, segment, t, run.InitialSize);
            }

            report.EulerSteps += SlidingStepper.EulerSteps;
            going = Accept(segment, end);
            lastCheck.Time = t;
        }
        while (going && sliding.IsChattering && t < segment.End);
        return going;
    }
}

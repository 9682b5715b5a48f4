namespace EpiDsl.Solving;

/// <summary>A finished solve.</summary>
/// <param name="Observer">What saw its steps.</param>
/// <param name="Final">The state at its end.</param>
/// <param name="Report">The count of its steps.</param>
/// <param name="Tolerances">Those that it needed.</param>
/// <param name="Warnings">Where it went negative, slid, or fell short of its accuracy.</param>
internal sealed record Solved<T>(T Observer, double[] Final, SolveReport Report, Tolerances Tolerances, List<ModelWarning> Warnings);

/// <summary>
/// Solves a system, and vouches for the result: every simulation, member, fit and front that a user sees comes from here. One instance
/// serves any number of systems of one size, on one thread.
/// </summary>
internal sealed class Solver(int size, bool alwaysStiff, IProgress<SolverProgress>? progress, CancellationToken cancellation)
{
    /// <summary>The tolerance of the solve that settles whether RK4 or its first reference has drifted.</summary>
    private const double Arbiter = 1e-11;

    private const double NearEvent = 1e-5;

    private readonly Integrator integrator = new(size) { AlwaysStiff = alwaysStiff, Progress = progress, Cancellation = cancellation };

    public Solver(int size, CancellationToken cancellation)
        : this(size, alwaysStiff: false, progress: null, cancellation)
    {
    }

    /// <exception cref="ModelException">The model has an event, which a fixed step would pass over.</exception>
    public static void RequireNoEvents(ModelInfo info) => info.RefuseEvents("RK4", "Use an adaptive method, which finds its times.");

    /// <summary>Adaptive steps. Tolerances that promise an accuracy tighten until they keep it.</summary>
    /// <param name="system">What to solve.</param>
    /// <param name="tolerances">The first tolerances.</param>
    /// <param name="observer">Makes an observer for each solve that may be the result. The last one made has seen the result.</param>
    /// <exception cref="SolverException">The solution cannot be continued.</exception>
    public Solved<T> Solve<T>(OdeSystem system, Tolerances tolerances, Func<T> observer)
        where T : IStepObserver
    {
        Checkpoints? checkpoints = tolerances.Promised is null ? null : new(size);
        Solved<T> best = Integrate(system, system.End, tolerances, observer(), checkpoints);
        if (AccuracyCheck.IsNeedless(tolerances, best.Report))
        {
            return best;
        }

        double end = best.Report.End;
        (double Time, double[] State)[] states =
            [.. checkpoints!.Kept.Where(state => state.Time < end && !IsAtEvent(state.Time, best.Report)), (end, best.Final)];
        var samples = new SampledSolution(Array.ConvertAll(states, state => state.Time), size);
        var check = new AccuracyCheck(samples.Times, [.. states.SelectMany(state => state.State)]);
        if (Attempt(() => Integrate(system, end, tolerances.Scaled(AccuracyCheck.Rung), samples)) is not null)
        {
            check.Compare(samples.Values, AccuracyCheck.Rung);
        }

        while (check.Tightening(best.Tolerances, best.Report) is double factor)
        {
            samples.Clear();
            if (Attempt(() => Integrate(system, end, best.Tolerances.Scaled(factor), observer(), samples)) is not { } better)
            {
                best = Integrate(system, end, best.Tolerances, observer());
                break;
            }

            check.Compare(samples.Values, factor);
            best = better;
        }

        best.Warnings.AddRange(WarningCode.Inaccurate.For(check.Warning(system, best.Tolerances, best.Report.SlidingFrom is not null)));
        return best;
    }

    /// <summary>RK4 on equal steps, judged against adaptive ones.</summary>
    /// <param name="system">What to solve.</param>
    /// <param name="steps">The number of steps.</param>
    /// <param name="observer">Sees the steps of RK4.</param>
    /// <param name="ofReference">Sees the adaptive steps, which are far fewer.</param>
    /// <exception cref="SolverException">The solution cannot be continued, or the step is unstable.</exception>
    public Solved<T> SolveFixed<T>(ModelSystem system, int steps, T observer, IStepObserver? ofReference = null)
        where T : IStepObserver
    {
        RequireNoEvents(system.Kernels.Info);

        // The adaptive solve comes first: where the model itself is at fault, it says how.
        double[] times = FixedStepCheck.Checkpoints(system.End, steps);
        (var reference, var samples) = (new SampledSolution(times, size), new SampledSolution(times, size));
        Solved<SampledSolution> adaptive = Integrate(system, system.End, Tolerances.For(system.Kernels, size), reference, ofReference);

        var fixedSteps = new FixedStepIntegrator(system, steps) { Progress = progress, Cancellation = cancellation };
        SolveReport report = fixedSteps.Solve(new BothObservers(samples, observer));
        var check = new FixedStepCheck(system, steps, reference);
        if (report.End < system.End || !check.Agrees(samples))
        {
            // Over many cycles it may be the reference that has drifted.
            reference.Clear();
            Attempt(() => Integrate(system, system.End, Tolerances.For(system.Kernels, size, Arbiter), reference));
            adaptive.Warnings.AddRange(WarningCode.Inaccurate.For(check.Judge(samples, report.End)));
        }

        return new(observer, samples[times.Length - 1].ToArray(), report, adaptive.Tolerances, adaptive.Warnings);
    }

    /// <summary>There two solves may stand on either side of the event, and so differ by all of its jump.</summary>
    private static bool IsAtEvent(double t, SolveReport report) =>
        report.Firings is { } firings && Array.Exists(firings, firing => Math.Abs(firing.Time - t) < NearEvent * report.End);

    /// <summary>Null if a solve at other tolerances fails, which need not spoil the one that did not.</summary>
    private static Solved<T>? Attempt<T>(Func<Solved<T>> solve)
    {
        try
        {
            return solve();
        }
        catch (SolverException)
        {
            return null;
        }
    }

    private Solved<T> Integrate<T>(OdeSystem system, double end, Tolerances tolerances, T observer, IStepObserver? also = null)
        where T : IStepObserver
    {
        NegativeWatch? watch = system is ModelSystem model ? new(model.Kernels, tolerances) : null;
        double[] x = system.InitialState();
        SolveReport report = integrator.Solve(system, end, x, tolerances, BothObservers.Of(watch, BothObservers.Of(also, observer)));
        List<ModelWarning> warnings = [];
        watch?.AddWarnings(warnings, slid: report.SlidingFrom is not null);
        warnings.AddRange(report.Warning is { } sliding ? [sliding] : []);
        return new(observer, x, report, tolerances, warnings);
    }
}

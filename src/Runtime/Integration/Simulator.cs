using EpiDsl.CompilerServices;
using EpiDsl.Control;

namespace EpiDsl.Integration;

/// <summary>One call of <c>Simulate</c>: picks what to store, runs the integrator, and gathers the warnings.</summary>
internal sealed class Simulator
{
    // 256 MB. A solution that needs more is kept on a grid only.
    private const long MostStoredNumbers = 32_000_000;
    private const long MostSampledNumbers = 250_000_000;
    private const int GridSteps = 100;

    private readonly Kernels kernels;
    private readonly SimulationOptions options;
    private readonly ControlFunction? controls;
    private readonly ModelSystem system;
    private readonly Integrator integrator;
    private readonly IProgress<SolverProgress>? progress;
    private readonly CancellationToken cancellation;
    private readonly List<string> warnings = [];
    private SimulationPlan plan;

    public Simulator(
        Kernels kernels, SimulationOptions options, double? horizon, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        (this.kernels, this.options, this.progress, this.cancellation) = (kernels, options, progress, cancellation);
        plan = SimulationPlan.From(options, horizon);
        controls = options.Policy?.Bind(kernels);
        system = new(kernels, new(kernels, plan.End, options.Policy is { } policy ? policy.Breaks : []), controls);
        integrator = new(system.Size)
        {
            AlwaysStiff = options.Method == SimulationMethod.Stiff,
            Progress = plan.Steps is null ? progress : null,
            Cancellation = cancellation,
        };
    }

    public SimulationRun Run()
    {
        RequireRatesAtStart();
        (ISolution solution, SolveReport report) = plan.Steps is int steps ? RunFixed(steps) : RunAdaptive();
        if (options.Policy?.BoundsWarning(kernels, system.Timeline) is { } outside)
        {
            warnings.Add(outside);
        }

        progress?.Report(new(Integrator.Stage, 1));
        return new(kernels, controls, plan, solution, report, warnings);
    }

    /// <summary>The integrators start just after 0, and would pass over a rate such as log(t).</summary>
    private void RequireRatesAtStart()
    {
        double[] x = system.InitialState(), slope = new double[x.Length];
        system.Jump(0, x);
        system.Rhs(0, x, slope);
        Failures.RequireFinite(system, 0, x, slope);
    }

    /// <summary>Tolerances that the user gives are taken at their word. The default ones are tightened until the result is accurate.</summary>
    private (ISolution, SolveReport) RunAdaptive()
    {
        Tolerances tolerances = AskedTolerances();
        if (options.RelativeTolerance is not null || options.AbsoluteTolerance is not null)
        {
            return Store(tolerances, solution => solution);
        }

        Checkpoints checkpoints = null!;
        (ISolution best, SolveReport report) = Store(tolerances, solution => checkpoints = new(system.Size, solution));
        if (AccuracyCheck.IsNeedless(report))
        {
            return (best, report);
        }

        double[] final = new double[system.Size];
        best.At(plan.End, final);
        var check = new AccuracyCheck(system, [.. checkpoints.ToArray().Where(state => state.Time < plan.End), (plan.End, final)]);
        CompareWithLooser(check, tolerances.Scaled(AccuracyCheck.Rung));
        while (check.Tightening(tolerances, report) is double factor)
        {
            SampledSolution samples = null!;
            tolerances = tolerances.Scaled(factor);
            (best, report) = Store(tolerances, solution => new BothObservers(samples = check.NewSamples(), solution));
            check.Compare(samples, factor);
        }

        if (check.Warning(slid: report.SlidingFrom is not null) is { } inaccurate)
        {
            warnings.Add(inaccurate);
        }

        return (best, report);
    }

    private void CompareWithLooser(AccuracyCheck check, Tolerances looser)
    {
        try
        {
            SampledSolution samples = check.NewSamples();
            integrator.Solve(system, 0, plan.End, system.InitialState(), looser, samples);
            check.Compare(samples, AccuracyCheck.Rung);
        }
        catch (SolverException)
        {
            check.Doubt();
        }
    }

    /// <summary>Solves into what the plan asks to keep, through an observer that is put before it.</summary>
    private (ISolution, SolveReport) Store(Tolerances tolerances, Func<ISolution, IStepObserver> through)
    {
        if (plan.Times is null)
        {
            var dense = new DenseSolution { Capacity = MostStoredNumbers };
            SolveReport report = Integrate(tolerances, through(dense));
            if (!dense.IsFull)
            {
                return (dense, report);
            }

            plan = plan with { Times = TimeGrid.Round(plan.End, GridSteps) };
        }

        SampledSolution samples = Sample([plan.End]);
        return (samples, Integrate(tolerances, through(samples)));
    }

    private (ISolution, SolveReport) RunFixed(int steps)
    {
        if (plan.Times is null && (long)steps * DenseStep.RowCount * Numerics.Vectors.Padded(system.Size) > MostStoredNumbers / 4)
        {
            plan = plan with { Times = TimeGrid.Round(plan.End, GridSteps) };
        }

        // The adaptive solve comes first: where the model itself is at fault, it says how.
        double[] checkpoints = FixedStepCheck.Checkpoints(plan.End, steps);
        SampledSolution reference = Sample(checkpoints);
        Integrate(AskedTolerances(), reference);

        ISolution solution = plan.Times is null ? new DenseSolution() : new SampledSolution(reference.Times, system.Size);
        SolveReport report = new FixedStepIntegrator(system, steps) { Progress = progress, Cancellation = cancellation }.Solve(solution);
        if (new FixedStepCheck(system, steps, reference).Judge(solution, report.End) is { } coarse)
        {
            warnings.Add(coarse);
        }

        return (solution, report);
    }

    private SampledSolution Sample(double[] also)
    {
        double[] times = plan.Times is null ? also : [.. plan.Times.Union(also)];
        Array.Sort(times);
        return (long)times.Length * system.Size <= MostSampledNumbers
            ? new(times, system.Size)
            : throw new ModelException(Invariant($"{times.Length} output times of {system.Size} states are too many to store. Ask for fewer."));
    }

    private Tolerances AskedTolerances() => Tolerances.For(kernels, system.Size, options.RelativeTolerance, options.AbsoluteTolerance);

    /// <summary>Solves adaptively. Its warnings replace those of earlier solves.</summary>
    private SolveReport Integrate(Tolerances tolerances, IStepObserver observer)
    {
        var watch = new NegativeWatch(kernels, tolerances, observer);
        warnings.Clear();
        SolveReport report = integrator.Solve(system, 0, plan.End, system.InitialState(), tolerances, watch);
        watch.AddWarnings(warnings, slid: report.SlidingFrom is not null);
        if (report.Warning is { } sliding)
        {
            warnings.Add(sliding);
        }

        return report;
    }

    private sealed class BothObservers(IStepObserver first, IStepObserver second) : IStepObserver
    {
        public bool Observe(in DenseStep step) => first.Observe(step) && second.Observe(step);
    }
}

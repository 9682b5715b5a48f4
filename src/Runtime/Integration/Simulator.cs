using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;

namespace EpiDsl.Integration;

/// <summary>One call of <c>Simulate</c>: picks what to store, runs the integrator, and gathers the warnings.</summary>
internal sealed class Simulator
{
    // 256 MB. A solution that needs more is kept on a grid only.
    private const long MostStoredNumbers = 32_000_000;
    private const long MostSampledNumbers = 250_000_000;

    private readonly Kernels kernels;
    private readonly SimulationOptions options;
    private readonly ControlFunction? controls;
    private readonly ModelSystem system;
    private readonly Integrator integrator;
    private readonly IProgress<SolverProgress>? progress;
    private readonly CancellationToken cancellation;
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
        Solve solve = plan.Steps is int steps ? RunFixed(steps) : RunAdaptive();
        solve.Warn(options.Policy?.BoundsWarning(kernels, system.Timeline));
        progress?.Report(new(Integrator.Stage, 1));
        plan = solve.Solution is BoundedSolution { Grid: { } grid } ? plan with { Times = grid } : plan;
        return new(kernels, controls, plan, solve.Solution, solve.Report, solve.Warnings);
    }

    /// <summary>The integrators start just after 0, and would pass over a rate such as log(t).</summary>
    private void RequireRatesAtStart()
    {
        double[] x = system.InitialState(), slope = new double[x.Length];
        system.Jump(0, x);
        system.Rhs(0, x, slope);
        Failures.RequireFinite(system, 0, x, slope);
    }

    /// <summary>Tolerances that the user gives are taken at their word. The defaults tighten until the result is accurate.</summary>
    private Solve RunAdaptive()
    {
        Tolerances tolerances = AskedTolerances();
        Checkpoints? checkpoints = options is { RelativeTolerance: null, AbsoluteTolerance: null } ? new(system.Size) : null;
        Solve first = Store(tolerances, checkpoints);
        return checkpoints is null || AccuracyCheck.IsNeedless(first.Report) ? first : Improve(first, tolerances, checkpoints);
    }

    private Solve Improve(Solve best, Tolerances tolerances, Checkpoints checkpoints)
    {
        double[] final = new double[system.Size];
        best.Solution.At(plan.End, final);
        var check = new AccuracyCheck(system, [.. checkpoints.Kept.Where(state => state.Time < plan.End), (plan.End, final)]);
        SampledSolution samples = check.NewSamples();
        if (Attempt(() => Integrate(tolerances.Scaled(AccuracyCheck.Rung), samples)) is not null)
        {
            check.Compare(samples, AccuracyCheck.Rung);
        }

        while (check.Tightening(tolerances, best.Report) is double factor)
        {
            tolerances = tolerances.Scaled(factor);
            samples.Clear();
            if (Attempt(() => Store(tolerances, samples)) is not { } better)
            {
                break;
            }

            check.Compare(samples, factor);
            best = better;
        }

        best.Warn(check.Warning(slid: best.Report.SlidingFrom is not null));
        return best;
    }

    /// <summary>Null if a solve at other tolerances fails, which need not spoil the one that did not.</summary>
    private static Solve? Attempt(Func<Solve> solve)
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

    /// <summary>Solves into what the plan asks to keep.</summary>
    private Solve Store(Tolerances tolerances, IStepObserver? also) =>
        Integrate(
            tolerances, plan.Times is null ? new BoundedSolution(plan.End, system.Size, MostStoredNumbers) : Sample([plan.End]), also);

    private Solve RunFixed(int steps)
    {
        // Steps that nothing looks at are several times as fast, so a long run is not kept whole in the first place.
        if (plan.Times is null && (long)steps * DenseStep.RowCount * Numerics.Vectors.Padded(system.Size) > MostStoredNumbers / 4)
        {
            plan = plan with { Times = TimeGrid.Round(plan.End, BoundedSolution.GridSteps) };
        }

        // The adaptive solve comes first: where the model itself is at fault, it says how.
        SampledSolution reference = Sample(FixedStepCheck.Checkpoints(plan.End, steps));
        List<string> warnings = Integrate(AskedTolerances(), reference).Warnings;

        ISolution solution = plan.Times is null ? new DenseSolution() : new SampledSolution(reference.Times, system.Size);
        SolveReport report = new FixedStepIntegrator(system, steps) { Progress = progress, Cancellation = cancellation }.Solve(solution);
        var solve = new Solve(solution, report, warnings);
        var check = new FixedStepCheck(system, steps, reference);
        if (report.End < plan.End || !check.Agrees(solution))
        {
            // Over many cycles it may be the reference that has drifted.
            reference.Clear();
            Attempt(() => Integrate(Tolerances.For(kernels, system.Size, relative: 1e-11), reference));
            solve.Warn(check.Judge(solution, report.End));
        }

        return solve;
    }

    private SampledSolution Sample(double[] also)
    {
        double[] times = plan.Times is null ? also : TimeGrid.Ascending([.. plan.Times, .. also]);
        return (long)times.Length * system.Size <= MostSampledNumbers
            ? new(times, system.Size)
            : throw new ModelException(
                Invariant($"{times.Length} output times of {system.Size} states are too many to store. Ask for fewer."));
    }

    private Tolerances AskedTolerances() => Tolerances.For(kernels, system.Size, options.RelativeTolerance, options.AbsoluteTolerance);

    private Solve Integrate(Tolerances tolerances, ISolution solution, IStepObserver? also = null)
    {
        var watch = new NegativeWatch(kernels, tolerances, also is null ? solution : new BothObservers(also, solution));
        var solve = new Solve(solution, integrator.Solve(system, 0, plan.End, system.InitialState(), tolerances, watch), []);
        watch.AddWarnings(solve.Warnings, slid: solve.Report.SlidingFrom is not null);
        solve.Warn(solve.Report.Warning);
        return solve;
    }

    private sealed record Solve(ISolution Solution, SolveReport Report, List<string> Warnings)
    {
        public void Warn(string? warning)
        {
            if (warning is not null)
            {
                Warnings.Add(warning);
            }
        }
    }

    private sealed class BothObservers(IStepObserver first, IStepObserver second) : IStepObserver
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool Observe(in DenseStep step) => first.Observe(step) && second.Observe(step);
    }
}

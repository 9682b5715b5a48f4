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
    private readonly IProgress<SolverProgress>? progress;
    private readonly CancellationToken cancellation;
    private readonly List<string> warnings = [];
    private SimulationPlan plan;

    public Simulator(Kernels kernels, SimulationOptions options, double? horizon, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        (this.kernels, this.options, this.progress, this.cancellation) = (kernels, options, progress, cancellation);
        plan = SimulationPlan.From(options, horizon);
        controls = options.Policy?.Bind(kernels);
        system = new(kernels, new(kernels, plan.End, options.Policy is { } policy ? policy.Breaks : []), controls);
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

    private (ISolution, SolveReport) RunAdaptive()
    {
        if (plan.Times is null)
        {
            var dense = new DenseSolution { Capacity = MostStoredNumbers };
            SolveReport report = Integrate(dense, progress);
            if (!dense.IsFull)
            {
                return (dense, report);
            }

            warnings.Clear();
            plan = plan with { Times = TimeGrid.Round(plan.End, GridSteps) };
        }

        SampledSolution samples = Sample([plan.End]);
        return (samples, Integrate(samples, progress));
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
        Integrate(reference, progress: null);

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

    private SolveReport Integrate(ISolution solution, IProgress<SolverProgress>? progress)
    {
        var tolerances = Tolerances.For(kernels, system.Size, options.RelativeTolerance, options.AbsoluteTolerance);
        var watch = new NegativeWatch(kernels, tolerances, solution);
        var integrator = new Integrator(system.Size)
        {
            AlwaysStiff = options.Method == SimulationMethod.Stiff,
            Progress = progress,
            Cancellation = cancellation,
        };
        SolveReport report = integrator.Solve(system, 0, plan.End, system.InitialState(), tolerances, watch);
        watch.AddWarnings(warnings, slid: report.SlidingFrom is not null);
        if (report.Warning is { } sliding)
        {
            warnings.Add(sliding);
        }

        return report;
    }
}

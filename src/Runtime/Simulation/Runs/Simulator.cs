using EpiDsl.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Simulations;

/// <summary>One call of <c>Simulate</c>: picks what to store, and has it solved.</summary>
internal sealed class Simulator
{
    // 256 MB. A solution that needs more is kept on a grid only.
    private const long MostStoredNumbers = 32_000_000;
    private const long MostSampledNumbers = 250_000_000;

    private readonly Kernels kernels;
    private readonly SimulationOptions options;
    private readonly SimulationPlan plan;
    private readonly ModelSystem system;
    private readonly Solver solver;
    private readonly IProgress<SolverProgress>? progress;

    public Simulator(
        Kernels kernels, SimulationOptions options, double? horizon, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        (this.kernels, this.options, this.progress, plan) = (kernels, options, progress, SimulationPlan.From(options, horizon));
        system = new(kernels, new(kernels, plan.End, options.Policy is { } policy ? policy.Breaks : []), options.Policy?.Bind(kernels));
        solver = new(system.Size, options.Method == SimulationMethod.Stiff, progress, cancellation);
    }

    public SimulationRun Run()
    {
        RequireRatesAtStart();
        Tolerances tolerances = Tolerances.For(kernels, system.Size, options.RelativeTolerance, options.AbsoluteTolerance);
        SimulationRun run = plan switch
        {
            { Steps: int steps, Times: null } when IsTooLong(steps) => OnGrid(steps),
            { Steps: int steps, Times: null } => Finish(solver.SolveFixed(system, steps, new DenseSolution())),
            { Steps: int steps, Times: { } times } => Finish(solver.SolveFixed(system, steps, Sample(times))),
            { Times: { } times } => Finish(solver.Solve(system, tolerances, () => Sample(times))),
            _ => WithinMemory(tolerances),
        };
        run = options.CountsFlows ? run with { Counts = Count(run, tolerances) } : run;
        progress?.Report(new(Integrator.Stage, 1));
        return run;
    }

    /// <summary>From the steps if they were kept, and otherwise by solving again.</summary>
    private FlowCounts Count(SimulationRun run, Tolerances tolerances)
    {
        FlowCounts NewCounts() => new(kernels, system.Controls, run.OutputTimes());
        FlowCounts counts = NewCounts();
        return run.Solution.TryReplay(counts) ? counts
            : plan.Steps is int steps ? solver.SolveFixed(system, steps, counts).Observer
            : solver.Solve(system, tolerances, NewCounts).Observer;
    }

    /// <summary>The integrators start just after 0, and would pass over a rate such as log(t).</summary>
    private void RequireRatesAtStart()
    {
        double[] x = system.InitialState(), slope = new double[x.Length];
        system.Jump(0, x);
        system.Rhs(0, x, slope);
        Failures.RequireFinite(system, 0, x, slope);
    }

    /// <summary>Steps that nothing looks at are several times as fast, so a long run of RK4 is not kept whole in the first place.</summary>
    private bool IsTooLong(int steps) => (long)steps * DenseStep.RowCount * Numerics.Vectors.Padded(system.Size) > MostStoredNumbers / 4;

    private SimulationRun OnGrid(int steps)
    {
        (SampledSolution grid, RunSummary summary) = (Sample(TimeGrid.Round(plan.End, BoundedSolution.GridSteps)), NewSummary());
        return Finish(solver.SolveFixed(system, steps, grid, summary)) with { Plan = plan with { Times = grid.Times }, Summary = summary };
    }

    private SimulationRun WithinMemory(Tolerances tolerances)
    {
        Solved<BoundedSolution> solved =
            solver.Solve(system, tolerances, () => new BoundedSolution(plan.End, system.Size, MostStoredNumbers, NewSummary));
        SimulationRun run = Finish(solved.Observer.Kept, solved.Report, solved.Warnings);
        return solved.Observer is { Kept: SampledSolution grid, Summary: RunSummary summary }
            ? run with { Plan = plan with { Times = grid.Times }, Summary = summary }
            : run;
    }

    private RunSummary NewSummary() => new(kernels, system.Controls, plan.End);

    private SampledSolution Sample(double[] times) => (long)times.Length * system.Size <= MostSampledNumbers
        ? new(times[^1] == plan.End ? times : [.. times, plan.End], system.Size)
        : throw new ModelException(Invariant($"{times.Length} output times of {system.Size} states are too many to store. Ask for fewer."));

    private SimulationRun Finish<T>(Solved<T> solved)
        where T : ISolution => Finish(solved.Observer, solved.Report, solved.Warnings);

    private SimulationRun Finish(ISolution solution, SolveReport report, List<ModelWarning> warnings) =>
        new(kernels, system.Controls, plan, solution, report,
            [.. warnings, .. options.Policy?.BoundsWarning(kernels, system.Timeline) ?? []]);
}

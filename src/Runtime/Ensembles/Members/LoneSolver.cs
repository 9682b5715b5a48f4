using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EpiDsl.CompilerServices;
using EpiDsl.Simd;
using EpiDsl.Solving;
using EpiDsl.Stochastic;

namespace EpiDsl.Ensembles;

/// <summary>Solves one member at a time, as <c>Simulate</c> would, into the recorder that lanes use.</summary>
internal sealed class LoneSolver(EnsemblePlan plan, Batch batch, CancellationToken cancellation) : IStepObserver
{
    private readonly Recorder<Vector128<double>> recorder = new(plan, batch);
    private readonly Solver solver = new(plan.Info.Compartments.Size, plan.Options.Method == SimulationMethod.Stiff, null, cancellation);
    private readonly Workspace final = new(plan.Info.Compartments.Size);
    private StepReader reader = null!;

    public double NextTime => recorder.NeedsEveryStep ? 0 : recorder.NextTime;

    /// <exception cref="ModelException">The member's values are not allowed.</exception>
    /// <exception cref="SolverException">It cannot be solved.</exception>
    public void Solve(int position)
    {
        Kernels kernels = batch.Compile(position);
        if (plan.ProcessOf(kernels) is { } process)
        {
            Walk(position, process);
            return;
        }

        Policy? policy = plan.Options.Policy;
        var system = new ModelSystem(kernels, new(kernels, plan.End, policy is null ? [] : policy.Breaks), policy?.Bind(kernels));
        reader = new(kernels, system.Controls);
        Solved<LoneSolver> solved = plan.FixedSteps is int steps
            ? solver.SolveFixed(system, steps, Begin(position))
            : solver.Solve(system, plan.TolerancesOf(kernels), () => Begin(position));
        solved.Warnings.AddRange(policy?.BoundsWarning(kernels, system.Timeline) ?? []);
        batch.Warnings[position] ??= solved.Warnings.FirstOrDefault()?.Message;
        End(solved.Final);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Observe(in DenseStep step)
    {
        StepReader.Curve curve = reader.Over(step);
        recorder.Step(ref curve, Vector128.Create(step.Start), Vector128.Create(step.End), StepReader.Both);
        return true;
    }

    /// <summary>The integral of a flow is the count of its transitions, and not that of its rate.</summary>
    private void Walk(int position, StochasticPlan process)
    {
        var walker = new Walker(process, cancellation);
        reader = new(process.Kernels, plan.Options.Policy?.Bind(process.Kernels));
        walker.Run(batch.First + position, Begin(position));
        End(walker.Walk.X.AsSpan(..^1));
        batch.Extinct += walker.Walk.IsExtinct ? 1 : 0;
        foreach ((Observable quantity, int m) in plan.Running.Zip(plan.RunningMeasures))
        {
            if (plan.Options.Measures[m].Kind == MeasureKind.Integral && walker.Walk.CountOf(quantity) is double count)
            {
                batch.Measure(m)[position] = count;
            }
        }
    }

    private LoneSolver Begin(int position)
    {
        recorder.Begin(position, 1);
        return this;
    }

    private void End(ReadOnlySpan<double> state)
    {
        state.CopyTo(final[Row.State]);
        StepReader.Curve curve = reader.Over(final.Instant(plan.End));
        recorder.End(ref curve, StepReader.Both);
        if (Lanes.Any(recorder.Watch.Faulty))
        {
            throw recorder.Watch.Failure();
        }
    }
}

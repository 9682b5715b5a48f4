using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EpiDsl.CompilerServices;
using EpiDsl.Simd;
using EpiDsl.Solving;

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
        Policy? policy = plan.Options.Policy;
        var system = new ModelSystem(kernels, new(kernels, plan.End, policy is null ? [] : policy.Breaks), policy?.Bind(kernels));
        reader = new(kernels, system.Controls);
        Solved<LoneSolver> solved = plan.FixedSteps is int steps
            ? solver.SolveFixed(system, steps, Begin())
            : solver.Solve(system, plan.TolerancesOf(kernels), Begin);
        solved.Warnings.AddRange(policy?.BoundsWarning(kernels, system.Timeline) ?? []);
        batch.Warnings[position] ??= solved.Warnings.FirstOrDefault()?.Message;

        solved.Final.CopyTo(final[Row.State]);
        StepReader.Curve curve = reader.Over(final.Instant(plan.End));
        recorder.End(ref curve, StepReader.Both);
        if (Lanes.Any(recorder.Watch.Faulty))
        {
            throw recorder.Watch.Failure();
        }

        LoneSolver Begin()
        {
            recorder.Begin(position, 1);
            return this;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Observe(in DenseStep step)
    {
        StepReader.Curve curve = reader.Over(step);
        recorder.Step(ref curve, Vector128.Create(step.Start), Vector128.Create(step.End), StepReader.Both);
        return true;
    }
}

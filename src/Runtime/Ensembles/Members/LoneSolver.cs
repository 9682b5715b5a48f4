using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EpiDsl.CompilerServices;
using EpiDsl.Integration;
using EpiDsl.Simd;

namespace EpiDsl.Ensembles;

/// <summary>
/// Solves one member at a time, as <c>Simulate</c> would. The recorder is the one that lanes use, with the member in
/// both lanes of the narrowest vector.
/// </summary>
internal sealed class LoneSolver(EnsemblePlan plan, Batch batch, CancellationToken cancellation) : ISolution
{
    private readonly Recorder<Vector128<double>> recorder = new(plan, batch);
    private readonly Integrator integrator = new(plan.Info.Compartments.Size)
    {
        AlwaysStiff = plan.Options.Method == SimulationMethod.Stiff,
        Cancellation = cancellation,
    };

    private readonly double[] finalRows = new double[DenseStep.RowCount * plan.Info.Compartments.Size];
    private readonly double[] quantities = new double[plan.Info.Compartments.Size + plan.Info.Outputs.Size];
    private Kernels kernels = null!;

    public double NextTime => recorder.NeedsEveryStep ? 0 : recorder.NextTime;

    private static Vector128<double> Both => Vector128<double>.AllBitsSet;

    /// <exception cref="ModelException">The member's values are not allowed.</exception>
    /// <exception cref="SolverException">It cannot be solved.</exception>
    public void Solve(int position)
    {
        kernels = batch.Compile(position);
        int n = kernels.StateCount;
        Span<double> x = finalRows.AsSpan(n, n);
        kernels.Initial.CopyTo(x);
        recorder.Begin(position, 1);
        var system = new ModelSystem(kernels, new(kernels, plan.End));
        string? warning = plan.FixedSteps is { } steps ? IntegrateFixed(system, steps) : Integrate(system, x);
        batch.Warnings[position] ??= warning;

        var final = new Curve(new(plan.End, plan.End, finalRows, n), kernels, quantities);
        recorder.End(ref final, Both);
        if (Lanes.Any(recorder.Watch.Faulty))
        {
            throw recorder.Watch.Failure();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Observe(in DenseStep step)
    {
        step.Last.CopyTo(finalRows.AsSpan(step.Size));
        var curve = new Curve(step, kernels, quantities);
        recorder.Step(ref curve, Vector128.Create(step.Start), Vector128.Create(step.End), Both);
        return true;
    }

    public bool Holds(double t) => t == plan.End;

    public void At(double t, Span<double> x) => finalRows.AsSpan(kernels.StateCount, x.Length).CopyTo(x);

    private string? Integrate(ModelSystem system, Span<double> x)
    {
        Tolerances tolerances = Tolerances.For(kernels, x.Length, plan.Options.RelativeTolerance, plan.Options.AbsoluteTolerance);
        return integrator.Solve(system, 0, plan.End, x, tolerances, this).Warning;
    }

    /// <summary>A first run, which is only judged, fails or warns if the step is too long.</summary>
    private string? IntegrateFixed(ModelSystem system, int steps)
    {
        SimulationRun judged = new Simulator(kernels, plan.Options.Simulation with { Times = [plan.End] }, null, null, cancellation).Run();
        new FixedStepIntegrator(system, steps) { Cancellation = cancellation }.Solve(this);
        return judged.Warnings is [var warning, ..] ? warning : null;
    }

    private readonly ref struct Curve(DenseStep dense, Kernels kernels, double[] quantities) : IStepCurve<Vector128<double>>
    {
        private readonly DenseStep step = dense;

        public Vector128<double> Last(int compartment) => Vector128.Create(step.Last[compartment]);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Read(Probes probes, Vector128<double> t, Span<Vector128<double>> values)
        {
            if (probes.UseOutputs)
            {
                Span<double> x = quantities.AsSpan(0, kernels.StateCount);
                step.At(t[0], x);
                kernels.Outputs(t[0], x, kernels.Baseline, quantities.AsSpan(x.Length));
            }

            for (int q = 0; q < probes.Count; q++)
            {
                (int offset, int count) = probes.Runs[q];
                double sum = 0;
                for (int i = offset; i < offset + count; i++)
                {
                    sum += probes.UseOutputs ? quantities[i] : step.At(t[0], i);
                }

                values[q] = Vector128.Create(sum);
            }
        }
    }
}

using EpiDsl.CompilerServices;
using EpiDsl.Integration;
using MathNet.Numerics.Integration;

namespace EpiDsl.Control;

/// <summary>Integrates a model and its functionals under a policy, with the adaptive solver and so apart from any optimiser.</summary>
internal sealed class PolicyEvaluator
{
    private const double Accuracy = 1e-9;
    private const int SamplesPerStep = 4;

    private readonly Kernels kernels;
    private readonly ControlFunction controls;
    private readonly DenseSolution dense = new();
    private readonly double[] totals;

    private PolicyEvaluator(Kernels kernels, Policy policy, double end, CancellationToken cancellation)
    {
        (this.kernels, controls) = (kernels, policy.Bind(kernels));
        var system = new ModelSystem(kernels, new(kernels, end, policy.Breaks), policy == Policy.Baseline ? null : controls, Quadratures.Running);
        var tolerances = Tolerances.For(kernels, system.Size, Accuracy);
        var watch = new NegativeWatch(kernels, tolerances, dense);
        double[] x = system.InitialState();
        SolveReport report = new Integrator(system.Size) { Cancellation = cancellation }.Solve(system, 0, end, x, tolerances, watch);

        totals = new double[kernels.FunctionalCount];
        kernels.Final(end, x.AsSpan(0, kernels.StateCount), totals);
        Numerics.Vectors.AddScaled(totals, totals, 1, x.AsSpan(kernels.StateCount));
        if (!double.IsFinite(totals[0]))
        {
            throw new SolverException(Invariant($"The final part of the objective is {totals[0]} at t = {end:G6}. ") + Failures.GuardRemedy, end);
        }

        List<string> warnings = [.. new[] { report.Warning, policy.BoundsWarning(kernels, system.Timeline) }.OfType<string>()];
        watch.AddWarnings(warnings, slid: report.SlidingFrom is not null);
        Record = new(kernels, controls, new(end, null, null), dense, report, warnings);
    }

    public SimulationRun Record { get; }

    public double Objective => kernels.Info.ObjectiveSign * totals[0];

    /// <summary>The new infections, and the cost of the controls.</summary>
    public double[] Totals => field ??= IntegrateTotals();

    /// <exception cref="SolverException">The model cannot be integrated under this policy.</exception>
    public static PolicyEvaluation Evaluate(Kernels kernels, Policy policy, double end, CancellationToken cancellation) =>
        new(new PolicyEvaluator(kernels, policy, end, cancellation));

    public ConstraintOutcome[] Constraints() =>
    [
        .. Enumerable.Range(0, kernels.Info.Constraints.Size).Select(i =>
            new ConstraintOutcome(kernels, i, ConstraintOutcome.IsAtAllTimes(kernels.Info, i) ? Worst(i) : totals[1 + i], multiplier: null)),
    ];

    private double[] IntegrateTotals()
    {
        var rule = new GaussLegendreRule(0, 1, SamplesPerStep);
        (double[] shares, double[] weights) = (rule.Abscissas, rule.Weights);
        double[] x = new double[kernels.StateCount], rates = new double[x.Length], u = new double[kernels.ControlCount];
        double[] with = new double[totals.Length], without = new double[totals.Length], sums = new double[2];
        foreach ((double start, double end) in dense.Mesh.Zip(dense.Mesh.Skip(1)))
        {
            for (int i = 0; i < SamplesPerStep; i++)
            {
                double t = double.Lerp(start, end, shares[i]), weight = weights[i] * (end - start);
                dense.At(t, x);
                controls(t, u);
                kernels.Infections(t, x, u, rates);
                kernels.Running(t, x, u, with);
                kernels.Running(t, x, kernels.Baseline, without);
                (sums[0], sums[1]) = (sums[0] + (weight * rates.Sum()), sums[1] + (weight * (with[0] - without[0])));
            }
        }

        return sums;
    }

    /// <summary>Samples every step up to both its ends, and then closes in on the worst sample.</summary>
    private double Worst(int constraint)
    {
        double sign = kernels.Info.Constraints.QuantityAt(constraint).Constraint == ConstraintKind.AlwaysAtMost ? 1 : -1;
        double[] x = new double[kernels.StateCount], u = new double[kernels.ControlCount], running = new double[totals.Length];
        (double worst, double when, double spacing) = (Signed(Record.Plan.End), Record.Plan.End, 0);
        foreach ((double start, double end) in dense.Mesh.Zip(dense.Mesh.Skip(1)))
        {
            for (int i = 0; i <= SamplesPerStep; i++)
            {
                Consider(new Segment(start, end).Inside(double.Lerp(start, end, (double)i / SamplesPerStep)), (end - start) / SamplesPerStep);
            }
        }

        for (int halving = 0; halving < 30; halving++)
        {
            (double around, spacing) = (when, spacing / 2);
            Consider(Math.Max(0, around - spacing), spacing);
            Consider(Math.Min(Record.Plan.End, around + spacing), spacing);
        }

        return sign * worst;

        void Consider(double t, double width) =>
            (worst, when, spacing) = Signed(t) is var value && value > worst ? (value, t, width) : (worst, when, spacing);

        double Signed(double t)
        {
            dense.At(t, x);
            controls(t, u);
            kernels.Running(t, x, u, running);
            return sign * running[1 + constraint];
        }
    }
}

using EpiDsl.CompilerServices;
using EpiDsl.Integration;
using MathNet.Numerics.Integration;

namespace EpiDsl.Control;

/// <summary>See the properties of these names in <see cref="PolicyEvaluation"/>.</summary>
internal sealed record PolicyTotals(double Infections, double InfectedTime, double ControlCost);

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
        var timeline = new Timeline(kernels, end, policy.Breaks);
        var system = new ModelSystem(kernels, timeline, policy == Policy.Baseline ? null : controls, Quadratures.Running);
        var tolerances = Tolerances.For(kernels, system.Size, Accuracy);
        var watch = new NegativeWatch(kernels, tolerances, dense);
        double[] x = system.InitialState();
        SolveReport report = new Integrator(system.Size) { Cancellation = cancellation }.Solve(system, 0, end, x, tolerances, watch);

        totals = new double[kernels.FunctionalCount];
        kernels.Final(end, x.AsSpan(0, kernels.StateCount), totals);
        Numerics.Vectors.AddScaled(totals, totals, 1, x.AsSpan(kernels.StateCount));
        if (!double.IsFinite(totals[0]))
        {
            throw new SolverException(
                Invariant($"The final part of the objective is {totals[0]} at t = {end:G6}. ") + Failures.GuardRemedy, end);
        }

        List<string> warnings = [.. new[] { report.Warning, policy.BoundsWarning(kernels, timeline) }.OfType<string>()];
        watch.AddWarnings(warnings, slid: report.SlidingFrom is not null);
        Record = new(kernels, controls, new(end, null, null), dense, report, warnings);
    }

    public SimulationRun Record { get; }

    public double Objective => kernels.Info.ObjectiveSign * totals[0];

    public PolicyTotals Totals => field ??= IntegrateTotals();

    /// <exception cref="SolverException">The model cannot be integrated under this policy.</exception>
    public static PolicyEvaluation Evaluate(Kernels kernels, Policy policy, double end, CancellationToken cancellation) =>
        new(new PolicyEvaluator(kernels, policy, end, cancellation));

    public ConstraintOutcome[] Constraints() =>
    [
        .. Enumerable.Range(0, kernels.Info.Constraints.Size).Select(i =>
            new ConstraintOutcome(kernels, i, ConstraintOutcome.IsAtAllTimes(kernels.Info, i) ? Worst(i) : totals[1 + i], null)),
    ];

    private PolicyTotals IntegrateTotals()
    {
        var rule = new GaussLegendreRule(0, 1, SamplesPerStep);
        (double[] shares, double[] weights) = (rule.Abscissas, rule.Weights);
        double[] x = new double[kernels.StateCount], rates = new double[x.Length], u = new double[kernels.ControlCount];
        double[] with = new double[totals.Length], without = new double[totals.Length];
        double[] infected = [.. x.Select((_, i) => kernels.Info.Compartments.QuantityAt(i).IsInfected ? 1.0 : 0)];
        (double infections, double time, double cost) = (0, 0, 0);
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
                infections += weight * rates.Sum();
                time += weight * Numerics.Vectors.Dot(infected, x);
                cost += weight * (with[0] - without[0]);
            }
        }

        return new(infections, time, cost);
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
                double t = double.Lerp(start, end, (double)i / SamplesPerStep);
                Consider(new Segment(start, end).Inside(t), (end - start) / SamplesPerStep);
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

using EpiDsl.CompilerServices;
using EpiDsl.Integration;

namespace EpiDsl.Control;

/// <summary>What a solve leaves behind, readable as a simulation. What takes more work than the solve did is done on first use.</summary>
internal sealed class OptimizationRun(ControlProblem problem, Attempt attempt, string? startsWarning) : ISolution
{
    public Kernels Kernels => problem.Kernels;

    public Attempt Attempt => attempt;

    public ControlSolution Solution => attempt.Solution;

    public double End => Solution.Mesh[^1];

    public ControlSwitch[] Switches => field ??= SwitchFinder.Find(Kernels, Solution);

    /// <summary>The fixed steps, if there were any, are the times to show.</summary>
    public double[] Times => field ??= OutputTimes.For(this, problem.Steps ?? (attempt.Method == "sweep" ? Sweeps.TextbookSweep.DefaultSteps : null));

    public SimulationRun Simulation => field ??= new(Kernels, Controls, new(End, null, null), this, default, []);

    /// <summary>The run without control, or why there is none.</summary>
    public Tuple<PolicyEvaluation?, SolverException?> Baseline => field ??= RunBaseline();

    public double NextTime => 0;

    public bool Holds(double t) => true;

    public bool Observe(in DenseStep step) => true;

    public void At(double t, Span<double> x) => Solution.State(t, x);

    /// <summary>Outside the horizon, the nearest controls hold.</summary>
    public void Controls(double t, Span<double> u) => Solution.Controls(Math.Clamp(t, 0, End), u);

    public IEnumerable<string> Warnings() => new[] { startsWarning, Coarse(), Negative(), Thresholds(), NoBaseline() }.OfType<string>();

    private Tuple<PolicyEvaluation?, SolverException?> RunBaseline()
    {
        try
        {
            return new(PolicyEvaluator.Evaluate(Kernels, Policy.Baseline, End, default), null);
        }
        catch (SolverException failure)
        {
            return new(null, failure);
        }
    }

    private string? Coarse() => Solution.Failure is null && Solution.ErrorEstimate > 10 * problem.Tolerance
        ? Invariant($"On these steps the objective has a relative error of about {Solution.ErrorEstimate:G2}. Take more, or let the default method choose.")
        : null;

    private string? Negative()
    {
        double[] x = new double[Kernels.StateCount], peaks = new double[x.Length], lowest = new double[x.Length], when = new double[x.Length];
        foreach (double t in Solution.Mesh)
        {
            Solution.State(t, x);
            for (int i = 0; i < x.Length; i++)
            {
                peaks[i] = Math.Max(peaks[i], x[i]);
                (lowest[i], when[i]) = x[i] < lowest[i] && Kernels.Initial[i] >= 0 ? (x[i], t) : (lowest[i], when[i]);
            }
        }

        double noise = 1e-9 * peaks.Max();
        return Enumerable.Range(0, x.Length).Where(i => lowest[i] < -((1e-4 * peaks[i]) + noise)).Select(i =>
            Invariant($"Under these controls '{Kernels.Info.Compartments.NameAt(i)}' turns negative, and is {lowest[i]:G4} at t = {when[i]:G6}. ")
            + "Nothing is clipped: check that its outflows vanish when it is empty, or add a Constraint.").FirstOrDefault();
    }

    private string? Thresholds() => Kernels.Info.Has(ModelTraits.StateConditions)
        ? "A rate or a cost has an if(...) on the state. If its value jumps there, the costates miss what moving the time of that jump is "
            + "worth, and the controls may not be optimal. A smooth switch, such as tanh, avoids this."
        : null;

    private string? NoBaseline() => Baseline.Item2 is { } failure ? $"There is no run without control to compare with. {failure.Message}" : null;
}

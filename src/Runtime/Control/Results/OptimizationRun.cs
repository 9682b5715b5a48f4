using EpiDsl.CompilerServices;
using EpiDsl.Control.Sweeps;
using EpiDsl.Integration;

namespace EpiDsl.Control;

/// <summary>What a solve leaves behind, readable as a simulation. What takes more work than the solve did is done on first use.</summary>
internal sealed class OptimizationRun(ControlProblem problem, Attempt attempt, string? startsWarning) : ISolution
{
    /// <summary>The tolerance of the objective at which controls and states have about five digits.</summary>
    private const double PolishedTolerance = 1e-10;

    /// <summary>Up to this many states, polishing takes no time that anyone would notice.</summary>
    private const int MostPolished = 60;

    public Kernels Kernels => problem.Kernels;

    public Attempt Attempt => attempt;

    /// <summary>The states, controls and costates to show. The objective and the evidence are those of <see cref="Attempt"/>.</summary>
    public ControlSolution Solution => field ??= Polished() ?? attempt.Solution;

    public double End => attempt.Solution.Mesh[^1];

    public ControlSwitch[] Switches => field ??= SwitchFinder.Find(Kernels, Solution);

    /// <summary>The fixed steps, if there were any, are the times to show.</summary>
    public double[] Times => field ??=
        OutputTimes.For(this, problem.Steps ?? (attempt.Method == "sweep" ? TextbookSweep.DefaultSteps : null));

    public SimulationRun Simulation => field ??= new(Kernels, Controls, new(End, null, null), this, default, []);

    /// <summary>The run without control; null if it cannot be integrated.</summary>
    public PolicyEvaluation? Baseline => Uncontrolled.Run;

    public Policy Policy => new(PolicyControls, [.. Solution.Mesh, .. Switches.Select(change => change.Time)]);

    public double NextTime => 0;

    private BaselineRun Uncontrolled => field ??= RunBaseline();

    public bool Holds(double t) => true;

    public bool Observe(in DenseStep step) => true;

    public void At(double t, Span<double> x) => Solution.State(t, x);

    /// <summary>Outside the horizon, the nearest controls hold.</summary>
    public void Controls(double t, Span<double> u) => Solution.Controls(Math.Clamp(t, 0, End), u);

    public IEnumerable<string> Warnings() => new[] { startsWarning, Coarse(), Negative(), NoBaseline() }.OfType<string>();

    /// <summary>
    /// Six digits of the objective take only three of the controls, so those who read the controls get a few more sweeps.
    /// </summary>
    private SweepSolution? Polished()
    {
        bool isWanted = problem is { Steps: null, Tolerance: > PolishedTolerance and <= ProblemReader.DefaultTolerance };
        if (!isWanted || Kernels.StateCount > MostPolished || attempt is not { Failure: null, Method: "accelerated sweep" })
        {
            return null;
        }

        var again = new ControlProblem(Kernels, End, FreeEnd: false, PolishedTolerance) { Guess = attempt.Solution.Controls };
        SweepSolution finer = AcceleratedSweep.Solve(again);
        bool isOther = Multistart.Differ(finer.Objective, attempt.Solution.Objective, problem.Tolerance / 10);
        return finer.Failure is null && !isOther ? finer : null;
    }

    private void PolicyControls(double t, Span<double> u)
    {
        if (u.Length != Kernels.ControlCount)
        {
            throw new ModelException(Invariant(
                $"This policy is an optimum of {Kernels.Info.Name}, with {Kernels.ControlCount} control(s); this model has {u.Length}."));
        }

        Controls(t, u);
    }

    private BaselineRun RunBaseline()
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

    private string? Coarse() => attempt.Failure is null && attempt.Solution.ErrorEstimate > 2 * problem.Tolerance
        ? Invariant($"On these steps the objective has a relative error of about {attempt.Solution.ErrorEstimate:G2}. ")
            + "Take more, or let the default method choose."
        : null;

    private string? Negative()
    {
        int n = Kernels.StateCount;
        double[] x = new double[n], peaks = new double[n], lowest = new double[n], when = new double[n];
        foreach (double t in attempt.Solution.Mesh)
        {
            attempt.Solution.State(t, x);
            for (int i = 0; i < x.Length; i++)
            {
                peaks[i] = Math.Max(peaks[i], x[i]);
                (lowest[i], when[i]) = x[i] < lowest[i] && Kernels.Initial[i] >= 0 ? (x[i], t) : (lowest[i], when[i]);
            }
        }

        double noise = 1e-9 * peaks.Max();
        return Enumerable.Range(0, x.Length).Where(i => lowest[i] < -((1e-4 * peaks[i]) + noise)).Select(i =>
            Invariant($"Under these controls '{Kernels.Info.Compartments.NameAt(i)}' turns negative, ")
            + Invariant($"and is {lowest[i]:G4} at t = {when[i]:G6}. ")
            + "Nothing is clipped: check that its outflows vanish when it is empty, or add a Constraint.").FirstOrDefault();
    }

    private string? NoBaseline() =>
        Uncontrolled.Failure is { } failure ? $"There is no run without control to compare with. {failure.Message}" : null;

    private sealed record BaselineRun(PolicyEvaluation? Run, SolverException? Failure);
}

using EpiDsl.CompilerServices;
using EpiDsl.Control.Sweeps;
using EpiDsl.Simulations;
using EpiDsl.Solving;

namespace EpiDsl.Control;

/// <summary>What a solve leaves behind, with the run without control. Its members only read those.</summary>
internal sealed class OptimizationRun
{
    /// <summary>The relative accuracy of the states between the nodes of a mesh, at worst.</summary>
    private const double StateAccuracy = 1e-5;

    private readonly ControlProblem problem;
    private readonly string? startsWarning, noBaseline;

    public OptimizationRun(ControlProblem problem, ControlSolution solution, string? startsWarning, Kernels? uncontrolled)
    {
        (this.problem, Solution, this.startsWarning) = (problem, solution, startsWarning);
        Course = new(Kernels, Controls, new(End, null, null), solution.States, default, []);
        try
        {
            Baseline = uncontrolled is null ? null : PolicyEvaluator.Evaluate(uncontrolled, Policy.Baseline, End, problem.Cancellation);
        }
        catch (SolverException failure)
        {
            noBaseline = $"There is no run without control to compare with. {failure.Message}";
        }
    }

    public Kernels Kernels => problem.Kernels;

    public ControlSolution Solution { get; }

    public SimulationRun Course { get; }

    /// <summary>Null if it was skipped, or the model cannot be integrated without control.</summary>
    public PolicyEvaluation? Baseline { get; }

    public double End => Solution.End;

    public ControlSwitch[] Switches => field ??= SwitchFinder.Find(Kernels, Solution);

    public ControlArc[] Arcs => field ??= new ArcNames(this, problem.PieceEdges is not null).All();

    /// <summary>The fixed steps, if there were any, are the times to show.</summary>
    public double[] Times => field ??=
        OutputTimes.For(this, problem.Steps ?? (Solution.Method == ControlMethod.TextbookSweep ? TextbookSweep.DefaultSteps : null));

    public Policy Policy =>
        new(PolicyControls, [.. Solution.Mesh, .. Switches.Select(change => change.Time)]) { Require = RequireConstants };

    public OrderedDictionary<string, double> Constants => field ??= new(
        from constant in Kernels.Info.Constants
        from i in Enumerable.Range(0, constant.Count)
        select KeyValuePair.Create(constant.ElementName(i), Kernels.Parameters[constant.Offset + i]));

    /// <summary>Outside the horizon, the nearest controls hold.</summary>
    public void Controls(double t, Span<double> u) => Solution.Controls(Math.Clamp(t, 0, End), u);

    public List<ModelWarning> Warnings()
    {
        List<ModelWarning> warnings = [.. WarningCode.IncompleteSearch.For(startsWarning), .. WarningCode.Inaccurate.For(Coarse())];
        warnings.AddRange(WarningCode.InfeasiblePolicy.For(Breaches()));
        double noise = Tolerances.DefaultRelative * Numerics.Vectors.MaxNorm(Solution.States.Values) * StateAccuracy;
        var watch = new NegativeWatch(Kernels, Tolerances.Uniform(Kernels.StateCount, StateAccuracy, noise));
        Solution.States.TryReplay(watch);
        watch.AddWarnings(warnings);
        return [.. warnings, .. WarningCode.Unanswered.For(noBaseline)];
    }

    /// <summary>A quantity that is limited at all times; or a total so far, by the midpoint rule, which serves a plot.</summary>
    public double[] ConstraintCourse(int constraint)
    {
        Observable[] running = [Observable.Functional(Kernels.Info, 1 + constraint)];
        if (ConstraintOutcome.IsAtAllTimes(Kernels.Info, constraint))
        {
            return [.. Course.Rows(running, Times).Select(row => row[0])];
        }

        (double before, double integral, double[] finals) = (0, 0, new double[Kernels.FunctionalCount]);
        return Array.ConvertAll(Times, t =>
        {
            (before, integral) = (t, integral + ((t - before) * Course.Rows(running, [(before + t) / 2]).First()[0]));
            Kernels.Final(t, Course.StateAt(t), finals);
            return integral + finals[1 + constraint];
        });
    }

    private void RequireConstants(Kernels other)
    {
        foreach ((string name, double value) in Constants)
        {
            if (other.Info.Parameters.Find(name) is var (slot, _) && other.Parameters[slot] != value)
            {
                throw new ModelException(Invariant($"This policy is an optimum with the constant '{name}' at {value}. Set that first."));
            }
        }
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

    /// <summary>On steps that the user has fixed, a constraint may not hold between them.</summary>
    private IEnumerable<string> Breaches() =>
        from outcome in Solution.ConstraintValues.Select((value, i) => new ConstraintOutcome(Kernels, i, value, null))
        where problem.Steps is not null && Solution.Failure is null && outcome.IsBroken
        select Invariant($"Between these steps the control breaks '{outcome.Name}' by {outcome.Violation:G4}. ")
            + "Take more, or let the default method choose.";

    private string? Coarse() => Solution.Failure is null && Solution.ErrorEstimate > 2 * problem.ToleranceOf(Solution.Method)
        ? Invariant($"On these steps the objective has a relative error of about {Solution.ErrorEstimate:G2}. ")
            + "Take more, or let the default method choose."
        : null;
}

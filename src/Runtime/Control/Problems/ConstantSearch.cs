using EpiDsl.Control.Direct;
using EpiDsl.Control.Sweeps;

namespace EpiDsl.Control;

/// <summary>
/// Finds the constant controls by a scan and a pattern search, which need no derivatives, since a constant may be the time of a jump.
/// Each trial is an optimum of the other controls; or if there are none a simulation, with an augmented Lagrangian of its constraints.
/// </summary>
internal sealed class ConstantSearch
{
    private const int ScanSteps = 8, MostTrials = 200_000, MostRounds = 25;

    /// <summary>The last step, as a share of a range. A trial that is an optimum has too few digits for the finer one.</summary>
    private const double FinestStep = 2e-8, FinestNestedStep = 1e-5;

    private const double FirstStiffness = 10, Stiffening = 3;

    private readonly Model model;
    private readonly OptimizationOptions options;
    private readonly ControlProblem first;
    private readonly (int Slot, double Lower, double Upper)[] constants;
    private readonly bool isNested;
    private readonly double[] multipliers;
    private readonly List<Iterate> history = [];
    private double stiffness;
    private int trials;
    private bool metFailure;

    private ConstantSearch(Model model, OptimizationOptions options, ControlProblem first, (int, double, double)[] constants)
    {
        (this.model, this.options, this.first, this.constants) = (model.Clone(), options with { Guess = null }, first, constants);
        isNested = first.FreeEnd || !first.Kernels.Lower.SequenceEqual(first.Kernels.Upper);
        multipliers = new double[model.Info.Constraints.Size];
    }

    /// <summary>The problem at the best constants, and its solution.</summary>
    public static (ControlProblem Problem, ControlSolution Best, string? Warning) Solve(
        Model model, OptimizationOptions options, ControlProblem problem)
    {
        (int, double, double)[] constants = [.. Chosen(model, options.Only)];
        if (constants is [] && (model.Info.Controls.Size > 0 || problem.FreeEnd))
        {
            (ControlSolution best, string? warning) = Multistart.Solve(problem, options);
            return (problem, best, warning);
        }

        return new ConstantSearch(model, options, problem, constants).Solve();
    }

    private static IEnumerable<(int, double, double)> Chosen(Model model, IReadOnlyList<string>? only)
    {
        int bounds = model.Info.Slots.ConstantBounds;
        foreach (Quantity constant in model.Info.Constants)
        {
            for (int i = 0; i < constant.Count; i++)
            {
                (double lower, double upper) = (model.Settings[bounds + i], model.Settings[bounds + constant.Count + i]);
                if (!(lower <= upper && double.IsFinite(upper - lower)))
                {
                    throw new ModelException(Invariant(
                        $"The constant '{constant.ElementName(i)}' needs finite bounds, the lower first; they are {lower} and {upper}."));
                }

                int slot = constant.Offset + i;
                bool Covers(string name) => model.Info.Parameters.Find(name) is var (from, count) && slot >= from && slot < from + count;
                if (only?.Any(Covers) != false)
                {
                    yield return (slot, lower, upper);
                }
            }

            bounds += 2 * constant.Count;
        }
    }

    private (ControlProblem, ControlSolution, string?) Solve()
    {
        double[] shares = Array.ConvertAll(constants, c =>
            c.Upper > c.Lower ? Math.Clamp((model.Settings[c.Slot] - c.Lower) / (c.Upper - c.Lower), 0, 1) : 0);
        if (isNested)
        {
            ControlProblem nested = At(Descend(Scan(shares)));
            (ControlSolution best, string? warning) = Multistart.Solve(nested, options);
            return (nested, Judged(best), warning ?? (metFailure && constants.Length > 1
                ? "Beside these constants the other controls have no optimum, or cannot keep the constraints; "
                    + "better ones may lie along that edge."
                : null));
        }

        double size = Math.Abs(Evaluate(At(shares)).Objective);
        stiffness = FirstStiffness * (size > 0 ? size : 1);
        for (int round = 1; ; round++, stiffness *= Stiffening)
        {
            ControlProblem problem = At(shares = Descend(Scan(shares)));
            PolicyEvaluation run = Evaluate(problem);
            Limit[] limits = Limit.AllOf(problem.Kernels);
            double[] pulls = Array.ConvertAll(limits, limit => Pull(limit, run));
            bool isSettled = pulls.Zip(multipliers).All(pair => Math.Abs(pair.First - pair.Second) <= Accuracy.Feasibility * stiffness);
            pulls.CopyTo(multipliers, 0);
            if (isSettled || round == MostRounds)
            {
                return (problem, Judged(Report(problem, run, limits)), null);
            }
        }
    }

    private ControlSolution Judged(ControlSolution solution) => trials < MostTrials ? solution : solution with
    {
        Failure = new(Invariant($"The search for the constants did not end in {MostTrials} trials. Optimise fewer at once.")),
    };

    /// <summary>With no control to move, a sweep only gives the states and the costates.</summary>
    private ControlSolution Report(ControlProblem problem, PolicyEvaluation run, Limit[] limits)
    {
        ControlSolution swept = AcceleratedSweep.Solve(problem with { Guess = null });
        double Breach(Limit limit) => run.Constraints[limit.Index].Violation / ScaleOf(limit);
        return swept with
        {
            Method = ControlMethod.PatternSearch,
            History = history,
            Objective = model.Info.ObjectiveSign * run.Objective,
            ConstraintValues = [.. run.Constraints.Select(outcome => outcome.Value)],
            Multipliers = Array.ConvertAll(limits, limit =>
                limit.IsPeak ? limit.Weight : -limit.Sign * multipliers[limit.Index] / ScaleOf(limit)),
            Failure = limits.Any(limit => Breach(limit) > Accuracy.Feasibility)
                ? Verdict.Infeasible(
                    problem.Kernels, limits, Breach, limit => (limit.Excess(run.Constraints[limit.Index].Value), double.NaN))
                : swept.Failure,
        };
    }

    /// <summary>Tries each constant in turn across its whole range, so that the search does not start on a plateau.</summary>
    private double[] Scan(double[] shares)
    {
        for (int i = 0; i < shares.Length; i++)
        {
            shares = Enumerable.Range(0, ScanSteps + 1).Select(k => With(shares, i, (double)k / ScanSteps)).Prepend(shares).MinBy(Cost)!;
        }

        return shares;
    }

    /// <summary>Hooke and Jeeves: looks around a point, repeats a move for as long as that gains, and otherwise halves its step.</summary>
    private double[] Descend(double[] shares)
    {
        double cost = Cost(shares);
        for (double step = 0.5 / ScanSteps; step >= (isNested ? FinestNestedStep : FinestStep) && trials < MostTrials;)
        {
            metFailure = false;
            (double[] next, double nextCost) = Explore(shares, cost, step);
            step /= nextCost < cost ? 1 : 2;
            while (nextCost < cost && trials < MostTrials)
            {
                double[] ahead = [.. next.Zip(shares, (to, from) => Math.Clamp(to + to - from, 0, 1))];
                (shares, cost) = (next, nextCost);
                (next, nextCost) = Explore(ahead, Cost(ahead), step);
                nextCost = next.Zip(shares).Any(pair => Math.Abs(pair.First - pair.Second) > step / 2) ? nextCost : cost;
            }

            history.Add(new(cost, step));
            first.Progress?.Report(new("Searching for the constants", Math.Min(1, Math.Log(step) / Math.Log(FinestStep))));
        }

        return shares;
    }

    private (double[] Shares, double Cost) Explore(double[] shares, double cost, double step)
    {
        for (int i = 0; i < shares.Length; i++)
        {
            foreach (double share in (double[])[Math.Min(shares[i] + step, 1), Math.Max(shares[i] - step, 0)])
            {
                if (share != shares[i] && With(shares, i, share) is var trial && Cost(trial) is var found && found < cost)
                {
                    (shares, cost) = (trial, found);
                    break;
                }
            }
        }

        return (shares, cost);
    }

    private static double[] With(double[] shares, int i, double share) => [.. shares[..i], share, .. shares[(i + 1)..]];

    private static double ScaleOf(Limit limit) => limit.Value == 0 ? 1 : Math.Abs(limit.Value);

    private static PolicyEvaluation Evaluate(ControlProblem problem) =>
        PolicyEvaluator.Evaluate(problem.Kernels, Policy.Baseline, problem.End, problem.Cancellation);

    private ControlProblem At(double[] shares)
    {
        foreach (((int slot, double lower, double upper), double share) in constants.Zip(shares))
        {
            model.Settings[slot] = new ControlRange(lower, upper).At(share);
        }

        return ProblemReader.Read(model, options) with { Guess = first.Guess, Cancellation = first.Cancellation };
    }

    /// <summary>Infinite where there is no answer.</summary>
    private double Cost(double[] shares)
    {
        trials++;
        first.Cancellation.ThrowIfCancellationRequested();
        try
        {
            ControlProblem problem = At(shares);
            if (!isNested)
            {
                PolicyEvaluation run = Evaluate(problem);
                return (model.Info.ObjectiveSign * run.Objective) + Limit.AllOf(problem.Kernels).Sum(limit =>
                    (Math.Pow(Pull(limit, run), 2) - Math.Pow(multipliers[limit.Index], 2)) / (2 * stiffness));
            }

            if (SolverChoice.Solve(problem with { PolishesControls = false }, options.Method) is { Failure: null } solution)
            {
                return solution.Objective;
            }
        }
        catch (EpiDslException)
        {
            // If that is so everywhere, the last solve meets it again, and reports it.
        }

        metFailure = true;
        return double.PositiveInfinity;
    }

    private double Pull(Limit limit, PolicyEvaluation run)
    {
        double pull = multipliers[limit.Index] + (stiffness * limit.Excess(run.Constraints[limit.Index].Value) / ScaleOf(limit));
        return limit.IsPeak ? 0 : limit.IsEquality ? pull : Math.Max(pull, 0);
    }
}

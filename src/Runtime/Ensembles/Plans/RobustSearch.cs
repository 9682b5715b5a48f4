using EpiDsl.CompilerServices;
using EpiDsl.Control;

namespace EpiDsl.Ensembles;

/// <summary>
/// Constraint generation. A few draws stand for the objective of all. Each round optimises on those, tries the policy on every draw,
/// gives up the worst that the risk allows, and enforces the constraint in the worst of the rest. So work grows linearly with the draws.
/// </summary>
internal sealed class RobustSearch(Model model, RobustOptions options, IProgress<SolverProgress>? progress, CancellationToken cancellation)
{
    private const int MostRounds = 30;

    // The early rounds try the policy on no more draws than this.
    private const int FirstPool = 400;

    // The objective is taken on draws with about so many states in all.
    private const int ObjectiveStates = 36, FewestRepresentatives = 3, MostRepresentatives = 10;

    // After so many rounds, a constraint that is nearly kept is tightened by what it lacks, in place of taking one more draw.
    private const int PatientRounds = 6;
    private const double Nearly = 0.01;

    private readonly ModelInfo info = model.Info;
    private readonly Assignment assignment = new(model.Settings, options.Draws.Names);
    private readonly int count = options.Draws.Rows.Count;
    private readonly List<(int Draw, int Constraint)> enforced = [];
    private readonly HashSet<(int Draw, int Constraint)> released = [];
    private readonly double[] margins = new double[model.Info.Constraints.Size];
    private Dictionary<int, double> weights = [];

    public RobustPlan Run()
    {
        ProblemReader.RequireProblem(info);
        info.RefuseEvents("A plan over draws", "Compare policies of your own as scenarios.");
        if (info.Constants.Count > 0 || info.Constraints.Any(constraint => constraint.Constraint == ConstraintKind.Peak))
        {
            string part = info.Constants is [var constant, ..] ? $"the constant control '{constant}'" : "a peak in its objective";
            throw new ModelException(
                $"A plan over draws cannot have {part}. "
                + "Compare choices of your own as scenarios, or state a ceiling as a constraint.");
        }

        if (options.Risk is not (>= 0 and < 1))
        {
            throw new ModelException(Invariant($"The risk is a share from 0 to below 1, such as 0.05; not {options.Risk}."));
        }

        int size = Math.Min(count, FirstPool);
        int[] pool = [.. Enumerable.Range(0, size).Select(member => options.Draws.RowOf(member, size))];
        Trial[] trials = Try(pool, options.Optimization.Guess ?? Policy.Baseline, ProblemReader.EndOf(model, options.Optimization.Until));
        enforced.AddRange(Enumerable.Range(0, margins.Length).Select(c => (Critical(trials, c).Draw, c)));
        Optimization? best = null;
        for (int round = 1; round <= MostRounds; round++)
        {
            progress?.Report(new(Invariant($"Optimising over the draws, round {round}"), null));

            // The representatives are chosen again once, under a policy that is near the last.
            weights = round <= 2 ? Representatives(trials) : weights;
            best = Solve(best?.Policy);
            trials = Try(pool, best.Policy, best.Horizon);
            if (pool.Length < count && round > 1 && Broken(trials) is [])
            {
                trials = Try(pool = [.. Enumerable.Range(0, count)], best.Policy, best.Horizon);
            }

            if (Broken(trials) is [] && (round > 1 || weights.Count == count))
            {
                return Plan(best, trials);
            }

            Enforce(best, trials, round);
        }

        throw new SolverException(
            Invariant($"After {MostRounds} rounds, '{info.Constraints.NameAt(Broken(trials)[0])}' is still broken in too many draws. ")
            + "Allow more risk (Risk), or loosen it.");
    }

    /// <summary>1 for a floor, −1 for a ceiling, and 0 for an equality.</summary>
    private int Side(int constraint) => info.Constraints.QuantityAt(constraint).Constraint switch
    {
        ConstraintKind.AlwaysAtLeast or ConstraintKind.TotalAtLeast => 1,
        ConstraintKind.AlwaysAtMost or ConstraintKind.TotalAtMost => -1,
        _ => 0,
    };

    private Trial[] Try(int[] draws, Policy policy, double end) => Workers.Map(
        draws.Length,
        i =>
        {
            try
            {
                PolicyEvaluation run = PolicyEvaluator.Evaluate(KernelsOf(draws[i]), policy, end, cancellation);
                return new Trial(draws[i], run.Objective, run.Constraints);
            }
            catch (EpiDslException failure)
            {
                throw new SolverException(Invariant($"Draw {draws[i] + 1} cannot be solved. {failure.Message}"));
            }
        },
        cancellation);

    private Kernels KernelsOf(int draw) => assignment.Compile(options.Draws.Row(draw));

    /// <summary>The worst draw that the risk does not cover.</summary>
    private Trial Critical(Trial[] trials, int c) => trials
        .OrderByDescending(trial => ConstraintRisk.IsBroken(trial.Constraints[c]))
        .ThenByDescending(trial =>
            trial.Constraints[c] is var outcome && Side(c) != 0 ? Side(c) * (outcome.Limit - outcome.Value) : outcome.Violation)
        .ElementAt((int)Math.Min((options.Risk * trials.Length) + 1e-9, trials.Length - 1));

    private int[] Broken(Trial[] trials) =>
        [.. Enumerable.Range(0, margins.Length).Where(c => ConstraintRisk.IsBroken(Critical(trials, c).Constraints[c]))];

    /// <summary>Sorts the draws by their objective into equal classes, and takes from each the one nearest to its mean.</summary>
    private Dictionary<int, double> Representatives(Trial[] trials)
    {
        int classes = Math.Clamp(ObjectiveStates / info.Compartments.Size, FewestRepresentatives, MostRepresentatives);
        bool isCommon = trials.Length > classes && Array.TrueForAll(trials, trial => trial.Objective == trials[0].Objective);
        return trials.OrderBy(trial => trial.Objective).Index().GroupBy(t => isCommon ? 0 : t.Index * classes / trials.Length, t => t.Item)
            .Select(members => (Members: members.ToArray(), Mean: members.Average(trial => trial.Objective)))
            .ToDictionary(c => c.Members.MinBy(trial => Math.Abs(trial.Objective - c.Mean))!.Draw, c =>
                (double)c.Members.Length / trials.Length);
    }

    private int[] Stacked() => [.. weights.Keys.Union(enforced.Select(one => one.Draw))];

    private Optimization Solve(Policy? guess)
    {
        int[] draws = Stacked();
        var stack = new StackedModel(
            Array.ConvertAll(draws, draw => new Layer(KernelsOf(draw), weights.GetValueOrDefault(draw))),
            [.. enforced.Select(one => new Enforced(Array.IndexOf(draws, one.Draw), one.Constraint, margins[one.Constraint]))]);
        OptimizationOptions afresh = options.Optimization with { SkipsBaseline = true };
        Optimization? warm = guess is null ? null : stack.TryOptimize(afresh with { Guess = guess }, null, cancellation);
        Optimization best = warm is { Converged: true } ? warm : stack.TryOptimize(afresh, null, cancellation);
        return best.Failure is not { } failure ? best : throw new SolverException(
            $"No policy was found for the draws {string.Join(", ", draws.Select(draw => draw + 1))} together, "
            + "which are its cases in this order. "
            + failure.Message + (enforced is [] ? "" : " More risk (Risk) gives up the hardest draws."));
    }

    /// <summary>A constraint that does not bind is released, but only once, lest the rounds go in circles.</summary>
    private void Enforce(Optimization best, Trial[] trials, int round)
    {
        (int Draw, int Constraint)[] slack =
            [.. enforced.Where((one, row) => enforced.Count(other => other.Constraint == one.Constraint) > 1
            && best.Constraints[row] is var outcome && Math.Abs(outcome.Value - outcome.Limit) > Nearly * Math.Abs(outcome.Limit))];
        foreach (int c in Broken(trials))
        {
            Trial critical = Critical(trials, c);
            ConstraintOutcome outcome = critical.Constraints[c];
            if (enforced.Contains((critical.Draw, c)) || (round > PatientRounds && outcome.Violation < Nearly * Math.Abs(outcome.Limit)))
            {
                margins[c] -= Side(c) * outcome.Violation;
            }
            else
            {
                enforced.Add((critical.Draw, c));
            }
        }

        enforced.RemoveAll(one => slack.Contains(one) && released.Add(one));
    }

    private RobustPlan Plan(Optimization best, Trial[] trials)
    {
        ConstraintRisk[] Risks(Trial[] some) => some is [] ? [] : [.. info.Constraints.Names.Select((name, c) =>
            new ConstraintRisk(name, (double)some.Count(trial => ConstraintRisk.IsBroken(trial.Constraints[c])) / some.Length))];
        int[] used = Stacked();
        var controls = new Table(["time", .. info.Controls.Names], [.. best.Times.Select(t => (object?[])[t, .. best.ControlsAt(t)])]);
        return new(best.Policy, controls, new(trials.Select(trial => trial.Objective)))
        {
            Horizon = best.Horizon,
            DrawsUsed = used.Length,
            Constraints = Risks(trials),
            ConstraintsElsewhere = Risks(Array.FindAll(trials, trial => !used.Contains(trial.Draw))),
            CodedWarnings = best.CodedWarnings,
        };
    }

    /// <summary>What a policy does in one draw.</summary>
    private sealed record Trial(int Draw, double Objective, IReadOnlyList<ConstraintOutcome> Constraints);
}

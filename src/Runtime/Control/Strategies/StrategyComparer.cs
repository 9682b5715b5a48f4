using EpiDsl.CompilerServices;

namespace EpiDsl.Control;

/// <summary>One call of <c>Compare</c>: solves each strategy, and measures its cost and effect by simulating it again.</summary>
internal sealed class StrategyComparer(Model model, ComparisonOptions options, CancellationToken cancellation)
{
    private const int MostControls = 8;

    private readonly Kernels kernels = model.Kernels;
    private readonly Burden burden = new(model.Info, options);
    private readonly List<Strategy> strategies = [];
    private readonly Dictionary<Strategy, PolicyEvaluation> runs = [];
    private readonly List<ModelWarning> warnings = [];

    public StrategyComparison Compare(IProgress<SolverProgress>? progress)
    {
        ControlProblem problem = ProblemReader.Read(model, options.Optimization);
        string[][] subsets = Subsets();
        PolicyEvaluation baseline = PolicyEvaluator.Evaluate(kernels, Policy.Baseline, problem.End, cancellation);
        strategies.Add(new([])
        {
            Objective = baseline.Objective,
            Cost = 0,
            Averted = burden.Averted(baseline, baseline),
            AvertedBy = burden.AvertedBy(baseline, baseline),
        });
        warnings.AddRange(
            Prefixed("Without control", baseline.CodedWarnings.Where(warning => warning.Code != WarningCode.MixedPopulations)));
        warnings.AddRange(burden.Mixture(baseline));
        foreach (string[] subset in subsets)
        {
            progress?.Report(new("Comparing strategies", (strategies.Count - 1.0) / subsets.Length));
            strategies.Add(Solve(subset, problem.Tolerance, baseline));
        }

        if (burden.Kind == EffectMeasure.None)
        {
            warnings.Add(new(
                WarningCode.Unanswered,
                "No compartment is marked Infected = true, so only objectives and costs are compared. "
                    + "To rank them, choose an effect (Effect)."));
        }
        else
        {
            Rank(baseline, problem.Tolerance);
        }

        warnings.AddRange(WarningCode.Interpretation.For(Advice(baseline)));
        warnings.AddRange(strategies.SelectMany(WarningsOf));
        Strategy[] ranked = [.. strategies.OrderBy(strategy => strategy.Failure is not null).ThenBy(strategy => strategy.Averted)];
        return new(model.Info, ranked, burden.Kind, burden.Of(baseline), warnings) { Effect = burden.Effect, Baseline = baseline.Run };
    }

    /// <summary>A strategy without effect, whose cost is lost in the optimiser's tolerance, is no better than doing nothing.</summary>
    private void Rank(PolicyEvaluation baseline, double tolerance)
    {
        foreach (Strategy idle in runs.Keys.Where(s => s.Averted == 0 && Math.Abs(s.Cost) <= tolerance * Math.Abs(baseline.Objective)))
        {
            idle.Dominance = Dominance.Strong;
        }

        EfficiencyFrontier.Mark(strategies.FindAll(s => s is { Failure: null, Dominance: Dominance.None }), burden.Of(baseline));
    }

    /// <summary>What to count instead, where the strategies seem to do harm.</summary>
    private string? Advice(PolicyEvaluation baseline)
    {
        if (strategies.Find(strategy => strategy.Averted < 0) is not { } harmful)
        {
            return null;
        }

        if (runs.Keys.Any(strategy => strategy.Averted > 0))
        {
            return burden.Kind == EffectMeasure.Infections ? MoreInfections(harmful) : null;
        }

        if (burden.Effect is { } effect)
        {
            return $"No strategy lowers {effect.Name}. "
                + "An effect is a burden to avert: if more of it is better, put a minus in its brackets.";
        }

        Strategy best = runs.Keys.MinBy(strategy => model.Info.ObjectiveSign * strategy.Objective)!;
        string[] relieved = [.. Burden.Relieved(baseline, runs[best]).Select(compartment => compartment.Name)];
        return "No strategy does better than doing nothing by this count. Choose as the effect what the controls are for (Effect)"
            + (relieved is []
                ? ", such as a term of the objective."
                : $", such as integral({string.Join(" + ", relieved)}), which '{best.Name}' lowers.")
            + (burden.Kind == EffectMeasure.Infections ? $" {MoreInfections(harmful)}" : "");
    }

    private static string MoreInfections(Strategy harmful) =>
        $"There are more infections with '{harmful.Name}' than without control, as when the cured are infected again. "
        + "To credit shorter illness, count infected time instead (EffectMeasure.InfectedTime).";

    private static IEnumerable<ModelWarning> WarningsOf(Strategy strategy) => strategy.Failure is { } failure
        ? WarningCode.Unanswered.For($"The strategy '{strategy.Name}' failed. {failure.Message}")
        : Prefixed($"With '{strategy.Name}'", strategy.Optimization?.CodedWarnings ?? []);

    private static IEnumerable<ModelWarning> Prefixed(string subject, IEnumerable<ModelWarning> warnings) =>
        warnings.Select(warning => warning with { Message = $"{subject}: {warning.Message}" });

    /// <summary>The strategies that use some control, the smallest first.</summary>
    private string[][] Subsets()
    {
        Layout controls = model.Info.Controls;
        IEnumerable<string> all = controls is [{ Count: <= MostControls }] ? controls.Names : controls.Select(control => control.Name);
        IEnumerable<IEnumerable<string>> subsets = options.Strategies ?? EverySubset([.. (options.Optimization.Only ?? all).Distinct()]);
        IEnumerable<string[]> distinct = subsets.Select(InOrder).DistinctBy(subset => string.Join('\n', subset));
        return [.. distinct.Where(subset => subset.Length > 0).OrderBy(subset => subset.Length)];

        string[] InOrder(IEnumerable<string> names) =>
            [.. names.Distinct().OrderBy(name => controls.Find(name) ?? throw Layout.Unknown(name, "control", controls))];
    }

    private static IEnumerable<IEnumerable<string>> EverySubset(string[] names) => names.Length <= MostControls
        ? Enumerable.Range(0, 1 << names.Length).Select(members => names.Where((_, i) => ((members >> i) & 1) == 1))
        : throw new ModelException(
            Invariant($"{names.Length} controls have too many subsets to solve them all. ")
            + Invariant($"Above {MostControls}, name the strategies (Strategies)."));

    private Strategy Solve(string[] subset, double tolerance, PolicyEvaluation baseline)
    {
        try
        {
            Optimization best = Optimize(subset, tolerance);
            if (best.Failure is not null)
            {
                return new(subset) { Optimization = best, Failure = best.Failure };
            }

            PolicyEvaluation with = PolicyEvaluator.Evaluate(kernels, best.Policy, best.Horizon, cancellation);
            PolicyEvaluation without = best.Horizon == baseline.Record.Plan.End
                ? baseline
                : PolicyEvaluator.Evaluate(kernels, Policy.Baseline, best.Horizon, cancellation);
            Strategy solved = new(subset)
            {
                Optimization = best,
                Objective = best.Objective,
                Cost = with.ControlCost,
                Averted = burden.Averted(without, with),
                AvertedBy = burden.AvertedBy(without, with),
            };
            runs[solved] = with;
            return solved;
        }
        catch (SolverException failure)
        {
            return new(subset) { Failure = failure };
        }
    }

    /// <summary>More controls should do no worse than fewer. If they do, the optimum is a local one, and the fewer give a start.</summary>
    private Optimization Optimize(string[] subset, double tolerance)
    {
        OptimizationOptions own = options.Optimization with { Only = subset };
        Optimization first = model.TryOptimize(own, null, cancellation);
        Strategy? part = strategies.Where(s => s is { Failure: null, Optimization: not null } && s.Controls.All(subset.Contains))
            .MinBy(s => model.Info.ObjectiveSign * s.Objective);
        if (part?.Optimization is not { } fewer || !IsBetter(fewer, first))
        {
            return first;
        }

        Optimization second = model.TryOptimize(own with { Guess = fewer.Policy, Starts = 1 }, null, cancellation);
        return IsBetter(second, first) ? second : first;

        bool IsBetter(Optimization a, Optimization b) => a.Converged && (!b.Converged
            || (model.Info.ObjectiveSign * (a.Objective - b.Objective) < 0 && Multistart.Differ(a.Objective, b.Objective, tolerance)));
    }
}

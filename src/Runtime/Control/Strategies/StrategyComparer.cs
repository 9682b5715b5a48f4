using EpiDsl.CompilerServices;

namespace EpiDsl.Control;

/// <summary>One call of <c>Compare</c>: solves each strategy, and measures its cost and effect by simulating it again.</summary>
internal sealed class StrategyComparer(Model model, ComparisonOptions options, CancellationToken cancellation)
{
    private const int MostControls = 8;

    private readonly Kernels kernels = model.Kernels;
    private readonly EffectMeasure measure = MeasureFor(model.Info, options.Measure);
    private readonly List<Strategy> strategies = [];
    private readonly List<ModelWarning> warnings = [];

    public StrategyComparison Compare(IProgress<SolverProgress>? progress)
    {
        ControlProblem problem = ProblemReader.Read(model, options.Optimization);
        string[][] subsets = Subsets();
        PolicyEvaluation baseline = PolicyEvaluator.Evaluate(kernels, Policy.Baseline, problem.End, cancellation);
        double nothing = measure == EffectMeasure.None ? double.NaN : 0;
        strategies.Add(new([]) { Objective = baseline.Objective, Cost = 0, Averted = nothing, AvertedBy = AvertedBy(baseline, baseline) });
        warnings.AddRange(
            Prefixed("Without control", baseline.CodedWarnings.Where(warning => warning.Code != WarningCode.MixedPopulations)));
        warnings.AddRange(baseline.Mixture(Burden));
        foreach (string[] subset in subsets)
        {
            progress?.Report(new("Comparing strategies", (strategies.Count - 1.0) / subsets.Length));
            strategies.Add(Solve(subset, problem.Tolerance, baseline));
        }

        if (measure == EffectMeasure.None)
        {
            warnings.Add(
                new(WarningCode.Unanswered, "No compartment is marked Infected = true, so only objectives and costs are compared."));
        }
        else
        {
            EfficiencyFrontier.Mark(strategies.FindAll(strategy => strategy.Failure is null), Burden(baseline));
        }

        if (measure == EffectMeasure.Infections && strategies.Find(s => s.Averted < -1e-6 * baseline.Infections) is { } harmful)
        {
            warnings.Add(new(
                WarningCode.Interpretation,
                $"There are more infections with '{harmful.Name}' than without control, as when the cured are infected again. "
                + "To credit shorter illness, count infected time instead (EffectMeasure.InfectedTime)."));
        }

        warnings.AddRange(strategies.SelectMany(WarningsOf));
        Strategy[] ranked = [.. strategies.OrderBy(strategy => strategy.Failure is not null).ThenBy(strategy => strategy.Averted)];
        return new(model.Info, ranked, measure, Burden(baseline), warnings);
    }

    private static EffectMeasure MeasureFor(ModelInfo info, EffectMeasure? wanted)
    {
        (bool hasFlow, bool hasInfected) = (info.CountedHosts.SelectMany(info.InfectionsOf).Any(), info.Hosts.Count > 0);
        return wanted switch
        {
            null => hasFlow ? EffectMeasure.Infections : hasInfected ? EffectMeasure.InfectedTime : EffectMeasure.None,
            EffectMeasure.Infections when hasFlow => EffectMeasure.Infections,
            EffectMeasure.InfectedTime when hasInfected => EffectMeasure.InfectedTime,
            _ => throw new ModelException(
                $"The measure {wanted} cannot be counted in {info.Name}. Infected time needs a compartment with Infected = true, "
                + "and infections need a Flow into one."),
        };
    }

    private double Burden(PolicyEvaluation run) => measure switch
    {
        EffectMeasure.Infections => run.Infections,
        EffectMeasure.InfectedTime => run.InfectedTime,
        _ => double.NaN,
    };

    private double Burden(Outbreak outbreak) => measure == EffectMeasure.Infections ? outbreak.Infections : outbreak.InfectedTime;

    private Dictionary<string, double> AvertedBy(PolicyEvaluation without, PolicyEvaluation with) =>
        without.Run.Outbreaks.Zip(with.Run.Outbreaks)
            .ToDictionary(pair => pair.First.Population.Name, pair => Burden(pair.First) - Burden(pair.Second));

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
            return new(subset)
            {
                Optimization = best,
                Objective = best.Objective,
                Cost = with.ControlCost,
                Averted = Burden(without) - Burden(with),
                AvertedBy = AvertedBy(without, with),
            };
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

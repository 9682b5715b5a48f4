using EpiDsl.CompilerServices;

namespace EpiDsl.Control;

/// <summary>One call of <c>Compare</c>: solves each strategy, and measures its cost and effect by simulating it again.</summary>
internal sealed class StrategyComparer(Model model, ComparisonOptions options, CancellationToken cancellation)
{
    private const int MostControls = 8;

    private readonly Kernels kernels = model.Kernels;
    private readonly bool hasInfections = model.Info.Outputs.Any(output => output.IsFlow && output.IsInfected);
    private readonly List<Strategy> strategies = [];
    private readonly List<string> warnings = [];

    public StrategyComparison Compare(IProgress<SolverProgress>? progress)
    {
        ControlProblem problem = ProblemReader.Read(model, options.Optimization);
        string[][] subsets = Subsets();
        PolicyEvaluation baseline = PolicyEvaluator.Evaluate(kernels, Policy.Baseline, problem.End, cancellation);
        strategies.Add(new([]) { Objective = baseline.Objective, Cost = 0, Averted = hasInfections ? 0 : double.NaN });
        warnings.AddRange(baseline.Warnings.Select(warning => $"Without control: {warning}"));
        foreach (string[] subset in subsets)
        {
            progress?.Report(new("Comparing strategies", (strategies.Count - 1.0) / subsets.Length));
            strategies.Add(Solve(subset, problem.Tolerance));
        }

        if (hasInfections)
        {
            EfficiencyFrontier.Mark(strategies.FindAll(strategy => strategy.Failure is null), 1e-8 * baseline.Infections);
        }
        else
        {
            warnings.Add("No flow is a new infection, so only objectives and costs are compared. Declare the infection as a Flow into an Infected compartment.");
        }

        warnings.AddRange(strategies.SelectMany(WarningsOf));
        Strategy[] ranked = [.. strategies.OrderBy(strategy => strategy.Failure is not null).ThenBy(strategy => strategy.Averted)];
        return new(model.Info, ranked, baseline.Infections, warnings);
    }

    private static IEnumerable<string> WarningsOf(Strategy strategy) => strategy.Failure is { } failure
        ? [$"The strategy '{strategy.Name}' failed. {failure.Message}"]
        : strategy.Optimization?.Warnings.Select(warning => $"With '{strategy.Name}': {warning}") ?? [];

    /// <summary>The strategies that use some control, the smallest first.</summary>
    private string[][] Subsets()
    {
        Layout controls = model.Info.Controls;
        IEnumerable<IEnumerable<string>> subsets = options.Strategies ?? EverySubset([.. (options.Optimization.Only ?? controls.Select(c => c.Name)).Distinct()]);
        return [.. subsets.Select(InOrder).Where(subset => subset.Length > 0).DistinctBy(subset => string.Join('\n', subset)).OrderBy(subset => subset.Length)];

        string[] InOrder(IEnumerable<string> names) =>
            [.. names.Distinct().OrderBy(name => controls.Find(name) ?? throw Layout.Unknown(name, "control", controls))];
    }

    private static IEnumerable<IEnumerable<string>> EverySubset(string[] names) => names.Length <= MostControls
        ? Enumerable.Range(0, 1 << names.Length).Select(members => names.Where((_, i) => ((members >> i) & 1) == 1))
        : throw new ModelException(Invariant(
            $"{names.Length} controls have too many subsets to solve them all. Above {MostControls}, name the strategies (Strategies, or --strategy)."));

    private Strategy Solve(string[] subset, double tolerance)
    {
        try
        {
            Optimization best = Optimize(subset, tolerance);
            if (best.Failure is not null)
            {
                return new(subset) { Optimization = best, Failure = best.Failure };
            }

            PolicyEvaluation with = PolicyEvaluator.Evaluate(kernels, best.Policy, best.Horizon, cancellation);
            double without = PolicyEvaluator.Evaluate(kernels, Policy.Baseline, best.Horizon, cancellation).Infections;
            return new(subset)
            {
                Optimization = best,
                Objective = best.Objective,
                Cost = with.ControlCost,
                Averted = hasInfections ? without - with.Infections : double.NaN,
            };
        }
        catch (SolverException failure)
        {
            return new(subset) { Failure = failure };
        }
    }

    /// <summary>More controls should do no worse than fewer. If they do, the optimum is a local one, and the fewer give a better start.</summary>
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

        bool IsBetter(Optimization a, Optimization b) => a.Converged
            && (!b.Converged || (model.Info.ObjectiveSign * (a.Objective - b.Objective) < 0 && Multistart.Differ(a.Objective, b.Objective, tolerance)));
    }
}

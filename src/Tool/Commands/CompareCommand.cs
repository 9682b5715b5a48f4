using System.CommandLine;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Commands;

internal sealed class CompareCommand : ModelVerb
{
    private readonly ControlFlags solver;
    private readonly Option<string[]> strategies =
        Flags.Repeated("--strategy", "u1,u2", "Compare this combination of controls, in place of every one; may be repeated.");

    public CompareCommand()
        : base("compare", "Optimise every combination of controls, and rank them by cost-effectiveness.")
    {
        Add(strategies);
        solver = new(Data);
        solver.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "epidsl compare Tuberculosis.cs",
        "epidsl compare Tuberculosis.cs --strategy u1 --strategy u1,u2 --out strategies.csv --plot strategies.svg",
    ];

    protected override Answer Run(LoadedModel loaded, Invocation call)
    {
        var options = new ComparisonOptions
        {
            Strategies = call.Get(strategies)?.Select(text => Flags.SplitList(text).ToArray()).ToArray(),
            Optimization = solver.Read(call, loaded.Info, call.Get(Until)),
        };
        StrategyComparison comparison = loaded.Model.Compare(options, call.Progress, call.CancellationToken);
        Strategy[] optimised = [.. comparison.Strategies.Where(strategy => strategy.Controls.Count > 0)];
        return new()
        {
            Json = new() { ["baselineInfections"] = comparison.BaselineInfections, ["strategies"] = comparison.Strategies.Select(Json) },
            Summary = summary => summary
                .Heading($"{loaded.Info.Title}: strategies, from the least effective to the most")
                .Line("")
                .Table(comparison.ToTable(), mostRows: 64)
                .Line("")
                .Line($"Without control there are {Format.Number(comparison.BaselineInfections)} infections. 'cost' is what the controls cost.")
                .Line("'icer' is the extra cost of each extra infection averted, over the row above that is not dominated."),
            Table = comparison.ToTable,
            Figures = () => StrategyFigures.All(comparison),
            Warnings = comparison.Warnings,
            Failure = optimised.All(strategy => strategy.Failure is not null) ? optimised.LastOrDefault()?.Failure : null,
        };
    }

    private static JsonFields Json(Strategy strategy) => new()
    {
        ["controls"] = strategy.Controls,
        ["converged"] = strategy.Failure is null,
        ["objective"] = strategy.Objective,
        ["cost"] = strategy.Cost,
        ["averted"] = strategy.Averted,
        ["icer"] = strategy.Icer,
        ["dominated"] = strategy.Dominance != Dominance.None,
        ["dominance"] = strategy.Dominance.ToString().ToLowerInvariant(),
        ["failure"] = strategy.Failure?.Message,
    };
}

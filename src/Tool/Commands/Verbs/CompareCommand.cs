using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Commands;

internal sealed class CompareCommand : ModelVerb
{
    private readonly ControlFlags solver;
    private readonly ComparisonFlags strategies = new();
    private readonly Option<EffectMeasure?> measure = Flags.Choice("--measure", "What to count as averted.", ComparisonFlags.Measures);

    public CompareCommand()
        : base("compare", "Optimise every combination of controls, and rank them by cost-effectiveness.")
    {
        strategies.AddTo(this);
        Add(measure);
        solver = new(Data);
        solver.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "epidsl compare AgeVaccination.cs",
        "epidsl compare Tuberculosis.cs --effect \"integral(L2 + I2)\"",
        "epidsl compare Tuberculosis.cs --strategy u1 --strategy u1,u2 --out strategies.csv --plot strategies.svg",
    ];

    protected override Answer Run(LoadedModel loaded, Invocation call)
    {
        (Model model, ComparisonOptions options) = strategies.Read(loaded, call, call.Get(measure));
        options = options with { Optimization = solver.Read(call, loaded.Info, call.Get(Until)) };
        StrategyComparison comparison = model.Compare(options, call.Progress, call.CancellationToken);
        Strategy[] optimised = [.. comparison.Strategies.Where(strategy => strategy.Controls.Count > 0)];
        return new()
        {
            Json = new()
            {
                ["measure"] = comparison.Effect?.Name
                    ?? System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(comparison.Measure.ToString()),
                ["baselineBurden"] = comparison.BaselineBurden,
                ["strategies"] = comparison.Strategies.Select(Json),
            },
            Summary = summary => StrategySummary.Write(summary, comparison),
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
        ["avertedBy"] = strategy.AvertedBy,
        ["acer"] = strategy.Acer,
        ["icer"] = strategy.Icer,
        ["dominated"] = strategy.Dominance != Dominance.None,
        ["dominance"] = strategy.Dominance.ToString().ToLowerInvariant(),
        ["failure"] = strategy.Failure?.Message,
    };
}

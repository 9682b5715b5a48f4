using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags that ask for one policy for many draws.</summary>
internal sealed class RobustFlags(DataOptions data)
{
    private readonly Option<double?> risk =
        Flags.Number("--risk", "P", "The share of the draws in which each constraint may be broken; 0.05 by default.");

    public DrawsFlag Draws { get; } = new(data);

    public Option Risk => risk;

    public void AddTo(Command verb) => Array.ForEach([Draws.Option, Risk], verb.Add);

    public RobustPlan Solve(Model model, Draws draws, OptimizationOptions solver, Invocation call)
    {
        var options = new RobustOptions { Draws = draws, Optimization = solver };
        return model.OptimizeOverDraws(options with { Risk = call.Get(risk) ?? options.Risk }, call.Progress, call.CancellationToken);
    }

    /// <summary>The best policy over the draws, or how the user's own fares in them. Null if there are no draws.</summary>
    public Answer? Run(Model model, Policy? own, OptimizationOptions solver, Invocation call)
    {
        Draws? draws = Draws.Read(model.Info, call);
        if (call.Has(risk) && (draws is null || own is not null))
        {
            throw new InputException("--risk bounds a policy that is optimised over draws. Give --draws FILE, and no --policy.");
        }

        return draws is null ? null
            : own is null ? Planned(model.Info, Solve(model, draws, solver, call), draws)
            : Evaluated(model.Info, model.Ensemble(
                new() { Draws = draws, Policy = own, Until = solver.Until, Measures = [Measure.OptimalObjective], Bands = [] },
                call.Progress,
                call.CancellationToken));
    }

    private static Answer Planned(ModelInfo info, RobustPlan plan, Draws draws) => new()
    {
        Json = new()
        {
            ["converged"] = true,
            ["objective"] = plan.Objective.Mean,
            ["objectiveSpread"] = Spread.Json(plan.Objective),
            ["horizon"] = plan.Horizon,
            ["draws"] = draws.Rows.Count,
            ["drawsUsed"] = plan.DrawsUsed,
            ["constraints"] = plan.Constraints.Select((one, c) => new JsonFields
            {
                ["name"] = one.Name,
                ["chanceBroken"] = one.ChanceBroken,
                ["chanceBrokenElsewhere"] = plan.ConstraintsElsewhere.ElementAtOrDefault(c)?.ChanceBroken,
            }),
            ["time"] = plan.Controls.Rows.Select(row => (double)row[0]!),
            ["controls"] = JsonFields.ByName(info.Controls.Names, (_, i) => plan.Controls.Rows.Select(row => (double)row[i + 1]!)),
        },
        Summary = summary => summary
            .Heading($"{info.Title}: one policy for {Format.Count(draws.Rows.Count, "draw")}")
            .Facts(
            [
                ("mean objective", plan.Objective.Mean),
                ("median, and 95% of draws", Spread.Text(plan.Objective, 4)),
                ("optimised on", Format.Count(plan.DrawsUsed, "draw")),
                .. plan.ConstraintsElsewhere.Select(one =>
                    ($"of the others, breaking {one.Name}", (object?)Format.Percent(one.ChanceBroken))),
            ])
            .Bullets(PlanWording.Of(info, plan.Controls))
            .Risks(plan.Constraints),
        Table = () => plan.Controls,
        Figures = () => [DecisionFigures.Plan(info, plan.Controls)],
        Warnings = plan.Warnings,
    };

    private static Answer Evaluated(ModelInfo info, EnsembleResult result) => new()
    {
        Json = new()
        {
            ["objective"] = result.Measures[0].Mean,
            ["method"] = "policy",
            ["draws"] = result.Members,
            ["constraints"] = result.Constraints.Select(Spread.Json),
        },
        Summary = summary => summary.Heading($"{info.Title}: the policy in {Format.Count(result.Members, "draw")}")
            .Table(EnsembleTables.Quantiles(result)).Risks(result.Constraints),
        Table = result.ToTable,
        Figures = () => EnsembleFigures.Of(result, Axis.Time(info)),
        Warnings = result.CodedWarnings.Where(warning => warning.Code == WarningCode.Members).Select(warning => warning.Message).ToArray(),
    };
}

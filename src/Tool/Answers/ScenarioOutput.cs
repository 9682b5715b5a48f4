using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Answers;

/// <summary>Scenarios as JSON, as tables and as a summary.</summary>
internal static class ScenarioOutput
{
    public static JsonFields Json(ScenarioComparison comparison) => new()
    {
        ["reference"] = comparison.Reference,
        ["samples"] = comparison.Scenarios[0].Ensemble.Members,
        ["time"] = comparison.Scenarios[0].Ensemble.Times,
        ["scenarios"] = comparison.Scenarios.Select(scenario => new JsonFields
        {
            ["name"] = scenario.Name,
            ["measures"] = JsonFields.ByName(scenario.Measures.Keys, (name, _) => Spread.Json(scenario.Measures[name])),
            ["differences"] = JsonFields.ByName(scenario.Differences.Keys, (name, _) => Spread.Json(scenario.Differences[name])),
            ["constraints"] = scenario.Ensemble.Constraints.Select(Spread.Json),
            ["extinct"] = scenario.Ensemble.Extinct,
            ["bands"] = JsonFields.ByName(
                scenario.Ensemble.Bands.Select(band => band.Name),
                (_, i) => Spread.ByProbability(EnsembleTables.Probabilities, scenario.Ensemble.Bands[i].Quantile)),
        }),
    };

    public static void Summarise(Summary summary, ModelInfo info, ScenarioComparison comparison)
    {
        ScenarioOutcome first = comparison.Scenarios[0];
        summary.Heading($"{info.Title}: {Format.Count(comparison.Scenarios.Count, "scenario")}"
            + (first.Ensemble.Members > 1 ? Invariant($" on the same {first.Ensemble.Members} draws; medians, with 95% of draws") : ""));
        foreach (string measure in first.Measures.Keys)
        {
            summary.Heading(measure).Table(
                ["scenario", "outcome", $"difference from {comparison.Reference}"],
                comparison.Scenarios.Select(one => (object?[])
                    [one.Name, Spread.Text(one.Measures[measure], 4), one.Name == comparison.Reference
                        ? null
                        : Spread.Text(one.Differences[measure], 4)]));
        }

        if (first.Ensemble.Extinct is not null)
        {
            summary.Heading("The share of stochastic runs in which no one is infected at the end").Table(
                ["scenario", "extinct"],
                comparison.Scenarios.Select(one => (object?[])[one.Name, Format.Percent(one.Ensemble.Extinct!.Value)]));
        }

        if (first.Ensemble.Constraints is [_, ..] constraints)
        {
            summary.Heading("The share of draws in which each constraint is broken").Table(
                ["scenario", .. constraints.Select(constraint => constraint.Name)],
                comparison.Scenarios.Select(one =>
                    (object?[])[one.Name, .. one.Ensemble.Constraints.Select(c => Format.Percent(c.ChanceBroken))]));
        }
    }
}

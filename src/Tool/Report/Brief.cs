using System.Xml.Linq;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>One printed page for someone who decides. Each part is left out if there is nothing to say.</summary>
/// <param name="Info">The model.</param>
/// <param name="Forecast">The fit and what it foresees.</param>
/// <param name="Scenarios">The choices, the plan among them.</param>
/// <param name="Plan">The plan's controls over time.</param>
/// <param name="Cautions">All warnings.</param>
internal sealed record Brief(ModelInfo Info, Forecast? Forecast, ScenarioComparison? Scenarios, Table? Plan, IReadOnlyList<string> Cautions)
{
    /// <summary>The name of the scenario that follows the plan.</summary>
    public const string PlanName = "the plan";

    // So much fits on a page.
    private const int MostPanels = 3, MostSeries = 2, MostMeasures = 2, MostScenarios = 6, MostCautions = 3, MostRisks = 3;

    // A trend that so many draws share is called likely.
    private const double Likely = 0.9;

    private const string Style = """
        @page { size: A4; margin: 12mm }
        body { font: 9.5pt/1.3 system-ui, sans-serif; color: #222; background: #fff; max-width: 186mm; margin: 0 auto }
        h1 { font-size: 16pt; margin: 2mm 0 } h2 { font-size: 11pt; margin: 3mm 0 1mm; border-bottom: 1px solid #bbb }
        p, ul { margin: 1mm 0 } ul { padding-left: 5mm } small { color: #555; display: block }
        figure { margin: 1mm 0; display: flex; gap: 2mm } figure svg { flex: 1; min-width: 0; height: auto; max-height: 52mm }
        table { border-collapse: collapse; width: 100% } th, td { text-align: left; padding: .5mm 2mm .5mm 0; font-size: 8.5pt }
        tr + tr { border-top: 1px solid #ddd }
        """;

    /// <summary>Its sentences.</summary>
    public string[] Findings => [.. Outlook(), .. Choices(), .. Advice()];

    public override string ToString()
    {
        string title = Forecast is null ? Info.Title : $"{Info.Title}: where things stand on {When(Forecast.Now)}";
        var body = new XElement(
            "body",
            new XElement("h1", Format.Printable(title)),
            Forecast is null ? null : Part("The outlook", Outlook(), Picture(Thinned(DecisionFigures.Forecast(Info, Forecast)))),
            Scenarios is null ? null : Part("The choices", Choices(), Outcomes(Scenarios)),
            Plan is null ? null : Part("The plan and its risks", Advice(), Picture(DecisionFigures.Plan(Info, Plan), PlanCourse())),
            Part("How far to trust this", Caveats()));
        var head = new XElement(
            "head",
            new XElement("meta", new XAttribute("charset", "utf-8")),
            new XElement("title", Format.Printable(title)),
            new XElement("style", Style));
        var page = new XElement("html", new XAttribute("lang", "en"), head, body);
        return $"<!DOCTYPE html>\n{page.ToString(SaveOptions.DisableFormatting)}\n";
    }

    private static XElement Part(string heading, IEnumerable<string> sentences, XElement? picture = null) => new(
        "section",
        new XElement("h2", heading),
        new XElement("ul", "", sentences.Select(sentence => new XElement("li", Format.Printable(sentence)))),
        picture);

    private static Figure Thinned(Figure figure) =>
        figure.Panels.Count <= MostPanels ? figure : figure with { Panels = [.. figure.Panels.Take(MostPanels - 1), figure.Panels[^1]] };

    private static string Chance(double share) => share switch
    {
        0 => "none of the simulations",
        1 => "every simulation",
        _ => Invariant($"{Math.Clamp(Math.Round(100 * share), 1, 99)} in 100 simulations"),
    };

    private static string Change(Sample difference) =>
        difference.Quantile(0.975) < 0 ? $"will be lower by {Spread.Text(difference, 2, negated: true)}"
        : difference.Quantile(0.025) > 0 ? $"will be higher by {Spread.Text(difference, 2)}"
        : $"will change by {Spread.Text(difference, 2)}";

    private string When(double t) => ForecastOutput.When(t, Info);

    private string Described(string name) =>
        Info.Compartments.Concat(Info.Outputs).FirstOrDefault(quantity => quantity.Name == name)?.Description ?? name;

    private string InWords(string measure) => measure.Split('(', 2) switch
    {
        ["integral", [.. var name, ')']] => $"total {Described(name)}",
        ["peak", [.. var name, ')']] => $"peak {Described(name)}",
        ["final", [.. var name, ')']] => $"{Described(name)} at the end",
        _ => measure,
    };

    private IEnumerable<string> Outlook()
    {
        if (Forecast is null)
        {
            yield break;
        }

        if (ForecastOutput.Present(Forecast) is { } number)
        {
            double growing = number.ChanceAbove(1);
            string trend = growing >= Likely ? "The epidemic is very likely growing"
                : growing <= 1 - Likely ? "The epidemic is very likely shrinking"
                : "It is not clear whether the epidemic is growing";
            yield return $"{trend}: each case now leads to {Spread.Text(number)} more.";
        }

        foreach (ForecastSeries series in Forecast.Series.Take(MostSeries))
        {
            (double time, double seen) =
                series.Times.Zip(series.Observed).LastOrDefault(row => row.First <= Forecast.Now && !double.IsNaN(row.Second));
            yield return $"The last figure for {Described(series.Name)} was {Format.Number(seen, 4)}, on {When(time)}. "
                + $"If nothing changes, expect {Spread.Text(series.Values[^1], 2)} on {When(series.Times[^1])}.";
        }

        if (Forecast.Score is { } score)
        {
            yield return $"Of {Format.Count(score.Rows, "later figure")} kept from the fit, "
                + $"{Format.Percent(score.Coverage95)} lay within the range.";
        }
    }

    private IEnumerable<string> Choices() =>
        from scenario in Scenarios?.Scenarios.Take(MostScenarios).Skip(1) ?? []
        let first = scenario.Differences.First()
        select $"With {(scenario.Name == PlanName ? PlanName : $"'{scenario.Name}'")}, {InWords(first.Key)} {Change(first.Value)}.";

    private IEnumerable<string> Advice()
    {
        if (Plan is null || Scenarios is null)
        {
            return [];
        }

        IEnumerable<(ConstraintRisk Planned, ConstraintRisk Without)> risks =
            Scenarios.Scenarios.First(one => one.Name == PlanName).Ensemble.Constraints.Zip(Scenarios.Scenarios[0].Ensemble.Constraints);
        return PlanWording.Of(Info, Plan).Concat(risks.OrderByDescending(risk => risk.Planned.ChanceBroken).Take(MostRisks).Select(risk =>
            $"The limit {risk.Planned.Name} is broken in {Chance(risk.Planned.ChanceBroken)}; "
            + $"without the plan, in {Chance(risk.Without.ChanceBroken)}."));
    }

    private IEnumerable<string> Caveats() =>
    [
        "A range in brackets, and a light band, holds 95 in 100 simulations. They allow for what the data leave open, "
            + "not for a model that is wrong or for behaviour that changes.",
        .. Cautions.Take(MostCautions).Select(FlagWording.Of),
        .. Cautions.Count > MostCautions
            ? [$"The analyst was given {Format.Count(Cautions.Count - MostCautions, "more warning")}."]
            : (string[])[],
    ];

    private XElement Outcomes(ScenarioComparison comparison)
    {
        string[] measures = [.. comparison.Scenarios[0].Measures.Keys.Take(MostMeasures)];
        static XElement Row(string tag, IEnumerable<string> cells) =>
            new("tr", cells.Select(cell => new XElement(tag, Format.Printable(cell))));
        IEnumerable<ScenarioOutcome> shown = comparison.Scenarios.Take(MostScenarios);
        return new(
            "table",
            Row("th", [$"Up to {When(comparison.Scenarios[0].Ensemble.Options.Until ?? 0)}", .. measures.Select(InWords)]),
            shown.Select((one, s) =>
                Row("td", [s == 0 ? "no change" : one.Name, .. measures.Select(m => Spread.Text(one.Measures[m], 2))])),
            comparison.Scenarios.Count > MostScenarios ? Row("td", [$"and {comparison.Scenarios.Count - MostScenarios} more"]) : null);
    }

    private Figure? PlanCourse() => Scenarios is null ? null : DecisionFigures.Scenarios(Info, Scenarios);

    /// <summary>A row of small pictures, with the first panel of another figure, which keeps its legend, at its end.</summary>
    private XElement Picture(Figure figure, Figure? beside = null)
    {
        IEnumerable<Figure> cells = figure.Panels.Take(beside is null ? MostPanels : MostPanels - 1)
            .Select((panel, i) => new Figure(
                Invariant($"{figure.Name}{i}"), "", panel with { Marks = [.. panel.Marks.Select(m => m with { Label = null })] }))
            .Concat(beside is { Panels: [.., var last] } ? [beside with { Title = "", Panels = [last] }] : []);
        return new("figure", cells.Select(cell => OwnIds(FigureSheet.Of([cell], new(Info), millimetres: FigureSheet.Column), cell.Name)));
    }

    /// <summary>Pictures on one page share their identifiers, so each gets a prefix.</summary>
    private static XElement OwnIds(XElement svg, string prefix)
    {
        foreach (XAttribute attribute in svg.DescendantsAndSelf().Attributes())
        {
            attribute.Value = attribute.Name == "id"
                ? prefix + attribute.Value
                : attribute.Value.Replace("url(#", $"url(#{prefix}", StringComparison.Ordinal);
        }

        return svg;
    }
}

using System.CommandLine;
using System.Text.RegularExpressions;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Commands;

/// <summary>An ensemble's result in every form, the same whether it was run here or merged from shards.</summary>
internal sealed class EnsembleAnswer
{
    private const int MostFailuresListed = 1000;

    private readonly Option<string> membersFile =
        Flags.Text("--out", "FILE", "Save each member's values and measures as CSV; '-' is standard output.");
    private readonly Option<string> bandsFile = Flags.Text("--out-bands", "FILE", "Save the bands as CSV.");
    private readonly Option<string> indicesFile = Flags.Text("--out-indices", "FILE", "Save PRCC and Sobol indices as CSV.");

    public void AddTo(Command verb) => Array.ForEach([membersFile, bandsFile, indicesFile], verb.Add);

    public Answer Of(Func<(EnsembleResult Result, string Title, string? TimeUnit)> solve, Invocation call)
    {
        string?[] files = [call.Get(membersFile), call.Get(bandsFile), call.Get(indicesFile)];
        RequireSavable([.. files.OfType<string>()], call);
        (EnsembleResult result, string title, string? timeUnit) = solve();
        Func<Table>[] tables = [result.ToTable, result.BandsToTable, result.SensitivitiesToTable];
        foreach ((string? file, Func<Table> table) in files.Zip(tables).Where(pair => pair.First is not (null or "-")))
        {
            call.Files.Write(file!, table().WriteCsv);
        }

        return new()
        {
            Json = Json(result),
            Summary = Array.IndexOf(files, "-") is >= 0 and int shown
                ? summary => summary.Csv(tables[shown]())
                : summary => Summarise(summary.Heading(title), result),
            Figures = () => EnsembleFigures.Of(result, new(timeUnit is null ? "time" : $"time ({timeUnit})")),
            Typesetter = () => new(NamesIn(result.Options), [timeUnit]),
            Warnings = [.. result.Warnings, .. EmptyTables(result, call)],
        };
    }

    private static void RequireSavable(string[] files, Invocation call)
    {
        string?[] others = [call.Parsed.GetValue<string>("--plot"), call.Parsed.GetValue<bool>("--json") ? "-" : null];
        if (files.Concat(others.OfType<string>()).CountBy(file => file).FirstOrDefault(uses => uses.Value > 1).Key is { } shared)
        {
            throw new InputException(
                $"Two results would go to {(shared == "-" ? "standard output" : $"'{shared}'")}. Give each a file of its own.");
        }

        Array.ForEach(Array.FindAll(files, file => file != "-"), call.Files.RequireWritable);
    }

    private IEnumerable<string> EmptyTables(EnsembleResult result, Invocation call)
    {
        if (call.Has(bandsFile) && result.Bands is [])
        {
            yield return $"There are no bands, so {bandsFile.Name} holds only a header. Name some with --bands.";
        }

        if (call.Has(indicesFile) && result.Measures is [])
        {
            yield return $"There is no measure, so {indicesFile.Name} holds only a header. Name one with --measure.";
        }
    }

    /// <summary>The model's names, as far as shards tell them: each word of the options that is not called as a function.</summary>
    private static IEnumerable<string> NamesIn(EnsembleOptions options) => options.Vary.Select(variation => variation.Name)
        .Concat(options.Draws?.Names ?? [])
        .Concat(options.Bands ?? [])
        .Concat(options.Measures.Where(measure => measure.Quantity is not null).Select(measure => measure.Name))
        .SelectMany(text => Regex.Matches(text, @"\b[\p{L}_]\w*\b(?!\s*\()").Select(word => word.Value));

    // Adding 0 turns −0 into 0.
    private static void Summarise(Summary summary, EnsembleResult result)
    {
        EnsembleOptions options = result.Options;
        string design = options.Design == SamplingDesign.LatinHypercube ? "Latin hypercube" : "Sobol sequence";
        summary.Facts(
        [
            ("samples", options.Vary is [] ? options.Samples : Invariant($"{options.Samples} ({design}, seed {options.Seed})")),
            ("drawn together", options.Draws is { } draws ? Wording.Few([.. draws.Names]) : null),
            ("members", options.Sobol ? result.Members : null),
            ("solved apart", result.SolvedApart > 0 ? result.SolvedApart : null),
            ("extinct at the end", result.Extinct is double extinct ? Invariant($"{extinct:0.##%} of the stochastic runs") : null),
            ("failed", result.Failures.Count > 0 ? result.Failures.Count : null),
            .. options.Vary.Select(variation => (variation.Name, (object?)variation.Distribution.ToString())),
        ]).Risks(result.Constraints);
        if (result.Measures.Count == 0)
        {
            summary.Heading($"At t = {Format.Number(result.Times[^1])}").Table(
                ["quantity", .. EnsembleTables.Probabilities.Select(Format.Percent)],
                result.Bands.Select(band => (object?[])[band.Name, .. EnsembleTables.Probabilities.Select(p => band.Quantile(p)[^1])]));
            summary.Heading("For sensitivities, name a measure: --measure \"peak(X)\".");
            return;
        }

        summary.Heading("Quantiles").Table(EnsembleTables.Quantiles(result));
        foreach (MeasureResult measure in result.Measures.Where(_ => options.Vary is not [] || options.Draws is not null))
        {
            summary.Heading($"Sensitivity of {measure.Name}, with 95% intervals").Table(EnsembleTables.Sensitivities(measure));
        }
    }

    /// <summary>The first measure's statistics also stand at the top, where a script with one measure looks for them.</summary>
    private static JsonFields Json(EnsembleResult result)
    {
        JsonFields json = Statistics(result.Measures is [var first, ..] ? first : null);
        json["measures"] = ByName(result.Measures, measure => measure.Name, Statistics);
        json["time"] = result.Times;
        json["bands"] = ByName(result.Bands, band => band.Name, band => ByProbability(band.Quantile));
        json["bandAccuracy"] = result.Bands.Select(band => band.RelativeAccuracy).DefaultIfEmpty().Max();
        json["vary"] = ByName(result.Options.Vary, variation => variation.Name, variation => variation.Distribution.ToString());
        json["drawn"] = result.Options.Draws?.Names ?? [];
        json["constraints"] = result.Constraints.Select(Spread.Json);
        json["design"] = result.Options.Design == SamplingDesign.LatinHypercube ? "lhs" : "sobol";
        json["seed"] = result.Options.Seed;
        json["samples"] = result.Options.Samples;
        json["members"] = result.Members;
        json["solvedApart"] = result.SolvedApart;
        json["extinct"] = result.Extinct;
        json["failed"] = result.Failures.Count;
        json["failures"] = result.Failures.Take(MostFailuresListed).Select(failure =>
            new JsonFields { ["member"] = failure.Member, ["parameters"] = failure.Values, ["cause"] = failure.Cause });
        return json;
    }

    private static JsonFields Statistics(MeasureResult? measure) => measure is null
        ? new() { ["quantiles"] = new JsonFields(), ["prcc"] = new JsonFields(), ["sobol"] = new JsonFields() }
        : new()
        {
            ["measure"] = measure.Name,
            ["mean"] = measure.Mean,
            ["standardDeviation"] = measure.StandardDeviation,
            ["quantiles"] = ByProbability(measure.Quantile),
            ["prcc"] = ByName(measure.Prcc, index => index.Key, index => index.Value.Value),
            ["prccIntervals"] = ByName(measure.Prcc, index => index.Key, index => Interval(index.Value)),
            ["sobol"] = ByName(measure.TotalSobol, total => total.Key, total => new JsonFields
            {
                ["first"] = measure.FirstOrderSobol[total.Key].Value,
                ["firstInterval"] = Interval(measure.FirstOrderSobol[total.Key]),
                ["total"] = total.Value.Value,
                ["totalInterval"] = Interval(total.Value),
            }),
        };

    private static double[] Interval(SensitivityIndex index) => [index.Lower, index.Upper];

    private static JsonFields ByProbability<T>(Func<double, T> quantile) =>
        ByName(EnsembleTables.Probabilities, p => Invariant($"{p}"), p => quantile(p));

    private static JsonFields ByName<T>(IEnumerable<T> items, Func<T, string> name, Func<T, object?> value)
    {
        T[] all = [.. items];
        return JsonFields.ByName(all.Select(name), (_, i) => value(all[i]));
    }
}

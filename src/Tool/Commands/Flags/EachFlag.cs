using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Commands;

using Setting = KeyValuePair<string, double>;

/// <summary>--each: runs a verb once for each value, and joins the answers.</summary>
internal sealed class EachFlag
{
    private const int MostRuns = 200;

    public Option<string[]> Option { get; } = Flags.Repeated(
        "--each", "name=a,b,c", "Run once for each value, and plot a curve for each. Repeated, it gives every combination.");

    public static bool Suits(string verb) => verb is "simulate" or "analyze" or "optimize";

    public Answer Run(LoadedModel loaded, Invocation call, Func<LoadedModel, Invocation, Answer> verb)
    {
        if (call.Get(Option) is not { } lists)
        {
            return verb(loaded, call);
        }

        (Setting[] Settings, LoadedModel Loaded)[] cases =
            [.. Combinations(lists, call).Select(settings => (settings, With(loaded, settings)))];
        return Joined([.. cases.Select(one => new Outcome(one.Settings, Attempt(() => verb(one.Loaded, call))))]);
    }

    private static Setting[][] Combinations(string[] lists, Invocation call)
    {
        Setting[][] runs = [[]];
        foreach ((string name, string text) in lists.Select(list => Flags.Split("--each", list, "beta=0.2,0.4")))
        {
            string flag = $"--each {name}";
            double Value(string item) => TypedDate.IsMeant(item) ? call.TimeOf(item, flag) : ConstantExpression.Evaluate(item, flag);
            double[] values = [.. Flags.SplitList(text).Select(Value).Distinct()];
            runs = runs[0].Any(setting => setting.Key == name)
                ? throw new InputException($"--each names '{name}' twice. List its values once.")
                : runs.Length * values.Length > MostRuns
                    ? throw new InputException(Invariant($"--each makes at most {MostRuns} runs. For more, use 'epidsl ensemble'."))
                : [.. runs.SelectMany(run => values.Select(value => (Setting[])[.. run, new(name, value)]))];
        }

        return runs;
    }

    private static LoadedModel With(LoadedModel loaded, Setting[] settings)
    {
        Model model = loaded.Model.Clone();
        Array.ForEach(settings, setting => model.Set(setting.Key, setting.Value));
        return loaded with { Model = model, Recompile = source => With(loaded.Recompile(source), settings) };
    }

    private static string Describe(Setting[] settings, int digits) =>
        string.Join(", ", settings.Select(setting => $"{setting.Key} = {Format.Number(setting.Value, digits)}"));

    /// <summary>One run's failure leaves the others to be shown.</summary>
    private static Answer Attempt(Func<Answer> run)
    {
        try
        {
            return run();
        }
        catch (SolverException failure)
        {
            return new() { Failure = failure, Warnings = ["The run failed."] };
        }
    }

    private static Answer Joined(Outcome[] runs)
    {
        int digits = runs.DistinctBy(run => Describe(run.Settings, 4)).Count() == runs.Length ? 4 : 16;
        string Label(Outcome run) => Describe(run.Settings, digits);
        return new()
        {
            Json = new() { ["runs"] = runs.Select(Json) },
            Summary = summary => Array.ForEach(runs, run => run.Answer.Summary?.Invoke(summary.Heading($"== {Label(run)}"))),
            Table = runs.All(run => run.Answer.Table is not null) ? () => Stacked(runs) : null,
            Figures = () => Overlay.OfRuns(runs.Select(run => (Label(run), run.Answer.Figures?.Invoke() ?? []))),
            Warnings =
            [
                .. from run in runs
                   from warning in run.Answer.Warnings.Distinct()
                   group Label(run) by warning into labels
                   select labels.Count() == runs.Length ? labels.Key : $"With {string.Join("; ", labels)}: {labels.Key}",
            ],
            Failure = runs.Select(run => run.Answer.Failure).FirstOrDefault(failure => failure is not null),
        };
    }

    private static JsonFields Json(Outcome run)
    {
        var fields = new JsonFields { ["settings"] = run.Settings };
        run.Answer.Json.ToList().ForEach(field => fields[field.Key] = field.Value);
        return fields;
    }

    /// <summary>
    /// One table below another, after a column for each setting. One that a table has already, such as I, is called "set I".
    /// </summary>
    private static Table Stacked(Outcome[] runs)
    {
        Table[] tables = Array.ConvertAll(runs, run => run.Answer.Table!());
        (string Name, int Repeat)[] columns = [.. tables.SelectMany(Keys).Distinct()];
        string[] names = [.. columns.Select(column => column.Name)];
        return new(
            [.. runs[0].Settings.Select(setting => names.Contains(setting.Key) ? $"set {setting.Key}" : setting.Key), .. names],
            from run in runs.Zip(tables)
            let places = Array.ConvertAll(columns, Keys(run.Second).ToList().IndexOf)
            from row in run.Second.Rows
            select (IReadOnlyList<object?>)
                [.. run.First.Settings.Select(setting => (object)setting.Value), .. places.Select(i => i < 0 ? null : row[i])]);

        static IEnumerable<(string, int)> Keys(Table table) =>
            table.Columns.Select((name, i) => (name, table.Columns.Take(i).Count(name.Equals)));
    }

    private sealed record Outcome(Setting[] Settings, Answer Answer);
}

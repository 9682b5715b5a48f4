using System.CommandLine;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags that bring a published table into the shape that a model needs.</summary>
internal sealed class ShapeFlags
{
    private readonly Option<string[]> where =
        Flags.Repeated("--where", "column=value", "Read only these rows of the files that have the column; column!=value leaves rows out.");
    private readonly Option<bool> sum = Flags.Switch("--sum", "Add up the rows that share a time.");
    private readonly Option<string[]> cumulative =
        Flags.Repeated("--cumulative", "COLUMN", "Take the differences of these running totals.");
    private readonly Option<string> lineList =
        Flags.Text("--line-list", "COLUMN", "Each row is a case: count them by the day in this column, as the column 'count'.");
    private readonly Option<string[]> missing = Flags.Repeated("--missing", "X", "A text or number that stands for a missing value.");
    private readonly Option<string> population =
        Flags.Text("--population", "FILE", "The size of each age band, with which a finer contact matrix is merged.");

    private readonly HashSet<RowCondition> applied = [];
    private readonly List<Sheet> sheets = [];

    public Option<PeriodMark?> Counts { get; } = Flags.Choice(
        "--counts", "Whether the time of a count ends its period, or starts it.",
        ("ending", PeriodMark.Ending), ("starting", PeriodMark.Starting));

    public Option[] Options => [where, sum, cumulative, Counts, lineList, missing, population];

    public Conventions Read(Invocation call) => new()
    {
        Sum = call.Get(sum),
        Cumulative = [.. (call.Get(cumulative) ?? []).SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries).Append(text))],
        Counts = call.Get(Counts),
        LineList = call.Get(lineList),
        Missing = call.Get(missing) ?? [],
        Population = call.Get(population) is { } source && FileChoice.Of(source, call) is var choice ? (choice.Table, choice.Column) : null,
    };

    public RowCondition[] Conditions(Invocation call) => [.. (call.Get(where) ?? []).Select(Condition)];

    /// <summary>Remembers which conditions a file has answered to.</summary>
    public void Note(Sheet sheet)
    {
        applied.UnionWith(sheet.Filter?.Applied ?? []);
        sheets.Add(sheet);
    }

    public void RequireUsed(TableReader reader, Invocation call)
    {
        SeriesTable[] tables = [.. reader.Series];
        bool IsColumn(string name) => tables.Any(table => table.Has(name));
        (Option Flag, string? Column)[] unknown =
        [
            (where, Conditions(call).FirstOrDefault(condition => !applied.Contains(condition))?.Column),
            (lineList, tables.Any(table => table.Source.IsLineList) ? null : call.Get(lineList)),
            (cumulative, call.Get(cumulative)?.Where(text => !IsColumn(text))
                .SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries)).FirstOrDefault(name => !IsColumn(name))),
        ];
        if (Array.Find(unknown, pair => pair.Column is not null) is ({ } flag, { } column))
        {
            string[] headers = tables.Length > 0
                ? [.. tables.SelectMany(table => table.Source.Table.Names).Distinct()]
                : [.. sheets.SelectMany(sheet => sheet.Rows[0].Cells).Select(cell => cell.Label).Distinct()];
            throw new InputException($"{flag.Name} names the column '{column}', which no file of this run has."
                + Common.Spelling.Suggest(column, headers) + (headers.Length > 0 ? $" The columns are {Labels.List(headers)}." : ""));
        }

        if (call.Has(population) && !reader.HasUsedPopulation)
        {
            call.Files.PathToRead(FileChoice.Of(call.Get(population)!, call).File);
            call.Warn($"{population.Name} is not used: no matrix has finer age bands than the model.");
        }

        foreach (Option idle in ((Option[])[sum, missing]).Where(option => sheets.Count == 0 && call.Has(option)))
        {
            call.Warn($"{idle.Name} is not used: this run reads no table.");
        }
    }

    private RowCondition Condition(string text) => text.Split('=', 2, StringSplitOptions.TrimEntries) switch
    {
        [[_, .., '!'] column, var value] => new(column[..^1].TrimEnd(), Accents.Compose(value).ToString(), Excludes: true),
        [[_, ..] column, var value] => new(column, Accents.Compose(value).ToString()),
        _ => throw new InputException($"{where.Name} takes a column, '=' and a value, as in '{where.Name} state=Ohio'; not '{text}'."),
    };
}

using EpiDsl.Tool.Output;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Answers;

/// <summary>How one file of time series was understood: its columns, its first and last rows, and what was skipped.</summary>
/// <param name="table">The whole file.</param>
/// <param name="observed">The observations that it gives.</param>
/// <param name="inputs">Its columns that feed inputs, and which.</param>
internal sealed class DataReview(SeriesTable table, ObservedSeries[] observed, (string Column, string Use)[] inputs)
{
    private const int RowsAtEachEnd = 3;
    private const int MostSeriesShown = 6;

    private SeriesSource Source => table.Source;

    private IEnumerable<string> Skipped => Source.Table.Sheet.Skipped.Distinct()
        .Concat(Source.Table.Sheet.Comments is > 0 and var comments ? [$"{Format.Count(comments, "line")} of comments"] : [])
        .Concat(Source.Table.Sheet.Filter?.RowsLeftOut is > 0 and int rows ? [$"{Format.Count(rows, "row")} by --where"] : [])
        .Concat(observed.SelectMany(Unused));

    public JsonFields Json() => new()
    {
        ["file"] = table.Path,
        ["rows"] = Source.Table.Rows.Count,
        ["columns"] = Columns().Select(column => new JsonFields { ["name"] = column.Name, ["meaning"] = column.Meaning }).ToArray(),
        ["series"] = observed.Select(series => new JsonFields
        {
            ["name"] = series.Name,
            ["column"] = series.Column,
            ["since"] = series.IsFlow ? series.Rows.Select(row => row.Since) : null,
            ["time"] = series.Rows.Select(row => row.Time),
            ["observed"] = series.Rows.Select(row => row.Reading.Value),
            ["upTo"] = series.Rows.Select(row => row.Reading.IsRange ? row.Reading.UpTo : double.NaN),
            ["line"] = series.Rows.Select(row => row.Line),
        }).ToArray(),
        ["skipped"] = Skipped.ToArray(),
    };

    public void Summarise(Summary summary)
    {
        summary.Heading($"{table.Path}: {Format.Count(Source.Table.Rows.Count, "row")}, from {When(0)} to {When(^1)}")
            .Facts([.. Columns().Select(column => (column.Name, (object?)column.Meaning))]);
        foreach (ObservedSeries series in observed.Take(MostSeriesShown))
        {
            summary.Heading($"'{series.Column}' as {series.Name}, in {Format.Count(series.Rows.Length, "row")}")
                .Table(series.IsFlow ? ["line", "counted from", "up to", "value"] : ["line", "at", "value"], Ends(series));
        }

        if (observed.Length > MostSeriesShown)
        {
            summary.Line($"  … and {observed.Length - MostSeriesShown} more series; --json gives them all");
        }

        if (Skipped.Any())
        {
            summary.Heading("Skipped").Bullets(Skipped);
        }
    }

    private static string At(double t) => Format.Number(t) + (RunCalendar.Current?.TextAt(t) is { } date ? $" ({date})" : "");

    private static IEnumerable<object?[]> Ends(ObservedSeries series)
    {
        object?[] Shown(ObservedRow row) => [row.Line, .. series.IsFlow ? [At(row.Since)] : (object[])[], At(row.Time), row.Reading switch
        {
            { IsMissing: true } => "missing",
            { IsRange: true } range => $"{Format.Number(range.Value)} to {Format.Number(range.UpTo)}",
            var exact => exact.Value,
        }];

        object?[] gap = ["…", .. new object?[series.IsFlow ? 3 : 2]];
        return series.Rows.Length <= 2 * RowsAtEachEnd
            ? series.Rows.Select(Shown)
            : [.. series.Rows.Take(RowsAtEachEnd).Select(Shown), gap, .. series.Rows.TakeLast(RowsAtEachEnd).Select(Shown)];
    }

    private static IEnumerable<string> Unused(ObservedSeries series)
    {
        bool IsEarly(ObservedRow row) => series.IsFlow ? row.Since < 0 || row.Time <= 0 : row.Time < 0;
        (int Count, string Why)[] kinds =
        [
            (series.Rows.Count(row => row.Reading.IsMissing), "without a value"),
            (series.Rows.Count(row => !row.Reading.IsMissing && IsEarly(row)), "before time 0"),
        ];
        return kinds.Where(kind => kind.Count > 0).Select(kind => $"{Format.Count(kind.Count, "row")} of {series.Name} {kind.Why}");
    }

    private string When(Index row) => table.Dates is { } dates ? RunCalendar.Text(dates[row]) : $"time {At(table.Times[row])}";

    private IEnumerable<(string Name, string Meaning)> Columns()
    {
        IReadOnlyList<string> headers = Source.Table.Names;
        IEnumerable<string> gained = observed.Select(series => series.Column).Concat(inputs.Select(input => input.Column)).Distinct()
            .Where(name => Labels.Find(name, headers) is []);
        return headers.Select((name, column) => (name, Meaning(name, column))).Concat(gained.Select(name => (name, Meaning(name, null))))
            .Where(column => column.name != "");
    }

    private string Meaning(string name, int? column)
    {
        if (column is { } position && Source.Clock.Columns.Contains(position))
        {
            string kind = Source.Clock switch
            {
                { Period: { } period } => $"{period.Name}s",
                { Dates: not null } => "dates",
                _ => HeaderUnit.Of(name) is { } unit ? $"a count of {unit.Name}s" : "numbers",
            };
            return $"{(Source.Clock.Columns.Length > 1 ? "part of the time" : "the time")}, as {kind}"
                + (Source.Table.Across is null ? "" : " across the columns");
        }

        bool IsThis(string asked) => column is null ? asked == name : Labels.Find(asked, Source.Table.Names) is [var at] && at == column;
        string[] uses =
        [
            .. observed.Where(series => IsThis(series.Column))
                .Select(series => (series.IsFlow ? "counts of " : "the level of ") + series.Name
                    + (series.Table.IsCumulative(series.Column) ? ", from running totals" : "") + (series.Table.Adds ? ", added up" : "")),
            .. inputs.Where(input => IsThis(input.Column)).Select(input => input.Use),
            .. Source.Table.Sheet.Filter?.Applied.Where(condition => IsThis(condition.Column))
                .Select(condition => $"chooses rows {(condition.Excludes ? "without" : "with")} {Cell.Quote(condition.Value)}") ?? [],
            .. observed.Any(series => series.Table.IsGroup && !series.Table.Names.Contains(name)) ? ["the groups"] : (string[])[],
        ];
        bool hasNumbers = Source.Table.Rows.Any(row => column is { } at && row[at].IsNumber);
        return uses.Length > 0 ? Wording.Few(uses)
            : column == Source.Table.Across?.ValueColumn ? "the numbers below the dates"
            : $"{(hasNumbers ? "numbers" : "text")}, not used";
    }
}

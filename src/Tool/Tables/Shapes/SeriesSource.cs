using EpiDsl.Generator.Binding;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Tables;

/// <summary>One file of time series: its cells, its numbers and its times. Each <see cref="SeriesTable"/> shows some of its rows.</summary>
internal sealed class SeriesSource
{
    private readonly TimeColumns found;

    public SeriesSource(Sheet sheet, DeclaredNames expected, Timeline timeline, Conventions conventions, Action<string> warn)
    {
        (Timeline, Conventions, Warn) = (timeline, conventions, warn);
        bool IsExpected(string name) =>
            expected.Contains(name) || name == conventions.TimeColumn || name == conventions.LineList || TimeChoice.IsTimeName(name);
        Table = HeadedTable.OverTime(sheet, IsExpected, conventions.LineList, warn);
        int? cases = conventions.LineList is { } dates ? Table.Find(dates) : null;
        if (cases is { } dated && Table.Remove(row => IsUndated(row[dated])) is [var first, ..] undated)
        {
            warn($"{sheet.Path}: {Format.Count(undated.Length, "case")} without a date, from line {first.Line} on, are left out.");
        }

        IsLineList = cases is not null;
        Numbers = new(Table.Rows, conventions.DecimalMark, warn) { MissingMarks = conventions.Missing };
        found = cases is { } column
            ? ByDay(TimeColumns.Read(Table, column, Numbers, conventions.DateOrder, warn))
            : TimeColumns.Read(Table, Numbers, timeline.Unit, conventions, warn);
        timeline.Include(found);
        Others = [.. Enumerable.Range(0, Table.Names.Count).Where(other => Table.Names[other] != "").Except(found.Columns)];
    }

    public HeadedTable Table { get; }

    public NumberReader Numbers { get; }

    public Timeline Timeline { get; }

    public Conventions Conventions { get; }

    public Action<string> Warn { get; }

    /// <summary>Whether each row is a case.</summary>
    public bool IsLineList { get; }

    /// <summary>The columns that do not hold the times.</summary>
    public int[] Others { get; }

    /// <summary>The time of each row. It may depend on the run's origin, so open all files first.</summary>
    public TimeColumns Clock => field ??= DatesInPlaceOfNumbers() ?? Timeline.InCentury(found);

    /// <summary>The rows in order of time.</summary>
    public int[] Order => field ??= [.. Enumerable.Range(0, Table.Rows.Count).OrderBy(Clock.Rank)];

    public string TimeHeader => Table.Names[Clock.Columns[0]];

    private static TimeColumns ByDay(TimeColumns times) => times.Dates is { } dates
        ? times with { Dates = Array.ConvertAll(dates, date => date.Date), Period = times.Period ?? CalendarUnit.Day }
        : times with { Numbers = Array.ConvertAll(times.Numbers!, Math.Floor) };

    private bool IsUndated(Cell cell) =>
        cell.IsMissing || Labels.IsUnknown(cell.Label) || Conventions.Missing.Contains(cell.Label, StringComparer.OrdinalIgnoreCase);

    /// <summary>A count of days has its own day 0. Where time 0 is a date, the count serves only if it starts from that date.</summary>
    private TimeColumns? DatesInPlaceOfNumbers()
    {
        if (found.DatesBeside is not { } column || !Timeline.IsDated || Conventions.OriginNumber is not null
            || Timeline.Calendar() is not { } calendar)
        {
            return null;
        }

        (string count, string dated) = (Table.Names[found.Columns[0]], Table.Names[column]);
        TimeColumns dates;
        try
        {
            dates = Timeline.InCentury(TimeColumns.Read(Table, column, Numbers, Conventions.DateOrder, Warn));
        }
        catch (ModelException unreadable)
        {
            Warn($"{unreadable.Message} So '{count}' is taken for the time since {RunCalendar.Text(calendar.Origin)}.");
            return null;
        }

        CalendarUnit unit = HeaderUnit.Of(count) ?? Timeline.Unit ?? CalendarUnit.Day;
        bool Agrees(double number, DateTime date) => Math.Abs(number - unit.Between(calendar.Origin, date)) * unit.Days < 1;
        if (dates.Dates is null || found.Numbers!.Zip(dates.Dates, Agrees).All(agrees => agrees))
        {
            return null;
        }

        Warn($"{Table.Sheet.Path}: '{dated}' is taken for the time, since '{count}' does not count from time 0, "
            + $"{RunCalendar.Text(calendar.Origin)}. Give --time-column {count} to use it all the same.");
        return dates;
    }
}

using EpiDsl.Generator.Binding;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Tables;

/// <summary>What to do with a negative count, which takes back some of those before it.</summary>
internal enum Correction
{
    Skip,
    Merge,
}

/// <summary>One observation. A count runs from <paramref name="Since"/> to <paramref name="Time"/>.</summary>
/// <param name="Since">NaN for a level.</param>
/// <param name="Time">In the model's unit.</param>
/// <param name="Reading">What was seen.</param>
/// <param name="Line">Where its row stands; null for a day without cases in a line list.</param>
/// <param name="Date">The date in its row.</param>
internal readonly record struct ObservedRow(double Since, double Time, Reading Reading, int? Line, DateTime? Date);

/// <summary>A column of a table as observations of one quantity: levels at its times, or the counts of a flow over its periods.</summary>
/// <param name="Table">The rows.</param>
/// <param name="Column">The header.</param>
/// <param name="Name">What it shows.</param>
/// <param name="IsFlow">Whether that is counted.</param>
/// <param name="Rows">In order of time.</param>
internal sealed record ObservedSeries(SeriesTable Table, string Column, string Name, bool IsFlow, ObservedRow[] Rows)
{
    /// <summary>Whether the file, or the user, has said when each count starts. If not, it runs from the row before.</summary>
    private bool HasPeriods { get; init; }

    public static ObservedSeries Read(SeriesTable table, string column, string name, bool isFlow, bool areCounts)
    {
        Reading[] readings = table.Readings(column, areCounts);
        (double[] Starts, double[] Ends)? periods = isFlow ? Periods(table) : null;
        (double[] ends, DateTime[]? dates) = (periods?.Ends ?? table.Times, table.Dates);
        double Since(int row) => !isFlow ? double.NaN : periods?.Starts[row] ?? (row > 0 ? ends[row - 1] : 0);
        ObservedRow[] rows =
            [.. readings.Select((reading, row) => new ObservedRow(Since(row), ends[row], reading, table.LineAt(row), dates?[row]))];
        var series = new ObservedSeries(table, column, name, isFlow, rows) { HasPeriods = periods is not null };
        return table.IsCumulative(column) ? series.Differenced() : series;
    }

    public ObservedSeries Until(double? time) => this with { Rows = Array.FindAll(Rows, row => !(row.Time > time)) };

    /// <summary>Sentences on the first negative count, with the ways on; null if there is none.</summary>
    public string? FirstNegative() =>
        Array.FindAll(Rows, row => row.Reading.Value < 0 && !(row.Since < 0) && row.Time >= 0) is [var first, ..] all
        ? $"'{Column}' is {Format.Number(first.Reading.Value)} {Place(first)}, and a count cannot be negative"
            + (all.Length > 1 ? $"; so are {all.Length - 1} more" : "") + ". Give --corrections skip to leave such rows out"
            + (IsFlow ? ", or --corrections merge to take them from the rows before." : ".")
        : null;

    public ObservedSeries Corrected(Correction way)
    {
        List<ObservedRow> rows = [];
        foreach (ObservedRow row in Rows)
        {
            // A merged count covers the periods of all its rows, so their total is kept.
            ObservedRow merged = row;
            int first = rows.Count;
            while (way == Correction.Merge && merged.Reading.Value < 0 && first > 0
                && rows[first - 1] is { Reading.IsMissing: false } before && before.Time == merged.Since)
            {
                (merged, first) = (merged with { Since = before.Since, Reading = Reading.Add(before.Reading, merged.Reading) }, first - 1);
            }

            bool isMended = !(merged.Reading.Value < 0);
            rows.RemoveRange(first, isMended ? rows.Count - first : 0);
            rows.Add(isMended ? merged : row with { Reading = new(double.NaN) });
            if (row.Reading.Value < 0)
            {
                string fate = isMended ? "merged with the rows before it" : "left out";
                Table.Source.Warn($"'{Column}' is {Format.Number(row.Reading.Value)} {Place(row)}. It is {fate}.");
            }
        }

        return this with { Rows = [.. rows], HasPeriods = HasPeriods || (IsFlow && rows.Count < Rows.Length) };
    }

    public Observations ToObservations() => new(Name, [.. Rows.Select(row => row.Time)], [.. Rows.Select(row => row.Reading.Value)])
    {
        Since = HasPeriods ? Array.ConvertAll(Rows, row => row.Since) : null,
        UpTo = Rows.Any(row => row.Reading.IsRange)
            ? Array.ConvertAll(Rows, row => row.Reading.IsRange ? row.Reading.UpTo : double.NaN)
            : null,
        Places = Array.ConvertAll(Rows, Place),
    };

    /// <summary>Null where nothing says more than that a count runs from the row before.</summary>
    private static (double[] Starts, double[] Ends)? Periods(SeriesTable table)
    {
        SeriesSource source = table.Source;
        (Sheet sheet, DateTime[]? dates, double[] times) = (source.Table.Sheet, table.Dates, table.Times);
        double[] TimesOf(DateTime[] days) => source.Timeline.TimesOf(days, sheet);
        if (source.Clock.Period is { } period)
        {
            return (times, TimesOf(Array.ConvertAll(dates!, period.EndOfPeriod)));
        }

        string[] words = Labels.Key(source.TimeHeader).Split(' ');
        bool saysStart = dates is not null
            && words.Any(word => word is "start" or "starting" or "beginning" or "commencing" or "weekstart");
        if ((source.Conventions.Counts ?? (saysStart || source.IsLineList ? PeriodMark.Starting : null)) is not { } mark)
        {
            if (dates is [_, _, ..] && (words.Any(word => CalendarUnit.Named(word)?.Days > 1) || dates.All(date => date.Day == 1)))
            {
                source.Warn($"{sheet.Path}: each count is taken to run from the date before it up to its own. "
                    + "Give --counts starting if a date starts its period, or --counts ending if it ends it.");
            }

            return null;
        }

        if (dates is null)
        {
            return CountPeriods.Of(times, mark, sheet, source.Warn);
        }

        (DateTime[] starts, DateTime[] ends) = CountPeriods.Of(dates, mark, source.Timeline.Origin!.Value, sheet, source.Warn);
        return (TimesOf(starts), TimesOf(ends));
    }

    /// <summary>Each rise is counted since the last total that is known.</summary>
    private ObservedSeries Differenced()
    {
        if (Table.FirstRepeat() is { } repeat)
        {
            throw new ModelException($"{repeat} Running totals need one row for each time.");
        }

        Reading[] rises = Reading.Differences([.. Rows.Select(row => row.Reading)]);
        var rows = new ObservedRow[Rows.Length];
        double? known = null;
        foreach ((int i, ObservedRow row) in Rows.Index())
        {
            rows[i] = row with { Since = IsFlow ? known ?? row.Since : row.Since, Reading = rises[i] };
            known = row.Reading.Value == row.Reading.UpTo ? row.Time : known;
        }

        Table.Source.Table.Sheet.Skipped.Add($"the first total of '{Column}', from which the others rise");
        return this with { Rows = rows, HasPeriods = IsFlow };
    }

    private string Place(ObservedRow row) => (row.Line is { } line ? $"in line {line} of {Table.Path}" : $"in {Table.Path}")
        + $" ({(row.Date is { } date ? RunCalendar.Text(date) : $"t = {Format.Number(row.Time)}")})";
}

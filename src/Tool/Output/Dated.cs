namespace EpiDsl.Tool.Output;

/// <summary>Puts dates beside the times of a result, in a run that has an origin.</summary>
internal static class Dated
{
    private const string Time = "time";
    private const string Date = "date";

    /// <summary>The dates come last, so that the other columns keep their places; or, for people to read, beside the times.</summary>
    public static Table Table(Table table, bool beside = false)
    {
        int time = table.Columns.TakeWhile(name => name != Time).Count();
        if (RunCalendar.Current is not { } calendar || time == table.Columns.Count || table.Columns.Contains(Date))
        {
            return table;
        }

        int place = beside ? time + 1 : table.Columns.Count;
        return new(
            [.. table.Columns.Take(place), Date, .. table.Columns.Skip(place)],
            table.Rows.Select(row => (object?[])[.. row.Take(place), DateOf(row[time], calendar), .. row.Skip(place)]));
    }

    /// <summary>The field that follows a field of JSON, if that holds a time or times.</summary>
    public static (string Name, object Value)? Beside(string name, object? value) => (name, value, RunCalendar.Current) switch
    {
        (Time, double t, { } calendar) when calendar.TextAt(t) is { } date => (Date, date),
        (Time, IEnumerable<double> times, { } calendar) => (Date, times.Select(calendar.TextAt)),
        _ => null,
    };

    private static string? DateOf(object? cell, RunCalendar calendar) => cell is double t ? calendar.TextAt(t) : null;
}

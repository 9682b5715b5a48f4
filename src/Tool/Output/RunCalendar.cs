namespace EpiDsl.Tool.Output;

/// <summary>The dates of a model's times, in a run that has an origin.</summary>
/// <param name="Origin">The date of time 0.</param>
/// <param name="DateAt">The date of a time, to the second; null if it lies beyond the calendar.</param>
/// <param name="TimeOf">The time of a date.</param>
internal sealed record RunCalendar(DateTime Origin, Func<double, DateTime?> DateAt, Func<DateTime, double> TimeOf)
{
    private static readonly AsyncLocal<RunCalendar?> OfRun = new();

    /// <summary>That of the run in progress. Like a culture, it bears on every time that is printed.</summary>
    public static RunCalendar? Current
    {
        get => OfRun.Value;
        set => OfRun.Value = value;
    }

    /// <summary>ISO 8601, with the clock unless it is midnight.</summary>
    public static string Text(DateTime date) => date == date.Date ? Invariant($"{date:yyyy-MM-dd}") : Invariant($"{date:s}");

    public string? TextAt(double t) => DateAt(t) is { } date ? Text(date) : null;

    /// <summary>The day on which a time falls.</summary>
    public string? DayAt(double t) => DateAt(t) is { } date ? Text(date.Date) : null;
}

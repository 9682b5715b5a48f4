namespace EpiDsl.Generator.Binding;

/// <summary>A unit in which the time between two dates can be counted.</summary>
/// <param name="Name">Its English name.</param>
/// <param name="Days">Its length; the mean length of a month or a year.</param>
/// <param name="Months">Its length in calendar months, or 0 if it does not follow the calendar.</param>
internal sealed record CalendarUnit(string Name, double Days, int Months = 0)
{
    public static readonly CalendarUnit Day = new("day", 1);
    public static readonly CalendarUnit Week = new("week", 7);
    public static readonly CalendarUnit Month = new("month", 365.25 / 12, 1);
    public static readonly CalendarUnit Year = new("year", 365.25, 12);

    private static readonly Dictionary<string, CalendarUnit> Known = new (CalendarUnit Unit, string Spellings)[]
    {
        (new("second", 1.0 / 86400), "second seconds sec"),
        (new("minute", 1.0 / 1440), "minute minutes"),
        (new("hour", 1.0 / 24), "hour hours hr h"),
        (Day, "day days d hari tag dag jour día dia giorno"),
        (Week, "week weeks wk epiweek isoweek kw minggu woche semaine semana settimana"),
        (Month, "month months mo bulan monat maand mois mes mês mese"),
        (Year, "year years yr y epiyear isoyear tahun jahr jaar année año ano anno"),
    }.SelectMany(known => known.Spellings.Split(' '), (known, spelling) => (spelling, known.Unit))
        .ToDictionary(known => known.spelling, known => known.Unit, StringComparer.OrdinalIgnoreCase);

    public static CalendarUnit? Named(string? name) => Known.TryGetValue(name?.Trim() ?? "", out CalendarUnit? unit) ? unit : null;

    /// <summary>The time from one date to another. The same day of the next month is exactly one month later.</summary>
    public double Between(DateTime origin, DateTime date)
    {
        if (Months == 0)
        {
            return (date - origin).Ticks / Math.Round(Days * TimeSpan.TicksPerDay);
        }

        bool fromEndOfMonth = origin.AddDays(1).Day == 1;
        DateTime After(int count) =>
            fromEndOfMonth ? origin.AddDays(1).AddMonths(count * Months).AddDays(-1) : origin.AddMonths(count * Months);
        int whole = (int)Math.Floor(((12.0 * (date.Year - origin.Year)) + date.Month - origin.Month) / Months);
        whole -= After(whole) > date ? 1 : 0;
        return whole + ((double)(date - After(whole)).Ticks / (After(whole + 1) - After(whole)).Ticks);
    }
}

namespace EpiDsl.Tool.Tables;

/// <summary>A unit in which the time between two dates can be counted.</summary>
/// <param name="Name">Its English name.</param>
/// <param name="Days">Its length; the mean length of a month or a year.</param>
/// <param name="Months">Its length in calendar months, or 0 if it does not follow the calendar.</param>
internal sealed record TimeUnit(string Name, double Days, int Months = 0)
{
    public static readonly TimeUnit Day = new("day", 1);
    public static readonly TimeUnit Week = new("week", 7);
    public static readonly TimeUnit Month = new("month", 365.25 / 12, 1);
    public static readonly TimeUnit Biweek = new("biweek", 14);
    public static readonly TimeUnit Quarter = new("quarter", 365.25 / 4, 3);
    public static readonly TimeUnit Year = new("year", 365.25, 12);

    private static readonly Dictionary<string, TimeUnit> Known = new (TimeUnit Unit, string Spellings)[]
    {
        (new("second", 1.0 / 86400), "second seconds sec"),
        (new("minute", 1.0 / 1440), "minute minutes"),
        (new("hour", 1.0 / 24), "hour hours hr h"),
        (Day, "day days d hari tag dag jour día dia giorno"),
        (Week, "week weeks wk epiweek isoweek kw minggu woche meldewoche kalenderwoche mmwrweek semaine semana settimana"),
        (Month, "month months mo bulan monat maand mois mes mês mese"),
        (Year, "year years yr y epiyear isoyear mmwryear tahun jahr meldejahr jaar année año ano anno"),
    }.SelectMany(known => known.Spellings.Split(' '), (known, spelling) => (spelling, known.Unit))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public static TimeUnit? Named(string? name) => Known.GetValueOrDefault(name?.Trim() ?? "");

    /// <summary>The unit in a header such as "Week", "time (days)" or "days since onset".</summary>
    public static TimeUnit? InHeader(string header) => Labels.Key(header).Split(' ') switch
    {
        // A single letter is more likely a compartment.
        [var word] => word.Length > 1 || header is ['(' or '[', ..] ? Named(word) : null,
        ["t" or "time", .., var last] => Named(last),
        ["epi" or "iso" or "mmwr" or "cdc" or "calendar" or "epidemiological", var last] => Named(last),
        [{ Length: > 1 } first, "since" or "after" or "from" or "no" or "number" or "ke", ..] => Named(first),
        _ => null,
    };

    /// <summary>The time from one date to another. The same day of the next month is exactly one month later.</summary>
    public double Between(DateTime origin, DateTime date)
    {
        if (Months == 0)
        {
            return (date - origin).Ticks / Math.Round(Days * TimeSpan.TicksPerDay);
        }

        DateTime After(int count) => Step(origin, count);
        int whole = (int)Math.Floor(((12.0 * (date.Year - origin.Year)) + date.Month - origin.Month) / Months);
        whole -= After(whole) > date ? 1 : 0;
        return whole + ((date - After(whole)) / (After(whole + 1) - After(whole)));
    }

    /// <summary>The date that lies a time after another, to the second; null beyond the calendar.</summary>
    public DateTime? After(DateTime origin, double time)
    {
        if (!(origin.Year + (time * Days / Year.Days) is > 10 and < 9990))
        {
            return null;
        }

        int whole = Months == 0 ? 0 : (int)Math.Floor(time);
        DateTime from = Months == 0 ? origin : Step(origin, whole);
        double days = Months == 0 ? Days : (Step(origin, whole + 1) - from).TotalDays;
        return from.AddSeconds(Math.Round((time - whole) * days * TimeSpan.SecondsPerDay));
    }

    /// <summary>Where the period that starts on a date ends. The last two weeks of a year take the day or two that are left.</summary>
    public DateTime EndOfPeriod(DateTime start) =>
        this == Biweek && start.AddDays(Days + 2).Year > start.Year ? new(start.Year + 1, 1, 1) : After(start, 1)!.Value;

    /// <summary>From the last day of a month, each step leads to the last day of another.</summary>
    private DateTime Step(DateTime origin, int count) =>
        origin.AddDays(1).Day == 1 ? origin.AddDays(1).AddMonths(count * Months).AddDays(-1) : origin.AddMonths(count * Months);
}

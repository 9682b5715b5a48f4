using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiDsl.Tool.Tables;

/// <summary>What a text means as a date, under each order of day, month and year; null where it means nothing.</summary>
/// <param name="Dmy">The date if the day comes first.</param>
/// <param name="Mdy">The date if the month comes first.</param>
/// <param name="Ymd">The date if the year comes first.</param>
internal readonly partial record struct DateText(DateTime? Dmy, DateTime? Mdy, DateTime? Ymd)
{
    private const int Longest = 64;

    public bool IsDate => (Dmy ?? Mdy ?? Ymd) is not null;

    public DateTime? In(DateOrder order) => order switch { DateOrder.Dmy => Dmy, DateOrder.Mdy => Mdy, _ => Ymd };

    /// <summary>Reads the clock as it is written, whatever zone follows it, so that days stay whole across daylight saving.</summary>
    public static DateText Read(ReadOnlySpan<char> text)
    {
        if (text.Length is < 6 or > Longest || !text.ContainsAnyInRange('0', '9'))
        {
            return default;
        }

        if (DateOnly.TryParseExact(text, "o", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly iso))
        {
            return Certain(iso.ToDateTime(default));
        }

        if (Spelling().Match(text.ToString()) is not { Success: true } match || Clock(match.Groups["clock"].Value) is not { } clock)
        {
            return default;
        }

        DateText day = ReadDay(match.Groups["a"].Value, match.Groups["b"].Value, match.Groups["c"].Value);
        return new(day.Dmy + clock, day.Mdy + clock, day.Ymd + clock);
    }

    public static DateTime? Date(int year, int month, int day) =>
        year is >= 1000 and <= 2999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new(year, month, day) : null;

    /// <summary>The Monday of an ISO 8601 week.</summary>
    public static DateTime? Week(int year, int week) =>
        Date(year, 1, 1) is not null && week >= 1 && week <= ISOWeek.GetWeeksInYear(year) ? ISOWeek.ToDateTime(year, week, DayOfWeek.Monday) : null;

    private static DateText ReadDay(string a, string b, string c) => (a, b, c) switch
    {
        ({ Length: 4 }, "W" or "w", _) => Certain(Week(Year(a), Digits(c))),
        ({ Length: 4 }, _, _) when Digits(a) > 0 => Certain(Date(Year(a), Month(b), c == "" ? 1 : Digits(c))),
        (_, { Length: 4 }, "") => Certain(Date(Year(b), Month(a), 1)),
        _ when MonthNames.Find(a) > 0 => Certain(Date(Year(c), Month(a), Digits(b))),
        _ when MonthNames.Find(b) > 0 => Certain(Date(Year(c), Month(b), Digits(a))),
        _ => new(Date(Year(c), Digits(b), Digits(a)), Date(Year(c), Digits(a), Digits(b)), Date(Year(a), Digits(b), Digits(c))),
    };

    private static DateText Certain(DateTime? date) => new(date, date, date);

    private static int Digits(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : -1;

    private static int Month(string text) => Math.Max(Digits(text), MonthNames.Find(text));

    private static int Year(string text) =>
        text.Length == 2 && Digits(text) >= 0 ? CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(Digits(text)) : Digits(text);

    private static TimeSpan? Clock(string text) =>
        text == "" ? TimeSpan.Zero : TimeOnly.TryParse(text, CultureInfo.InvariantCulture, out TimeOnly time) ? time.ToTimeSpan() : null;

    [GeneratedRegex(
        """
        ^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,\s]+)?
        (?<a>(?>[0-9]+|\p{L}+))(?:st|nd|rd|th)? [-/.,\s年]*(?:(?:of|de)\s)?
        (?<b>(?>[0-9]+|\p{L}+))(?:st|nd|rd|th)?
        (?:[-/.,\s月]*(?:de\s)?(?<c>(?>[0-9]+))[.日]?)?
        (?:[T,\s]+(?<clock>[0-9]+:[0-9:.]+(?:\s?[ap]m)?)\s?(?:Z|UTC|GMT|[-+][0-9:]+)?)?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Spelling();
}

using System.Globalization;
using System.Text.RegularExpressions;
using EpiDsl.Generator.Binding;

namespace EpiDsl.Tool.Tables;

/// <summary>What a text means as a date, under each order of day, month and year; null where it means nothing.</summary>
/// <param name="Dmy">The date if the day comes first.</param>
/// <param name="Mdy">The date if the month comes first.</param>
/// <param name="Ymd">The date if the year comes first.</param>
internal readonly partial record struct DateText(DateTime? Dmy, DateTime? Mdy, DateTime? Ymd)
{
    private const int Longest = 64;

    public bool IsDate => (Dmy ?? Mdy ?? Ymd) is not null;

    /// <summary>The week, month or quarter that the text names by its first day; null for a day.</summary>
    public CalendarUnit? Period { get; init; }

    /// <summary>Whether the year has two digits, so that its century is a guess.</summary>
    public bool HasShortYear { get; init; }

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

        (string a, string b, string c) = (match.Groups["a"].Value, match.Groups["b"].Value, match.Groups["c"].Value);
        DateText day = ReadDay(a, b, c);
        return new(day.Dmy + clock, day.Mdy + clock, day.Ymd + clock)
        {
            Period = (a, b, c) switch
            {
                (_, "W" or "w", _) => CalendarUnit.Week,
                ("Q" or "q", _, _) or (_, "Q" or "q", _) => CalendarPeriods.Quarter,
                (_, _, "") => CalendarUnit.Month,
                _ => null,
            },
            HasShortYear = Digits(a) < 1000 && Digits(b) < 1000 && Digits(c) < 1000,
        };
    }

    public static DateTime? Date(int year, int month, int day) =>
        year is >= 1000 and <= 2999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new(year, month, day)
            : null;

    /// <summary>The first of January, if a number looks like a year.</summary>
    public static DateTime? NewYear(double year) => double.IsInteger(year) && year is >= 1500 and < 3000 ? Date((int)year, 1, 1) : null;

    /// <summary>The first day of a week. A week belongs to the year that holds most of it, so the first holds 4 January.</summary>
    public static DateTime? Week(int year, int week, DayOfWeek first = DayOfWeek.Monday) =>
        Date(year, 1, 4) is { } fourth && week is >= 1 and <= 53
        && fourth.AddDays((7 * (week - 1)) - ((fourth.DayOfWeek - first + 7) % 7)) is var start && start.AddDays(3).Year == year
            ? start
            : null;

    /// <summary>Whether a text is a day and a month alone, such as 22-Jan or 22.01.</summary>
    public static bool LacksYear(ReadOnlySpan<char> text) => DayAndMonth().IsMatch(text)
        || (text.Length < Longest && Spelling().Match(text.ToString()).Groups is var parts && !parts["c"].Success
            && parts["a"].Length <= 2 && MonthNames.Find(parts["b"].ValueSpan) > 0);

    /// <summary>Whether a text is such as Mar-20, as spreadsheets show a month. It is read so, but it might be the 20th of March.</summary>
    public static bool IsShortMonth(ReadOnlySpan<char> text) => ShortMonth().IsMatch(text);

    private static DateText ReadDay(string a, string b, string c) => (a, b, c) switch
    {
        ({ Length: 4 }, "W" or "w", _) => Certain(Week(Year(a), Digits(c))),
        ({ Length: 4 }, "Q" or "q", { Length: 1 }) => Certain(Date(Year(a), (3 * Digits(c)) - 2, 1)),
        ("Q" or "q", { Length: 1 }, { Length: 4 }) => Certain(Date(Year(c), (3 * Digits(b)) - 2, 1)),
        ({ Length: 4 }, _, _) when Digits(a) > 0 => Certain(Date(Year(a), Month(b), c == "" ? 1 : Digits(c))),
        (_, { Length: 4 }, "") => Certain(Date(Year(b), Month(a), 1)),
        (_, { Length: 2 }, "") when MonthNames.Find(a) > 0 => Certain(Date(Year(b), Month(a), 1)),
        _ when MonthNames.Find(a) > 0 => Certain(Date(Year(c), Month(a), Digits(b))),
        _ when MonthNames.Find(b) > 0 => Certain(Date(Year(c), Month(b), Digits(a))),
        _ => new(Date(Year(c), Digits(b), Digits(a)), Date(Year(c), Digits(a), Digits(b)), Date(Year(a), Digits(b), Digits(c))),
    };

    private static DateText Certain(DateTime? date) => new(date, date, date);

    private static int Digits(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : -1;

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

    [GeneratedRegex(@"^[0-3]?[0-9](?:\.(?:0[1-9]|1[0-2])\.?|\.[1-9]\.|[-/][0-3]?[0-9])$")]
    private static partial Regex DayAndMonth();

    [GeneratedRegex(@"^\p{L}+[-/.,\s]*[0-9]{2}$")]
    private static partial Regex ShortMonth();
}

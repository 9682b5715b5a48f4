using EpiDsl.Generator.Binding;

namespace EpiDsl.Tool.Tables;

/// <summary>What tables need of a <see cref="CalendarUnit"/> beyond what models do: further periods, and the way back to dates.</summary>
internal static class CalendarPeriods
{
    public static readonly CalendarUnit Biweek = new("biweek", 14);
    public static readonly CalendarUnit Quarter = new("quarter", 365.25 / 4, 3);

    /// <summary>The date that lies a time after another, to the second; null beyond the calendar.</summary>
    public static DateTime? After(this CalendarUnit unit, DateTime origin, double time)
    {
        if (!(origin.Year + (time * unit.Days / CalendarUnit.Year.Days) is > 10 and < 9990))
        {
            return null;
        }

        // From the last day of a month, each step leads to the last day of another.
        int lead = origin.AddDays(1).Day == 1 ? 1 : 0, whole = unit.Months == 0 ? 0 : (int)Math.Floor(time);
        DateTime Step(int count) => origin.AddDays(lead).AddMonths(count * unit.Months).AddDays(-lead);
        double days = unit.Months == 0 ? unit.Days : (Step(whole + 1) - Step(whole)).TotalDays;
        return Step(whole).AddSeconds(Math.Round((time - whole) * days * TimeSpan.SecondsPerDay));
    }

    /// <summary>Where the period that starts on a date ends. The last two weeks of a year take the day or two that are left.</summary>
    public static DateTime EndOfPeriod(this CalendarUnit unit, DateTime start) =>
        unit == Biweek && start.AddDays(unit.Days + 2).Year > start.Year ? new(start.Year + 1, 1, 1) : unit.After(start, 1)!.Value;
}

using EpiDsl.Generator.Binding;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Tables;

/// <summary>Finds the other end of each count's period, where a row gives only its start or its end.</summary>
internal static class CountPeriods
{
    /// <param name="dates">Ascending.</param>
    /// <param name="mark">Which end they are.</param>
    /// <param name="origin">The date of time 0.</param>
    /// <param name="sheet">Where they stand.</param>
    /// <param name="warn">Is told of rows that are absent.</param>
    public static (DateTime[] Starts, DateTime[] Ends) Of(
        DateTime[] dates, PeriodMark mark, DateTime origin, Sheet sheet, Action<string> warn)
    {
        bool areMonths = dates.All(date => date.Day == 1) || dates.All(date => date.AddDays(1).Day == 1);
        CalendarUnit unit = areMonths && dates[^1] > dates[0].AddDays(1) ? CalendarUnit.Month : CalendarUnit.Day;
        double[] times = Array.ConvertAll(dates, date => unit.Between(dates[0], date));
        (double[] starts, double[] ends) = Of(times, mark, sheet, warn);

        // "The week ending Saturday" has that Saturday in it. But dates that lie whole periods after time 0 are where the periods meet.
        double length = ends[0] - starts[0];
        bool isLastDay = mark == PeriodMark.Ending && length * unit.Days > 1 && dates.All(date => date == date.Date)
            && (unit == CalendarUnit.Day ? length % 7 == 0 : dates[0].Day > 1)
            && !double.IsInteger(unit.Between(origin, dates[0]) / length);
        DateTime At(double time) => unit.After(dates[0], time)?.AddDays(isLastDay ? 1 : 0) ?? throw sheet.Error("has dates too far apart.");
        return (Array.ConvertAll(starts, At), Array.ConvertAll(ends, At));
    }

    /// <summary>Rows that are evenly spaced, but for some that are absent, have equal periods. Others reach to their neighbours.</summary>
    public static (double[] Starts, double[] Ends) Of(double[] times, PeriodMark mark, Sheet sheet, Action<string> warn)
    {
        const double Rounding = 1e-6;
        double[] distinct = [.. times.Distinct()], gaps = [.. distinct.Zip(distinct.Skip(1), (a, b) => b - a)];
        double least = gaps.Length > 0 ? gaps.Min() : throw sheet.Error("has one time, which does not tell how long its period is.");
        int longer = gaps.Count(gap => gap / least > 1 + Rounding);
        bool isEven = 2 * longer <= gaps.Length && gaps.All(gap => Math.Abs((gap / least) - Math.Round(gap / least)) < Rounding);
        if (isEven && longer > 0)
        {
            warn($"{sheet.Path} has {Format.Count(longer, "gap")} between its rows. They are taken for periods without a count.");
        }

        int way = mark == PeriodMark.Starting ? 1 : -1;
        double Other(double time)
        {
            int at = Array.BinarySearch(distinct, time), next = at + way;
            bool isInside = next >= 0 && next < distinct.Length;
            return isInside && (!isEven || Math.Abs(distinct[next] - time) / least <= 1 + Rounding)
                ? distinct[next]
                : time + (way * (isEven ? least : gaps[at == 0 ? 0 : ^1]));
        }

        double[] others = Array.ConvertAll(times, Other);
        return way > 0 ? (times, others) : (others, times);
    }
}

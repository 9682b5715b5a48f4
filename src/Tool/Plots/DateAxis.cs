using System.Globalization;
using EpiDsl.Tool.Output;
using OxyPlot.Axes;

namespace EpiDsl.Tool.Plots;

/// <summary>An axis of the model's time, with its ticks on round dates.</summary>
internal sealed class DateAxis : LinearAxis
{
    private const double PixelsPerTick = 68;

    private static readonly int[] Days = [1, 2, 7, 14];
    private static readonly int[] Months = [1, 2, 3, 4, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 12000, 60000];

    private readonly Dictionary<double, string> ticks;

    private DateAxis(Dictionary<double, string> ticks) => this.ticks = ticks;

    /// <summary>Null in a run without an origin, and for a stretch too short for two dates.</summary>
    public static DateAxis? Between(double min, double max, double pixels)
    {
        if (RunCalendar.Current is not { } calendar || calendar.DateAt(min) is not { } first || calendar.DateAt(max) is not { } last)
        {
            return null;
        }

        int most = Math.Max(3, (int)(pixels / PixelsPerTick));
        (DateTime[] dates, string format) = Days.Select(step => (EveryFewDays(first, last, step).Take(most + 1).ToArray(), "d MMM"))
            .Concat(Months.Select(step => (EveryFewMonths(first, last, step).Take(most + 1).ToArray(), step < 12 ? "MMM yyyy" : "yyyy")))
            .First(choice => choice.Item1.Length <= most);
        string years = first.Year == last.Year ? Invariant($"{first.Year}") : Invariant($"{first.Year}–{last.Year}");
        // A narrow panel still gets its three ticks, and labels every other one.
        bool isCrowded = dates is [var one, var next, ..] && pixels * ((next - one) / (last - first)) < PixelsPerTick;
        Dictionary<double, string> ticks = dates.Index().ToDictionary(
            tick => calendar.TimeOf(tick.Item),
            tick => isCrowded && tick.Index % 2 == 1 ? "" : tick.Item.ToString(format, CultureInfo.InvariantCulture));
        return dates.Length < 2 ? null : new(ticks) { Title = format.EndsWith('y') ? "date" : $"date ({years})" };
    }

    public string Label(double time) => ticks.GetValueOrDefault(time, "");

    public override void GetTickValues(
        out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
        (majorLabelValues, majorTickValues, minorTickValues) = ([.. ticks.Keys], [.. ticks.Keys], []);

    private static IEnumerable<DateTime> EveryFewDays(DateTime first, DateTime last, int step) =>
        Enumerable.Range(0, 1 + ((last - first.Date).Days / step)).Select(i => first.Date.AddDays(i * step)).Where(date => date >= first);

    private static IEnumerable<DateTime> EveryFewMonths(DateTime first, DateTime last, int step) =>
        from month in Enumerable.Range(12 * first.Year, 12 * (last.Year - first.Year + 1))
        let date = new DateTime(month / 12, 1 + (month % 12), 1)
        where month % step == 0 && date >= first && date <= last
        select date;
}

using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Tables;

/// <summary>Columns of numbers over time, with the rows in order of time. A column is read, and checked, when it is asked for.</summary>
internal sealed partial class SeriesTable
{
    /// <summary>The column that a line list gains: its rows on each day.</summary>
    public const string CountName = "count";

    private const int MostDaysCounted = 100_000;

    private readonly int[]? chosenRows;

    // The columns that hold neither times nor the labels of groups.
    private readonly int[] others;

    public SeriesTable(SeriesSource source) =>
        (Source, others, Adds) = (source, source.Others, source.Conventions.Sum || source.IsLineList);

    private SeriesTable(SeriesTable whole, IEnumerable<int> rows, int[] labelColumns) => (Source, chosenRows, others, Adds, LineName) =
        (whole.Source, [.. rows], [.. whole.others.Except(labelColumns)], whole.Adds, whole.LineName);

    public SeriesSource Source { get; }

    public string Path => Table.Sheet.Path;

    /// <summary>The headers, but for those of the times. Where the dates run across, the labels of the lines follow.</summary>
    public IReadOnlyList<string> Names => field ??=
        [.. others.Select(column => Table.Names[column]), .. HasCount ? [CountName] : (string[])[], .. LineNames];

    /// <summary>Those of <see cref="Names"/> under which there is a number.</summary>
    public string[] NumericNames => HasCount ? [CountName]
        : Table.Across is not null ? [DatesAcross.ValueName]
        : [.. others.Where(column => Table.Rows.Any(row => row[column].IsNumber)).Select(column => Table.Names[column])];

    public bool HasDates => Source.Clock.Dates is not null;

    /// <summary>Whether it holds the rows of one group of a long table.</summary>
    public bool IsGroup { get; private init; }

    /// <summary>Whether rows that share a time are added up.</summary>
    public bool Adds { get; private init; }

    /// <summary>The times in the model's unit, ascending. Asking for them fixes the run's origin, so open all files first.</summary>
    public double[] Times => field ??= Dates is { } dates
        ? Source.Timeline.TimesOf(dates, Table.Sheet)
        : Source.Timeline.TimesOf(Array.ConvertAll(Slots, slot => slot.Number), Source.TimeHeader, Table.Sheet);

    /// <summary>The date of each of <see cref="Times"/>, if the file has dates.</summary>
    public DateTime[]? Dates => HasDates ? Array.ConvertAll(Slots, slot => slot.Date) : null;

    private HeadedTable Table => Source.Table;

    private int[] Order => chosenRows ?? Source.Order;

    private Slot[] Slots => field ??= Source.IsLineList ? EveryDay() : [.. Runs()];

    private bool HasCount => Source.IsLineList && Table.Find(CountName) is null;

    /// <summary>Whether a column bears a name, in any letter case.</summary>
    public bool Has(string name) => Labels.Find(name, Names).Length > 0;

    /// <summary>Whether the user has said that a column holds running totals.</summary>
    public bool IsCumulative(string name) => Labels.Find(name, Source.Conventions.Cumulative).Length > 0
        || (Table.Across is not null && Source.Conventions.Cumulative.Any(Has));

    /// <summary>The line in which the rows at one of <see cref="Times"/> start; null if there are none.</summary>
    public int? LineAt(int time) => Slots[time] is { Count: > 0 } slot ? Table.Rows[Order[slot.First]].Line : null;

    /// <summary>The values at <see cref="Times"/>; NaN where one is missing. Running totals give their differences.</summary>
    public double[] Column(string name)
    {
        Reading[] readings = Readings(name, areCounts: false);
        if (Array.FindIndex(readings, reading => reading.IsRange) is >= 0 and var time)
        {
            throw Table.Sheet.Error($"has a range under '{name}' in line {LineAt(time)}. Only observations may be ranges.");
        }

        return Array.ConvertAll(IsCumulative(name) ? Reading.Differences(readings) : readings, reading => reading.Value);
    }

    /// <summary>What a column holds at <see cref="Times"/>. With <paramref name="areCounts"/>, "below 5" is up to 4.</summary>
    public Reading[] Readings(string name, bool areCounts)
    {
        if (HasCount && Labels.Find(name, [CountName]) is [_])
        {
            return Array.ConvertAll(Slots, slot => new Reading(slot.Count));
        }

        int column = LineName is null ? Table.Require(name) : Table.Across!.ValueColumn;
        if (Source.Clock.Columns.Contains(column))
        {
            throw Table.Sheet.Error($"has no column of times beside '{name}'. Add one, or name it with --time-column.");
        }

        double[] numbers = Source.Numbers.Observed(column);
        Reading Of(int row) => double.IsNaN(numbers[row]) && Suppressed.Read(Table.Rows[row][column].Text) is { } range
            && !Source.Conventions.Missing.Contains(Table.Rows[row][column].Label)
            ? new((areCounts ? range.OfCount : range).From, (areCounts ? range.OfCount : range).To)
            : new(numbers[row]);
        Reading[] readings = Array.ConvertAll(Slots, slot => RowsOf(slot).Select(Of).Aggregate(new Reading(0), Reading.Add));
        if (Adds)
        {
            CheckSums(name, numbers, readings);
        }

        return Array.TrueForAll(readings, reading => reading.IsMissing)
            ? throw Table.Sheet.Error($"has no values under '{name}'.")
            : readings;
    }

    /// <summary>A column without its missing cells.</summary>
    public TimeSeries Series(string name, bool linear)
    {
        if (Of(name) is var line && line != this)
        {
            return line.Series(name, linear);
        }

        double[] values = Column(name);
        int[] given = [.. Enumerable.Range(0, values.Length).Where(time => !double.IsNaN(values[time]))];
        if (!Adds && FirstRepeat(Array.ConvertAll(given, time => Order[time])) is { } repeat)
        {
            throw new ModelException($"{repeat} Keep one row for each time.");
        }

        (double[] times, values) = (Array.ConvertAll(given, time => Times[time]), Array.ConvertAll(given, time => values[time]));
        return linear ? TimeSeries.Linear(times, values) : TimeSeries.Stepwise(times, values);
    }

    private ArraySegment<int> RowsOf(Slot slot) => new(Order, slot.First, slot.Count);

    private IEnumerable<Slot> Runs()
    {
        TimeColumns clock = Source.Clock;
        for (int first = 0, end = 1; first < Order.Length; first = end++)
        {
            while (Adds && end < Order.Length && clock.Rank(Order[end]) == clock.Rank(Order[first]))
            {
                end++;
            }

            yield return new(first, end - first, clock.Numbers?[Order[first]] ?? 0, clock.Dates?[Order[first]] ?? default);
        }
    }

    /// <summary>From the first case of the file to the last, with the days on which there was none.</summary>
    private Slot[] EveryDay()
    {
        (TimeColumns clock, int first, int last) = (Source.Clock, Source.Order[0], Source.Order[^1]);
        Dictionary<(double, DateTime), Slot> filled = Runs().ToDictionary(slot => (slot.Number, slot.Date));
        (double number, DateTime date) = (clock.Numbers?[first] ?? 0, clock.Dates?[first] ?? default);
        List<Slot> days = [];
        while (clock.Dates is { } dates ? date <= dates[last] : number <= clock.Numbers![last])
        {
            days.Add(days.Count < MostDaysCounted
                ? filled.GetValueOrDefault((number, date), new(0, 0, number, date))
                : throw Table.Sheet.Error($"has cases too far apart, in lines {Table.Rows[first].Line} and {Table.Rows[last].Line}."));
            (number, date) = clock.Period is { } period ? (0, period.EndOfPeriod(date)) : (number + 1, date);
        }

        return [.. days];
    }

    /// <summary>A sum misleads if some of its terms are absent, or if one of them is the total of the rest.</summary>
    private void CheckSums(string name, double[] numbers, Reading[] sums)
    {
        bool HasTerm(int time) => RowsOf(Slots[time]).Any(row => !double.IsNaN(numbers[row]));
        int[] spoiled = [.. Enumerable.Range(0, sums.Length).Where(time => sums[time].IsMissing && HasTerm(time))];
        if (spoiled is [var first, ..])
        {
            Source.Warn($"{Path}: the sum of '{name}' is missing at {Format.Count(spoiled.Length, "time")}, from line {LineAt(first)} on, "
                + "since one of its terms is. Leave such rows out with --where.");
        }

        (int fewest, int most) = (Slots.Min(slot => slot.Count), Slots.Max(slot => slot.Count));
        if (fewest < most && !Source.IsLineList)
        {
            Source.Warn($"{Path}: from {fewest} to {most} rows are added up at one time. A row that is absent counts as 0.");
        }

        int[] telling = [.. Enumerable.Range(0, sums.Length).Where(time => Slots[time].Count > 2 && sums[time].Value > 0)];
        if (telling.Length > 1 && telling.All(time => 2 * RowsOf(Slots[time]).Max(row => numbers[row]) == sums[time].Value))
        {
            Source.Warn($"{Path}: line {Table.Rows[RowsOf(Slots[telling[0]]).MaxBy(row => numbers[row])].Line} seems to be the total of "
                + "the other rows of its time, and is added to them. Leave such rows out with --where COLUMN!=VALUE.");
        }
    }

    /// <summary>One time, and the run of <see cref="Order"/> that has it.</summary>
    private readonly record struct Slot(int First, int Count, double Number, DateTime Date);
}

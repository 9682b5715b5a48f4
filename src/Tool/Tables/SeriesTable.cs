namespace EpiDsl.Tool.Tables;

/// <summary>Columns of numbers over time, with the rows in order of time. A column is read, and checked, when it is asked for.</summary>
internal sealed class SeriesTable
{
    private readonly HeadedTable table;
    private readonly NumberReader numbers;
    private readonly TimeColumns clock;
    private readonly Timeline timeline;
    private readonly int[] order;

    public SeriesTable(Sheet sheet, DeclaredNames expected, Timeline timeline, Conventions conventions, Action<string> warn)
    {
        table = new(sheet, name => expected.Contains(name) || name == conventions.TimeColumn || TimeColumns.IsTimeName(name), warn);
        numbers = new(table.Rows, conventions.DecimalMark, warn);
        clock = TimeColumns.Read(table, numbers, timeline.Unit, conventions, warn);
        order = [.. Enumerable.Range(0, table.Rows.Count).OrderBy(row => clock.Numbers?[row] ?? clock.Dates![row].Ticks)];
        Names = [.. table.Names.Where((name, column) => name != "" && !clock.Columns.Contains(column))];
        this.timeline = timeline;
        if (clock.Dates is { } dates)
        {
            timeline.Include(dates[order[0]]);
        }
    }

    public string Path => table.Sheet.Path;

    /// <summary>The headers, but for those of the times.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Those of <see cref="Names"/> under which there is a number.</summary>
    public string[] NumericNames =>
        [.. table.Names.Where((name, column) => name != "" && !clock.Columns.Contains(column) && table.Rows.Any(row => row[column].IsNumber))];

    public bool HasDates => clock.Dates is not null;

    /// <summary>The times in the model's unit, ascending. Asking for them fixes the run's origin, so open all files first.</summary>
    public double[] Times => field ??= InOrder(
        clock.Dates is { } dates ? timeline.TimesOf(dates, table.Sheet) : timeline.TimesOf(clock.Numbers!, table.Names[clock.Columns[0]], table.Sheet));

    /// <summary>Whether a column bears a name, in any letter case.</summary>
    public bool Has(string name) => Labels.Find(name, Names).Length > 0;

    /// <summary>The values at <see cref="Times"/>; NaN where one is missing.</summary>
    public double[] Column(string name)
    {
        int column = table.Require(name);
        if (clock.Columns.Contains(column))
        {
            throw table.Sheet.Error($"has no column of times beside '{name}'. Add one, or name it with --time-column.");
        }

        double[] values = numbers.Column(column);
        return Array.TrueForAll(values, double.IsNaN) ? throw table.Sheet.Error($"has no values under '{name}'.") : InOrder(values);
    }

    /// <summary>A column without its missing cells.</summary>
    public TimeSeries Series(string name, bool linear)
    {
        double[] values = Column(name);
        int[] rows = [.. Enumerable.Range(0, values.Length).Where(row => !double.IsNaN(values[row]))];
        if (FirstRepeat(rows) is { } repeat)
        {
            throw new ModelException($"{repeat} Keep one row for each time.");
        }

        (double[] times, values) = (Array.ConvertAll(rows, row => Times[row]), Array.ConvertAll(rows, row => values[row]));
        return linear ? TimeSeries.Linear(times, values) : TimeSeries.Stepwise(times, values);
    }

    /// <summary>A sentence that names the first two rows with the same time, if there are any.</summary>
    public string? FirstRepeat() => FirstRepeat([.. Enumerable.Range(0, order.Length)]);

    private string? FirstRepeat(int[] rows) => rows.Zip(rows.Skip(1)).Where(pair => Times[pair.First] == Times[pair.Second])
        .Select(pair => table.Rows[order[pair.Second]][clock.Columns[^1]].Describe($"repeats the time of line {table.Rows[order[pair.First]].Line}."))
        .FirstOrDefault();

    private double[] InOrder(double[] values) => Array.ConvertAll(order, row => values[row]);
}

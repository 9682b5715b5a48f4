namespace EpiDsl.Tool.Tables;

/// <summary>Columns of numbers over time, with the rows in order of time. A column is read, and checked, when it is asked for.</summary>
internal sealed class SeriesTable
{
    private readonly HeadedTable table;
    private readonly NumberReader numbers;
    private readonly TimeColumns clock;
    private readonly Timeline timeline;
    private readonly int[] order;

    // The columns that hold neither times nor the labels of groups.
    private readonly int[] others;

    public SeriesTable(Sheet sheet, DeclaredNames expected, Timeline timeline, Conventions conventions, Action<string> warn)
    {
        table = new(sheet, name => expected.Contains(name) || name == conventions.TimeColumn || TimeChoice.IsTimeName(name), warn);
        numbers = new(table.Rows, conventions.DecimalMark, warn);
        clock = TimeColumns.Read(table, numbers, timeline.Unit, conventions, warn);
        order = [.. Enumerable.Range(0, table.Rows.Count).OrderBy(clock.Rank)];
        others = [.. Enumerable.Range(0, table.Names.Count).Where(column => table.Names[column] != "").Except(clock.Columns)];
        this.timeline = timeline;
        if (clock.Dates is { } dates)
        {
            timeline.Include(dates[order[0]]);
        }
    }

    private SeriesTable(SeriesTable whole, int[] rows, int[] labelColumns) => (table, numbers, clock, timeline, order, others) =
        (whole.table, whole.numbers, whole.clock, whole.timeline, rows, [.. whole.others.Except(labelColumns)]);

    public string Path => table.Sheet.Path;

    /// <summary>The headers, but for those of the times.</summary>
    public IReadOnlyList<string> Names => field ??= Array.ConvertAll(others, column => table.Names[column]);

    /// <summary>Those of <see cref="Names"/> under which there is a number.</summary>
    public string[] NumericNames =>
        [.. others.Where(column => table.Rows.Any(row => row[column].IsNumber)).Select(column => table.Names[column])];

    public bool HasDates => clock.Dates is not null;

    /// <summary>The times in the model's unit, ascending. Asking for them fixes the run's origin, so open all files first.</summary>
    public double[] Times => field ??= clock.Dates is { } dates
        ? timeline.TimesOf(InOrder(dates), table.Sheet)
        : timeline.TimesOf(InOrder(clock.Numbers!), table.Names[clock.Columns[0]], table.Sheet);

    /// <summary>
    /// The rows of each group that a name covers, in a long table: one with a row for each time and group. Any other table is its own
    /// only part.
    /// </summary>
    public (string Name, SeriesTable Rows)[] Split(string name, params Layout[] layouts)
    {
        Layout? layout = Array.Find(layouts, candidate => candidate.Find(name) is not null);
        if (layout?.Find(name) is not var (first, count) || FirstRepeat() is null)
        {
            return [(name, this)];
        }

        Quantity quantity = layout.Last(declared => declared.Offset <= first);
        if (GroupColumns.Find(table, others, quantity) is not { } labels)
        {
            return [(name, this)];
        }

        (string, SeriesTable)[] parts =
        [
            .. from row in order
               group row by labels.Elements[row] into rows
               where quantity.Offset + rows.Key >= first && quantity.Offset + rows.Key < first + count
               orderby rows.Key
               select (quantity.ElementName(rows.Key), new SeriesTable(this, [.. rows], labels.Columns)),
        ];
        return parts.Length > 0 ? parts : throw table.Sheet.Error($"has no rows for '{name}'.");
    }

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

        double[] values = InOrder(numbers.Column(column));
        return Array.TrueForAll(values, double.IsNaN) ? throw table.Sheet.Error($"has no values under '{name}'.") : values;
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

    private string? FirstRepeat(int[] rows) => rows.Zip(rows.Skip(1), (a, b) => (First: order[a], Second: order[b]))
        .Where(pair => clock.Rank(pair.First) == clock.Rank(pair.Second))
        .Select(pair => table.Rows[pair.Second][clock.Columns[^1]].Describe($"repeats the time of line {table.Rows[pair.First].Line}."))
        .FirstOrDefault();

    private T[] InOrder<T>(T[] values) => Array.ConvertAll(order, row => values[row]);
}

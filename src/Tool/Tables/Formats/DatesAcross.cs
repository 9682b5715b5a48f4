namespace EpiDsl.Tool.Tables;

/// <summary>Shows a table whose dates run across its columns as a long one, with a row for each line and date. Nothing is copied.</summary>
/// <param name="Header">The row of dates.</param>
/// <param name="First">The first column of dates. Those before it label the lines.</param>
/// <param name="Count">How many dates there are.</param>
internal sealed record DatesAcross(Row Header, int First, int Count)
{
    public const string ValueName = "value";

    private const int FewestYears = 3;

    public int TimeColumn => First;

    public int ValueColumn => First + 1;

    public IEnumerable<string> Names =>
    [
        .. Header.Cells.Take(First).Select(cell => cell.Label == "" || TimeChoice.IsTimeName(cell.Label) ? "series" : cell.Label),
        IsYear(Header[First]) ? "year" : "date",
        ValueName,
    ];

    /// <summary>Null unless labels and then dates head the first rows of numbers.</summary>
    public static DatesAcross? Find(IReadOnlyList<Row> rows, int rowsSearched)
    {
        int top = rows.Take(rowsSearched).TakeWhile(row => row.Filled.Count(IsTime) < 2).Count();
        if (top >= Math.Min(rowsSearched, rows.Count - 1) || rows.Take(top).Any(row => row.Count == rows[top].Count && HasNumbers(row)))
        {
            return null;
        }

        (Row header, Row below) = (rows[top], rows[top + 1]);
        int first = header.Cells.TakeWhile(cell => !cell.IsValue && !IsTime(cell)).Count();
        Cell[] times = [.. header.Cells.Skip(first).TakeWhile(IsTime)];
        bool areAcross = times.Any(IsYear) ? AreYears(times, rows, top) : times.Length > 1;
        return first > 0 && areAcross && !header.Cells.Skip(first + times.Length).Any(cell => cell.IsValue)
            && times.All(time => MayBeValue(below[time.Column]) && (top == 0 || !HeadsColumn(rows[top - 1], time.Column)))
            && rows.Skip(top + 1).Take(rowsSearched).Any(HasNumbers)
            ? new(header, first, times.Length)
            : null;
    }

    /// <summary>The rows that one line stands for.</summary>
    public IEnumerable<Row> RowsOf(Row line) => Enumerable.Range(First, Count).Select(column => line with { Pivot = column });

    public Cell CellAt(Row row, int column) =>
        column == TimeColumn ? Header[row.Pivot] : row.Sheet.CellAt(row, column == ValueColumn ? row.Pivot : column);

    private static bool HasNumbers(Row row) => row.Filled.Any(cell => cell.IsNumber);

    private static bool MayBeValue(Cell cell) =>
        cell.IsNumber || cell.IsMissing || cell.Text is "X" or "x" || Suppressed.Read(cell.Text) is not null;

    /// <summary>Below a header such as "onset date", dates run down.</summary>
    private static bool HeadsColumn(Row above, int column) => TimeChoice.IsTimeName(above[column].Label) && !above[0].Text.IsEmpty;

    private static bool IsDate(Cell cell) => !cell.IsNumber && (cell.IsValue || CalendarColumns.IsWeek(cell, ""));

    private static bool IsYear(Cell cell) => cell.Text.Length == 4 && DateText.NewYear(cell.Number.WithPoint) is not null;

    private static bool IsTime(Cell cell) => IsDate(cell) || IsYear(cell);

    /// <summary>Years might be values, or name the series of a table whose times run down.</summary>
    private static bool AreYears(Cell[] times, IReadOnlyList<Row> rows, int top) => times.Length >= FewestYears
        && times.Zip(times.Skip(1), (a, b) => b.Number.WithPoint - a.Number.WithPoint).Distinct().ToArray() is [1 or 5 or 10]
        && !rows[top + 1][0].IsValue && MonthNames.Find(rows[top + 1][0].Text) == 0;
}

using System.Globalization;
using EpiDsl.Generator.Binding;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Tables;

/// <summary>The rows of a sheet under their header. Without a header, the columns are called "1", "2" and so on.</summary>
internal sealed class HeadedTable
{
    private const int MostRowsSearched = 100;

    /// <summary>Finds the header below any titles: the row with most of the names that <paramref name="isExpected"/> knows.</summary>
    public HeadedTable(Sheet sheet, Func<string, bool> isExpected, Action<string> warn, int rowsSearched = MostRowsSearched)
        : this(sheet, FindHeader(sheet.Rows, Math.Min(rowsSearched, MostRowsSearched), isExpected), warn)
    {
    }

    private HeadedTable(Sheet sheet, int? header, Action<string> warn)
    {
        Sheet = sheet;
        int first = header + 1 ?? 0;
        while (first < sheet.Rows.Count && (header is null ? sheet.Rows[first].IsNote : sheet.Rows[first].IsUnits))
        {
            first++;
        }

        // Files that were joined end to end repeat their header.
        List<Row> rows = sheet.Body(first, warn);
        Skip(header ?? first, "line", "above the table");
        Skip(first - (header + 1 ?? first), "row", "of units");
        Skip(rows.RemoveAll(row => row.IsBlank), "row", "without any value");
        Skip(rows.RemoveAll(row => header is { } top && row.Repeats(sheet.Rows[top])), "repeat", "of the header");
        Rows = rows.Count > 0 ? rows : throw sheet.Error("has no rows of data.");
        HasHeader = header is not null;
        Names = header is null
            ? [.. Enumerable.Range(1, Rows[0].Count).Select(column => column.ToString(CultureInfo.InvariantCulture))]
            : [.. HasRowNumbers(sheet.Rows[header.Value]) ? [""] : (string[])[], .. sheet.Rows[header.Value].Cells.Select(c => c.Label)];
        RequireNoOverflow();
    }

    public Sheet Sheet { get; }

    public bool HasHeader { get; }

    /// <summary>Set where the dates run across the columns. The rows and names are then those of a long table.</summary>
    public DatesAcross? Across => Sheet.Across;

    public IReadOnlyList<string> Names { get; private set; }

    /// <summary>The unit of time that each header names, if it names one.</summary>
    public IReadOnlyList<CalendarUnit?> Units => field ??= [.. Names.Select(HeaderUnit.Of)];

    public IReadOnlyList<Row> Rows { get; private set; }

    /// <summary>A table over time. Its dates may run across the columns; a line list may have no column but its dates.</summary>
    public static HeadedTable OverTime(Sheet sheet, Func<string, bool> isExpected, string? lineList, Action<string> warn)
    {
        if (lineList is not null && sheet.Rows[0].Count == 1 && Labels.Find(lineList, [sheet.Rows[0][0].Label]) is [_])
        {
            return new(sheet, 0, warn);
        }

        if (DatesAcross.Find(sheet.Rows, MostRowsSearched) is not { } across)
        {
            return new(sheet, isExpected, warn);
        }

        var table = new HeadedTable(sheet, sheet.Rows.TakeWhile(row => row != across.Header).Count(), warn);
        (sheet.Across, table.Names, table.Rows) = (across, [.. across.Names], [.. table.Rows.SelectMany(across.RowsOf)]);
        return table;
    }

    /// <summary>Leaves rows out, and gives them back.</summary>
    public Row[] Remove(Func<Row, bool> isLeftOut)
    {
        ILookup<bool, Row> rows = Rows.ToLookup(isLeftOut);
        Rows = rows.Contains(false) ? [.. rows[false]] : throw Sheet.Error("has no rows of data.");
        return [.. rows[true]];
    }

    /// <summary>The column of a name, if there is one.</summary>
    public int? Find(string name) => Labels.Find(name, Names) switch
    {
        [] => null,
        [var column] => column,
        var several => throw Sheet.Error($"has '{name}' above both column {several[0] + 1} and column {several[1] + 1}. Rename one."),
    };

    public int Require(string name) => Find(name) ?? throw Sheet.Error(Names.Count == 1
        ? "has only one column. It needs a column of times, and one of values."
        : $"has no column '{name}'. Its columns are {Labels.List(Names)}.");

    private static int? FindHeader(IReadOnlyList<Row> rows, int rowsSearched, Func<string, bool> isExpected) =>
        Enumerable.Range(0, Math.Min(rows.Count, rowsSearched))
            .Where(i => rows[i].Filled.Skip(1).Any())
            .TakeWhile(i => !rows[i].Filled.All(cell => cell.IsValue))
            .Where(i => !rows[i].IsUnits && (!rows[i].Filled.Any(cell => cell.IsValue) || HeadsNumberedColumns(rows, i, isExpected)))
            .OrderByDescending(i => rows[i].Filled.Count(cell => isExpected(cell.Label)))
            .ThenByDescending(i => i + 1 < rows.Count && rows[i + 1].Filled.Any(cell => cell.IsValue))
            .ThenByDescending(i => rows[i].Filled.Count())
            .Cast<int?>().FirstOrDefault();

    /// <summary>Whether a row is such as "day,1,2,3" above the data, and not such as "Year,2020" above the header.</summary>
    private static bool HeadsNumberedColumns(IReadOnlyList<Row> rows, int i, Func<string, bool> isExpected) =>
        i + 1 < rows.Count && rows[i + 1].Count == rows[i].Count && rows[i + 1][0].IsValue && !rows[i][0].IsValue
        && isExpected(rows[i][0].Label);

    private void Skip(int count, string noun, string rest)
    {
        if (count > 0)
        {
            Sheet.Skipped.Add($"{Format.Count(count, noun)} {rest}");
        }
    }

    /// <summary>R numbers its rows, and heads the numbers with nothing. Between commas, an extra cell may be a decimal comma.</summary>
    private bool HasRowNumbers(Row header) => Sheet.Separator is not (',' or null)
        && Rows.All(row => row.Count == header.Count + 1) && Rows.Any(row => !row[header.Count].Text.IsEmpty)
        && GroupAxis.Counts(Rows.Select(row => row[0].Label), from: 1);

    /// <summary>A separator within an unquoted cell pushes the rest of its row into the wrong columns.</summary>
    private void RequireNoOverflow()
    {
        int named = Names.Index().LastOrDefault(name => name.Item != "").Index + 1;
        foreach (Row row in Rows.Where(row => row.Count > Names.Count))
        {
            if (row.Filled.LastOrDefault() is var last && last.Column >= named)
            {
                throw last.Error($"stands beyond the table's {named} columns. If a cell holds the separator, put it in quotation marks.");
            }
        }
    }
}

using System.Globalization;

namespace EpiDsl.Tool.Tables;

/// <summary>The rows of a sheet under their header. Without a header, the columns are called "1", "2" and so on.</summary>
internal sealed class HeadedTable
{
    private const int MostRowsSearched = 100;

    /// <summary>Finds the header below any titles: the row of text with most of the names that <paramref name="isExpected"/> knows.</summary>
    public HeadedTable(Sheet sheet, Func<string, bool> isExpected, Action<string> warn, int rowsSearched = MostRowsSearched)
    {
        Sheet = sheet;
        int? header = FindHeader(sheet.Rows, Math.Min(rowsSearched, MostRowsSearched), isExpected);
        int first = header + 1 ?? 0;
        while (first < sheet.Rows.Count && (header is null ? sheet.Rows[first].IsNote : IsUnits(sheet.Rows[first])))
        {
            first++;
        }

        Rows = [.. sheet.Body(first, warn).Where(row => row.Cells.Any(cell => !cell.IsMissing))];
        if (Rows.Count == 0)
        {
            throw sheet.Error("has no rows of data.");
        }

        HasHeader = header is not null;
        Names = header is null
            ? [.. Enumerable.Range(1, Rows[0].Count).Select(column => column.ToString(CultureInfo.InvariantCulture))]
            : [.. sheet.Rows[header.Value].Cells.Select(cell => cell.Label)];
        RequireNoOverflow();
    }

    public Sheet Sheet { get; }

    public bool HasHeader { get; }

    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<Row> Rows { get; }

    /// <summary>The column of a name, if there is one.</summary>
    public int? Find(string name) => Labels.Find(name, Names) switch
    {
        [] => null,
        [var column] => column,
        var several => throw Sheet.Error($"has '{name}' above both column {several[0] + 1} and column {several[1] + 1}. Rename one."),
    };

    public int Require(string name) => Find(name) ?? throw Sheet.Error($"has no column '{name}'. Its columns are {Labels.List(Names)}.");

    private static int? FindHeader(IReadOnlyList<Row> rows, int rowsSearched, Func<string, bool> isExpected) =>
        Enumerable.Range(0, Math.Min(rows.Count, rowsSearched))
            .TakeWhile(i => !rows[i].Filled.All(cell => cell.IsValue))
            .Where(i => !rows[i].IsNote && !IsUnits(rows[i]) && !rows[i].Filled.Any(cell => cell.IsValue))
            .OrderByDescending(i => rows[i].Filled.Count(cell => isExpected(cell.Label)))
            .ThenByDescending(i => i + 1 < rows.Count && rows[i + 1].Filled.Any(cell => cell.IsValue))
            .ThenByDescending(i => rows[i].Filled.Count())
            .Cast<int?>().FirstOrDefault();

    private static bool IsUnits(Row row) =>
        row.Cells.All(cell => cell.IsMissing || (cell.Text is ['(' or '[', .., ')' or ']'] && !cell.Text.ContainsAnyInRange('0', '9')));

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

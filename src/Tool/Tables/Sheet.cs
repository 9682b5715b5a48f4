using System.Buffers;

namespace EpiDsl.Tool.Tables;

/// <summary>The text of a file's cells, without empty rows and comments. One buffer holds it all, since cells are many and short.</summary>
/// <param name="path">The file, as the user named it.</param>
/// <param name="separator">What stands between the cells of a text file; null for a workbook.</param>
internal sealed class Sheet(string path, char? separator)
{
    private readonly ArrayBufferWriter<char> text = new();
    private readonly List<(int End, bool IsStoredNumber)> cells = [];
    private readonly List<Row> rows = [];
    private int firstCellOfRow;
    private bool rowIsFilled;

    public string Path => path;

    public char? Separator => separator;

    public IReadOnlyList<Row> Rows => rows;

    public void Add(ReadOnlySpan<char> content, bool isStoredNumber = false)
    {
        content = content.Trim().Trim("\uFEFF\u200B");
        rowIsFilled |= !content.IsEmpty;
        text.Write(content);
        cells.Add((text.WrittenCount, isStoredNumber));
    }

    public void EndRow(int line)
    {
        var row = new Row(this, line, firstCellOfRow, cells.Count - firstCellOfRow);
        if (!rowIsFilled)
        {
            cells.RemoveRange(firstCellOfRow, row.Count);
        }
        else if (!row[0].Text.StartsWith("# ") && !row[0].Text.StartsWith("```"))
        {
            rows.Add(row);
        }

        (firstCellOfRow, rowIsFilled) = (cells.Count, false);
    }

    public Cell CellAt(Row row, int column)
    {
        if ((uint)column >= (uint)row.Count)
        {
            return new(row, column, default, false);
        }

        int cell = row.FirstCell + column;
        int start = cell == 0 ? 0 : cells[cell - 1].End;
        return new(row, column, text.WrittenMemory[start..cells[cell].End], cells[cell].IsStoredNumber);
    }

    /// <summary>The rows from one on, without the footnotes and the row of totals that may follow a table.</summary>
    public List<Row> Body(int first, Action<string> warn)
    {
        int end = rows.Count;
        bool hasColumns = first < end && rows[first].Filled.Skip(1).Any();
        while (hasColumns && end > first + 1 && (rows[end - 1].IsNote || IsTotal(rows[end - 1])))
        {
            end--;
        }

        if (end < rows.Count)
        {
            warn(rows[end].Filled.First().Describe("is taken to end the table. Its row and any below it are left out."));
        }

        return rows[first..end];
    }

    public string Place(int line, int column) =>
        separator is null ? $"{path}, cell {Letters(column)}{line}" : $"{path}, line {line}, column {column + 1}";

    public ModelException Error(string sentence) => new($"{path} {sentence}");

    private static bool IsTotal(Row row) => Labels.Key(row.Filled.First().Label) is "total" or "totals" or "sum" or "grand total";

    private static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));
}

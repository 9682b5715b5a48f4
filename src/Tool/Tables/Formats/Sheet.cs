using System.Buffers;

namespace EpiDsl.Tool.Tables;

/// <summary>The text of a file's cells, without empty rows and comments. One buffer holds it all, since cells are many and short.</summary>
/// <param name="path">The file, as the user named it.</param>
/// <param name="separator">What stands between the cells of a text file; null for a workbook.</param>
/// <param name="filter">Chooses among the rows as they are added.</param>
internal sealed class Sheet(string path, char? separator, RowFilter? filter = null)
{
    private const int MostColumns = 1_000_000;

    private readonly ArrayBufferWriter<char> text = new();

    // Where each cell ends in the text; the complement of that for a stored number.
    private readonly List<int> cells = [];
    private readonly List<Row> rows = [];
    private int firstCellOfRow;
    private bool rowIsFilled;

    public string Path => path;

    public char? Separator => separator;

    public IReadOnlyList<Row> Rows => rows;

    public RowFilter? Filter => filter;

    /// <summary>How many lines were comments.</summary>
    public int Comments { get; private set; }

    /// <summary>What was passed over as a matter of course, for those who ask.</summary>
    public List<string> Skipped { get; } = [];

    /// <summary>What the user should be told of the file as a whole.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The header of dates, once they are found to run across the columns.</summary>
    public DatesAcross? Across { get; set; }

    /// <summary>A sentence that may explain any error in the file.</summary>
    public string? Caveat { get; set; }

    public void Add(ReadOnlySpan<char> content, bool isStoredNumber = false)
    {
        if (cells.Count - firstCellOfRow == MostColumns)
        {
            throw Error("has a row of more than a million cells. Keep only the columns that the model needs.");
        }

        content = Accents.Compose(content.Trim().Trim("\uFEFF\u200B"));
        rowIsFilled |= !content.IsEmpty;
        text.Write(content);
        cells.Add(isStoredNumber ? ~text.WrittenCount : text.WrittenCount);
    }

    public void EndRow(int line)
    {
        var row = new Row(this, line, firstCellOfRow, cells.Count - firstCellOfRow);
        bool isComment = rowIsFilled && IsComment(row);
        if (rowIsFilled && !isComment && filter?.Keeps(row) != false)
        {
            rows.Add(row);
        }
        else
        {
            cells.RemoveRange(firstCellOfRow, row.Count);
            text.ResetWrittenCount();
            text.Advance(cells.Count == 0 ? 0 : End(cells.Count - 1));
        }

        Comments += isComment ? 1 : 0;
        (firstCellOfRow, rowIsFilled) = (cells.Count, false);
        if (text.WrittenCount + cells.Count > SheetFile.SizeLimit)
        {
            throw Error("has more than 100 MB in the rows that are read. Choose fewer with --where.");
        }
    }

    public void Remove(Predicate<Row> isLeftOut) => rows.RemoveAll(isLeftOut);

    public Cell CellAt(Row row, int column)
    {
        if ((uint)column >= (uint)row.Count)
        {
            return new(row, column, default, false);
        }

        int cell = row.FirstCell + column;
        return new(row, column, text.WrittenMemory[(cell == 0 ? 0 : End(cell - 1))..End(cell)], cells[cell] < 0);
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

    /// <summary>As a spreadsheet has it: B7.</summary>
    public static string CellName(int line, int column) => Invariant($"{Letters(column)}{line}");

    public string Place(int line, int column) =>
        separator is null ? $"{path}, cell {CellName(line, column)}" : $"{path}, line {line}, column {column + 1}";

    public ModelException Error(string sentence) => new($"{path} {sentence} {Caveat}".TrimEnd());

    private int End(int cell) => Math.Max(cells[cell], ~cells[cell]);

    /// <summary>A comment, or what Markdown draws around a table and below its header.</summary>
    private static bool IsComment(Row row) => row[0].Text.StartsWith("# ") || row[0].Text.StartsWith("```")
        || (!row[0].Text.ContainsAnyExcept("-:=") && row.Filled.All(cell => cell.Text.Length > 2 && !cell.Text.ContainsAnyExcept("-:=")));

    private static bool IsTotal(Row row) => Labels.Key(row.Filled.First().Label) is "total" or "totals" or "sum" or "grand total";

    private static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));
}

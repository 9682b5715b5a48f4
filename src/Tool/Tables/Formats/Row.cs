namespace EpiDsl.Tool.Tables;

/// <summary>One row of a sheet.</summary>
/// <param name="Sheet">The sheet.</param>
/// <param name="Line">Where it starts in the file, from 1.</param>
/// <param name="FirstCell">The position of its first cell among all of the sheet's.</param>
/// <param name="Count">How many cells it has, empty ones included.</param>
internal readonly record struct Row(Sheet Sheet, int Line, int FirstCell, int Count)
{
    /// <summary>
    /// Where dates run across the columns, one line stands for a row per date. This is the column of that date; 0 in any other table.
    /// Such a row has the line's labels, then the date from the header, and then the value.
    /// </summary>
    public int Pivot { get; init; }

    public IEnumerable<Cell> Cells
    {
        get
        {
            for (int column = 0; column < Count; column++)
            {
                yield return this[column];
            }
        }
    }

    /// <summary>The cells that hold any text.</summary>
    public IEnumerable<Cell> Filled => Cells.Where(cell => !cell.Text.IsEmpty);

    /// <summary>Whether it is one piece of text alone: a title or a footnote.</summary>
    public bool IsNote => Filled.Take(2).ToList() is [{ IsValue: false }];

    /// <summary>Whether every cell is missing.</summary>
    public bool IsBlank => this[0].IsMissing && Cells.All(cell => cell.IsMissing);

    /// <summary>Whether it holds only units in brackets, as may stand below a header.</summary>
    public bool IsUnits =>
        Cells.All(cell => cell.IsMissing || (cell.Text is ['(' or '[', .., ')' or ']'] && !cell.Text.ContainsAnyInRange('0', '9')));

    /// <summary>A cell; those beyond the end of a short row are empty.</summary>
    public Cell this[int column] => Pivot == 0 ? Sheet.CellAt(this, column) : Sheet.Across!.CellAt(this, column);

    public bool Repeats(Row other) => this[0].Text.SequenceEqual(other[0].Text) && this[1].Text.SequenceEqual(other[1].Text)
        && Cells.Select(cell => cell.Label).SequenceEqual(other.Cells.Select(cell => cell.Label));
}

namespace EpiDsl.Tool.Tables;

/// <summary>Where the numbers and the labels of a stratified quantity stand in a sheet.</summary>
/// <param name="Down">The groups along the rows: those of the quantity's first dimensions.</param>
/// <param name="Across">The groups along the columns: those of the others.</param>
/// <param name="Header">The row above the numbers, if there is one.</param>
/// <param name="Rows">The rows of numbers.</param>
internal sealed record GroupGrid(GroupAxis Down, GroupAxis Across, Row? Header, IReadOnlyList<Row> Rows)
{
    /// <summary>The columns that label the rows, one for each dimension; none if the rows are bare.</summary>
    public int[] LabelColumns => field ??= FindLabelColumns();

    /// <summary>The other columns that hold numbers.</summary>
    public int[] ValueColumns => field ??=
        [.. Filled.Except(LabelColumns).Where(c => Filled.Length <= Across.Count + LabelColumns.Length || HasNumber(c))];

    public string[]? RowLabels => LabelColumns.Length == 0 ? null : LabelsIn(LabelColumns);

    /// <summary>The headers of <see cref="ValueColumns"/>. R writes none above the labels of the rows, not even an empty one.</summary>
    public string[]? ColumnLabels => Header is { } header
        ? Array.ConvertAll(ValueColumns, c => header[c - (header.Count == Rows[0].Count - 1 && LabelColumns is [0] ? 1 : 0)].Label)
        : null;

    private int[] Filled => field ??= [.. Rows.SelectMany(row => row.Filled).Select(cell => cell.Column).Distinct().Order()];

    /// <summary>Shares the quantity's dimensions between rows and columns so that they fit the number of rows.</summary>
    public static GroupGrid Find(Sheet sheet, GroupShape quantity, Action<string> warn)
    {
        int first = sheet.Rows.TakeWhile(row => !row.Filled.Any(cell => cell.IsNumber)).Count();
        List<Row> rows = sheet.Body(first, warn);
        Row? above = sheet.Rows.Take(first).Where(row => !row.IsUnits).Cast<Row?>().LastOrDefault();
        for (int rank = quantity.Strata.Count; rank >= 0; rank--)
        {
            GroupAxis down = new(quantity.Strata.Take(rank)), across = new(quantity.Strata.Skip(rank));
            if (rows.Count == down.Count)
            {
                return new(down, across, above is { IsNote: true } && across.Count > 1 ? null : above, rows);
            }

            if (rows.Count == down.Count + 1 && across.Count > 1 && IsHeader(rows, across))
            {
                return new(down, across, rows[0], rows[1..]);
            }
        }

        throw WrongShape(sheet, quantity, $"{rows.Count} row(s) of numbers");
    }

    public static ModelException WrongShape(Sheet sheet, GroupShape quantity, string found) => sheet.Error(
        $"has {found}, but '{quantity}' takes {string.Join(" by ", quantity.Strata.Select(d => d.Labels.Count).DefaultIfEmpty(1))}.");

    /// <summary>Whether the first row, though it holds numbers, labels the columns.</summary>
    private static bool IsHeader(List<Row> rows, GroupAxis across)
    {
        string[] labels = [.. rows[0].Filled.TakeLast(across.Count).Select(cell => cell.Label)];
        return labels.Length == across.Count
            && (across.IsLabelledBy(labels)
                || Labels.Match(labels, [.. rows.Skip(1).Select(row => row.Filled.First().Label)]) is not null);
    }

    private int[] FindLabelColumns()
    {
        int rank = Down.Strata.Length;
        if (rank == 0)
        {
            return [];
        }

        bool hasRoom = Filled.Length >= Across.Count + rank;
        IEnumerable<int[]> candidates =
            Enumerable.Range(0, Math.Max(1, Filled.Length - rank + 1)).Select(first => Filled.Skip(first).Take(rank).ToArray());
        bool IsText(int[] columns) => 2 * Rows.Count(row => row[columns[0]].IsNumber) < Rows.Count;
        bool IsFirst(int[] columns) => hasRoom && columns[0] == Filled[0];
        Func<int[], bool>[] preferences =
        [
            columns => (IsText(columns) || IsFirst(columns)) && Labels.Match(Down.Groups, LabelsIn(columns)) is not null,
            columns => IsText(columns) && (columns[0] == Filled[0] || (rank == 1 && hasRoom && IsDistinct(columns))),
            columns => IsFirst(columns) && (Down.IsLabelledBy(LabelsIn(columns)) || IsRepeatedInHeader(columns)),
        ];
        return preferences.SelectMany(candidates.Where).FirstOrDefault([]);
    }

    private bool IsDistinct(int[] columns) => LabelsIn(columns).Distinct().Count() == Rows.Count;

    private bool IsRepeatedInHeader(int[] columns) =>
        Header is { } header && Labels.Match(LabelsIn(columns), [.. header.Cells.Select(cell => cell.Label)]) is not null;

    private bool HasNumber(int column) => Rows.Any(row => row[column].IsNumber);

    private string[] LabelsIn(int[] columns) => [.. Rows.Select(row => string.Join(',', columns.Select(column => row[column].Label)))];
}

namespace EpiDsl.Tool.Tables;

/// <summary>
/// Reads one number for each group of a quantity: a list or a matrix. Rows are the first index, always. Labels that match the
/// model's put rows and columns in the model's order.
/// </summary>
internal sealed class GroupTable(Sheet sheet, GroupShape quantity, Action<string> warn)
{
    private readonly GroupGrid grid = GroupGrid.Find(sheet, quantity, warn);

    /// <summary>A single column with decimal commas has no separator, and so it has been split at them. This joins it again.</summary>
    public static Sheet Rejoin(Sheet sheet, GroupShape quantity, DecimalMark? mark)
    {
        Row[] rows = [.. sheet.Rows.SkipWhile(row => row.IsNote)];
        static string Joined(Row row) => string.Join(',', row.Cells.Select(cell => cell.Label));
        if (sheet.Separator != ',' || rows.Length != quantity.Count || rows.All(row => row.Count == 1)
            || !rows.All(row => row.Count <= 2 && !double.IsNaN(NumberText.Read(Joined(row)).WithComma)))
        {
            return sheet;
        }

        // "1,5" above "2,5" are more likely two groups and their values.
        if (mark != DecimalMark.Comma && rows.All(row => row.Count == 2)
            && new GroupAxis(quantity.Strata).IsLabelledBy([.. rows.Select(row => row[0].Label)]))
        {
            return sheet;
        }

        var joined = new Sheet(sheet.Path, ';');
        foreach (Row row in sheet.Rows)
        {
            joined.Add(Joined(row));
            joined.EndRow(row.Line);
        }

        return joined;
    }

    /// <summary>The values in row-major order. <paramref name="column"/> picks a list from among several columns.</summary>
    public double[] Read(string? column, DecimalMark? mark)
    {
        if (column is not null && grid.Across.Count > 1)
        {
            throw sheet.Error($"has no sheet '{column}', and '{quantity}' takes a whole table, not one column.");
        }

        int[] rows = RowOrder();
        int[] columns = Array.ConvertAll(grid.Across.Count == 1 ? [ListColumn(column)] : ColumnOrder(rows), i => grid.ValueColumns[i]);
        var numbers = new NumberReader(grid.Rows, mark, warn);
        double[][] values = Array.ConvertAll(columns, numbers.Column);
        return
        [
            .. rows.SelectMany(row => values.Select((cells, j) => double.IsNaN(cells[row])
                ? throw grid.Rows[row][columns[j]].Error($"leaves a group of '{quantity}' without a value. Write 0 if that is meant.")
                : cells[row])),
        ];
    }

    private int[] RowOrder()
    {
        if (grid.RowLabels is not { } labels)
        {
            return InFileOrder(grid.Down);
        }

        if (Labels.Match(grid.Down.Groups, labels) is { } order)
        {
            return order;
        }

        return grid.Across.Count > 1 && !grid.Across.IsNumbered && Labels.Match(grid.Across.Groups, labels) is not null
            ? throw sheet.Error($"has {grid.Across} down its rows, where '{quantity}' has {grid.Down}. Transpose it.")
            : Unmatched(grid.Down, labels, "rows");
    }

    private int ListColumn(string? name)
    {
        string[] labels = grid.ColumnLabels ?? [];
        if (name is not null && labels is [])
        {
            string[] numbers = Array.ConvertAll(grid.ValueColumns, column => Invariant($"{column + 1}"));
            return Array.IndexOf(numbers, name) is >= 0 and var numbered
                ? numbered
                : throw sheet.Error($"has no header, and no column '{name}'. Its columns of numbers are {Labels.List(numbers)}.");
        }

        if (name is not null)
        {
            return Labels.Find(name, labels) is [var named]
                ? named
                : throw sheet.Error($"has no single column '{name}' of numbers. Its columns of numbers are {Labels.List(labels)}.");
        }

        return grid.ValueColumns.Length == 1 ? 0
            : Labels.Find(quantity.Name, labels) is [var own] ? own
            : throw sheet.Error($"has {grid.ValueColumns.Length} columns of numbers, but '{quantity}' takes one."
                + (labels.Length > 0 ? $" Name it as {sheet.Path}:COLUMN, from {Labels.List(labels)}." : ""));
    }

    private int[] ColumnOrder(int[] rows)
    {
        string[]? labels = grid.ColumnLabels, rowLabels = grid.RowLabels;
        bool isSquare = grid.Down.Strata.SequenceEqual(grid.Across.Strata);
        int[]? order = labels is null ? null
            : (isSquare && rowLabels is not null ? Labels.Match([.. rows.Select(row => rowLabels[row])], labels) : null)
                ?? Labels.Match(grid.Across.Groups, labels);
        if (order is null && grid.ValueColumns.Length != grid.Across.Count)
        {
            throw GroupGrid.WrongShape(sheet, quantity, $"{grid.Rows.Count} by {grid.ValueColumns.Length} numbers");
        }

        // If only one side of a square matrix is labelled, and in its own order, the other side may or may not share that order.
        bool rowsAreKnown = rowLabels is not null
            && (Labels.Match(grid.Down.Groups, rowLabels) is not null || Labels.Match(rowLabels, labels ?? []) is not null);
        if (isSquare && (order is null ? !IsAscending(rows) : !rowsAreKnown && !IsAscending(order)))
        {
            throw sheet.Error($"lists {grid.Down} in another order than the model, on one side only. Label both its rows and its columns.");
        }

        // With one group's column gone, a column such as "population" would make up the number.
        if (order is null && isSquare && labels is not null && rowLabels is not null && !GroupAxis.Counts(rowLabels, from: 0)
            && !GroupAxis.Counts(rowLabels, from: 1) && Labels.MostlyName(labels, rowLabels))
        {
            throw sheet.Error($"labels its columns {Labels.List(labels)}, but they must match its rows, {Labels.List(rowLabels)}.");
        }

        return order ?? (labels is null ? InFileOrder(grid.Across) : Unmatched(grid.Across, labels, "columns"));
    }

    /// <summary>Labels that are all the file's own leave its order to go by. A few strange ones among the model's are a mistake.</summary>
    private int[] Unmatched(GroupAxis axis, string[] labels, string side)
    {
        HashSet<string> groups = [.. axis.Groups.Select(Labels.Key)];
        bool isCounted = GroupAxis.Counts(labels, from: 1);
        bool isFamiliar = labels.Any(label => groups.Contains(Labels.Key(label))) || Labels.MostlyName(labels, axis.Groups);
        if (!isCounted && (axis.Strata.Length > 1 || (isFamiliar && !axis.IsNumbered)))
        {
            throw sheet.Error($"labels its {side} {Labels.List(labels)}, but they must name each group of {axis} once.");
        }

        if (!isCounted && !axis.IsNumbered)
        {
            warn($"{sheet.Path} labels its {side} {Labels.List(labels)}. They are taken in that order as {axis}.");
        }

        return InFileOrder(axis);
    }

    private static bool IsAscending(int[] order) => order.SequenceEqual(order.Order());

    private static int[] InFileOrder(GroupAxis axis) => [.. Enumerable.Range(0, axis.Count)];
}

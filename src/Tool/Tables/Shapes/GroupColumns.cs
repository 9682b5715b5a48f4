namespace EpiDsl.Tool.Tables;

/// <summary>The columns of a long table that say which group each row is about.</summary>
/// <param name="Columns">One for each dimension of the quantity.</param>
/// <param name="Elements">The position of each row's group within the quantity.</param>
internal sealed record GroupColumns(int[] Columns, int[] Elements)
{
    /// <summary>Null unless each dimension has a column: one that bears its name, or else one of text that holds only its labels.</summary>
    public static GroupColumns? Find(HeadedTable table, int[] candidates, Quantity quantity)
    {
        List<int> columns = [];
        int[] elements = new int[table.Rows.Count];
        foreach (Dimension dimension in quantity.Strata)
        {
            int? named = table.Find(dimension.Name) is { } headed && !columns.Contains(headed) ? headed : null;
            int[] tried = named is { } only ? [only] : [.. candidates.Except(columns).Where(column => !table.Rows[0][column].IsNumber)];
            (int column, int[]? groups) =
                tried.Select(c => (c, Groups(table, c, dimension))).FirstOrDefault(found => found.Item2 is not null);
            if (groups is null)
            {
                return named is null ? null : throw table.Sheet.Error(
                    $"has {Labels.List(table.Rows.Select(row => row[named.Value].Label).Distinct())} under '{dimension.Name}', "
                    + $"but each must be a group of {new GroupAxis([dimension])}.");
            }

            columns.Add(column);
            elements = [.. elements.Zip(groups, (element, group) => (element * dimension.Labels.Count) + group)];
        }

        return columns.Count > 0 ? new([.. columns], elements) : null;
    }

    private static int[]? Groups(HeadedTable table, int column, Dimension dimension)
    {
        string[] labels = [.. table.Rows.Select(row => row[column].Label)], distinct = [.. labels.Distinct()];
        string[] fromOne = [.. Enumerable.Range(1, dimension.Labels.Count).Select(number => Invariant($"{number}"))];
        int[]? positions = Labels.Match(distinct, dimension.Labels)
            ?? (distinct.Length == fromOne.Length && new GroupAxis([dimension]).IsNumbered ? Labels.Match(distinct, fromOne) : null);
        Dictionary<string, int>? groups = positions is null ? null : distinct.Zip(positions).ToDictionary();
        return groups is null ? null : Array.ConvertAll(labels, label => groups[label]);
    }
}

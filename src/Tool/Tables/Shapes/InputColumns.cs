namespace EpiDsl.Tool.Tables;

/// <summary>Says which column of a table feeds an input, or each of its groups.</summary>
internal static class InputColumns
{
    /// <summary>Each name that the model takes, such as <c>rain</c> or <c>rain[north]</c>, with its rows and its column.</summary>
    public static IEnumerable<(string Input, SeriesTable Rows, string Column)> Match(
        SeriesTable table, ModelInfo info, string input, string? chosen)
    {
        table = chosen is null ? table : table.Of(chosen);
        (string Name, SeriesTable Rows)[] parts = table.Split(input, info.Inputs);
        if (parts is [(_, { IsGroup: false } all)])
        {
            return (chosen is null ? SideBySide(all, info, input) : [(input, chosen)]).Select(pair => (pair.Input, all, pair.Column));
        }

        if (!table.Adds && parts.Any(part => part.Rows.Adds))
        {
            throw new ModelException($"{table.Path} has finer age bands than '{input}'. Give --sum if they are counts, to be added up.");
        }

        return parts.Length == info.Inputs.Find(input)!.Value.Count
            ? parts.Select(part => (part.Name, part.Rows, chosen ?? Only(part.Rows, input.Split('[')[0])))
            : throw new ModelException($"{table.Path} has rows only for {Labels.List(parts.Select(part => part.Name))}. "
                + $"Add the other groups, or feed one at a time, as in --input {parts[0].Name}={table.Path}.");
    }

    private static IEnumerable<(string Input, string Column)> SideBySide(SeriesTable table, ModelInfo info, string input)
    {
        string[] columns = table.NumericNames;
        if (info.Inputs.FirstOrDefault(declared => declared.Name == input) is { Count: > 1 } quantity)
        {
            string[] elements = [.. Enumerable.Range(0, quantity.Count).Select(quantity.ElementName)];
            string[] groups = new GroupAxis(quantity.Strata.Select(Stratum.Of)).Groups;
            if ((Labels.Match(elements, columns) ?? Labels.Match(groups, columns)) is { } order)
            {
                return elements.Zip(order, (element, column) => (element, columns[column]));
            }

            // One group's column must not pass for all.
            if (!table.Has(input) && (columns.Length != 1 || elements.Any(table.Has) || quantity.Strata[0].Labels.Any(table.Has)))
            {
                throw new ModelException($"{table.Path} needs a column for each of {Labels.List(elements)}, "
                    + $"or one called '{input}' for all. Its columns are {Labels.List(table.Names)}.");
            }
        }

        return [(input, Only(table, input))];
    }

    private static string Only(SeriesTable table, string input) => table.Has(input) ? input : table.NumericNames switch
    {
        [var only] => only,
        [] => throw new ModelException($"{table.Path} has no column of numbers beside its times. Add one for '{input}'."),
        var several => throw new ModelException(
            $"{table.Path} has no column '{input}'. Name one as {table.Path}:COLUMN, from {Labels.List(several)}."),
    };
}

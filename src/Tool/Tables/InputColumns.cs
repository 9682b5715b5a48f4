namespace EpiDsl.Tool.Tables;

/// <summary>Says which column of a table feeds an input, or each of its groups.</summary>
internal static class InputColumns
{
    /// <summary>Pairs of a name that the model takes, such as <c>rain</c> or <c>rain[north]</c>, and a column.</summary>
    public static IEnumerable<(string Input, string Column)> Match(SeriesTable table, ModelInfo info, string input)
    {
        string[] columns = table.NumericNames;
        if (info.Inputs.FirstOrDefault(declared => declared.Name == input) is { Count: > 1 } quantity)
        {
            string[] elements = [.. Enumerable.Range(0, quantity.Count).Select(quantity.ElementName)];
            if ((Labels.Match(elements, columns) ?? Labels.Match(new GroupAxis(quantity.Strata).Groups, columns)) is { } order)
            {
                return elements.Zip(order, (element, column) => (element, columns[column]));
            }

            // One group's column must not pass for all.
            if (!table.Has(input) && (columns.Length != 1 || elements.Any(table.Has) || quantity.Strata[0].Labels.Any(table.Has)))
            {
                throw new ModelException($"{table.Path} needs a column for each of {Labels.List(elements)}, or one called '{input}' for all. "
                    + $"Its columns are {Labels.List(table.Names)}.");
            }
        }

        return table.Has(input) ? [(input, input)]
            : columns is [var only] ? [(input, only)]
            : throw new ModelException(
                $"{table.Path} has no column '{input}'. Name one as {table.Path}:COLUMN, from {Labels.List(table.Names)}.");
    }
}

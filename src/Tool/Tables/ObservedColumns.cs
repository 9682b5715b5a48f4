namespace EpiDsl.Tool.Tables;

/// <summary>Says which columns of the data show which quantities of a model.</summary>
internal static class ObservedColumns
{
    /// <summary>The pairs that the user gave, in each table that has the column. Without any, the headers that name a quantity.</summary>
    public static (SeriesTable Table, string Column, string Name)[] Match(SeriesTable[] tables, ModelInfo info, (string Column, string Name)[] pairs)
    {
        // The first table is asked for a column that none has, and so names those that it does have.
        (SeriesTable Table, string, string)[] matches = pairs.Length > 0
            ? [.. from pair in pairs
                  from table in tables.Where(table => table.Has(pair.Column)).DefaultIfEmpty(tables[0])
                  select (table, pair.Column, pair.Name)]
            : [.. tables.SelectMany(table => ByHeader(table, info))];
        return Array.Find(tables, table => !matches.Any(match => match.Table == table)) is { } unused
            ? throw new ModelException($"No column of {unused.Path} is observed. Say what one shows, as in --observe "
                + $"{unused.NumericNames.FirstOrDefault("cases")}={(info.Compartments.FirstOrDefault(c => c.IsInfected) ?? info.Compartments[0]).Name}. "
                + $"Its columns are {Labels.List(unused.Names)}.")
            : matches;
    }

    private static IEnumerable<(SeriesTable, string, string)> ByHeader(SeriesTable table, ModelInfo info)
    {
        var declared = new DeclaredNames(info.Compartments, info.Outputs);
        return from column in table.Names
               let name = declared.Spell(column)
               where name is not null
               select (table, column, name);
    }
}

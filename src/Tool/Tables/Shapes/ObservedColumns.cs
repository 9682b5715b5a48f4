namespace EpiDsl.Tool.Tables;

/// <summary>Says which columns of the data show which quantities of a model.</summary>
internal static class ObservedColumns
{
    /// <summary>The pairs that the user gave, in each table that has the column. Without any, the headers that name a quantity.</summary>
    public static (SeriesTable Table, string Column, string Name)[] Match(
        SeriesTable[] tables, ModelInfo info, (string Column, string Name)[] pairs)
    {
        bool IsColumn(string name) => tables.Any(table => table.Has(name));
        if (Array.Find(pairs, pair => !IsColumn(pair.Column) && IsColumn(pair.Name)) is ({ } name, { } column)
            && new DeclaredNames(info.Compartments, info.Outputs).Contains(name))
        {
            throw new ModelException($"The data have no column '{name}'. The column comes first, as in --observe {column}={name}.");
        }

        // The first table is asked for a column that none has, and so names those that it does have.
        (SeriesTable Table, string Column, string Name)[] matches = pairs.Length > 0
            ? [.. from pair in pairs
                  from table in tables.Where(table => table.Has(pair.Column)).DefaultIfEmpty(tables[0])
                  select (table, pair.Column, pair.Name)]
            : [.. tables.SelectMany(table => ByHeader(table, info))];
        if (Array.Find(tables, table => !matches.Any(match => match.Table == table)) is { } unused)
        {
            Quantity example = info.Compartments.FirstOrDefault(compartment => compartment.IsInfected) ?? info.Compartments[0];
            throw new ModelException($"No column of {unused.Path} is observed. Say what one shows, as in --observe "
                + $"{unused.NumericNames.FirstOrDefault("cases")}={example.Name}. Its columns are {Labels.List(unused.Names)}.");
        }

        return
        [
            .. from match in matches
               from part in match.Table.Split(match.Name, info.Compartments, info.Outputs)
               select (part.Rows, match.Column, part.Name),
        ];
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

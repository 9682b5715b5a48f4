using System.Text.RegularExpressions;

namespace EpiDsl.Tool.Tables;

/// <summary>Says which columns of the data show which quantities of a model.</summary>
internal static partial class ObservedColumns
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
               from part in Split(match.Table.Of(match.Column), match.Name, info)
               select (part.Rows, match.Column, part.Name),
        ];
    }

    /// <summary>The terms of a sum such as <c>ward+icu</c>. A plus within brackets belongs to a label.</summary>
    public static string[] Terms(string name) => [.. PlusOutsideBrackets().Split(name).Select(term => term.Trim())];

    /// <summary>Whether a header names a quantity of the model.</summary>
    public static bool NamesAny(SeriesTable table, ModelInfo info) => ByHeader(table, info).Any();

    /// <summary>A sum divides into groups as its terms do, if they have the same ones.</summary>
    private static IEnumerable<(string Name, SeriesTable Rows)> Split(SeriesTable table, string name, ModelInfo info)
    {
        string[] terms = Terms(name);
        Quantity?[] declared = [.. terms.Select(term => info.Compartments.Concat(info.Outputs).FirstOrDefault(one => one.Name == term))];
        return terms.Length == 1 ? table.Split(name, info.Compartments, info.Outputs)
            : declared.Any(term => term is null || !term.Strata.SequenceEqual(declared[0]!.Strata)) ? table.Split(name)
            : table.Split(terms[0], info.Compartments, info.Outputs)
                .Select(part => (string.Join('+', terms.Select(term => term + part.Name[terms[0].Length..])), part.Rows));
    }

    private static IEnumerable<(SeriesTable, string, string)> ByHeader(SeriesTable table, ModelInfo info)
    {
        var declared = new DeclaredNames(info.Compartments, info.Outputs);
        return from column in table.Names
               let name = declared.Spell(column)
               where name is not null
               select (table, column, name);
    }

    [GeneratedRegex(@"\+(?![^\[]*\])")]
    private static partial Regex PlusOutsideBrackets();
}

namespace EpiDsl.Tool.Tables;

/// <summary>Reads settings: a name and a value in each row, or the names as a header above one row of values.</summary>
internal static class ParameterTable
{
    public static void Apply(Sheet sheet, Model model, DecimalMark? mark, Action<string> warn)
    {
        ModelInfo info = model.Info;
        var declared = new DeclaredNames(info.Parameters, info.Compartments, info.Controls, info.Inputs);
        Dictionary<string, Cell> seen = [];

        // A name such as contact@14 is a knot of an input's curve, which is made from all of its knots at once.
        Dictionary<string, double> knots = [];
        bool IsDeclared(string name) => declared.Contains(name.Split('@')[0]);
        foreach ((Cell name, double value) in Entries(sheet, IsDeclared, IsOurs(sheet) ? DecimalMark.Point : mark, warn))
        {
            string spelling = declared.Spell(name.Label) ?? name.Label;
            if (!seen.TryAdd(Labels.Bare(spelling), name))
            {
                throw name.Error($"already has a value in line {seen[Labels.Bare(spelling)].Row.Line}. Keep one.");
            }

            if (double.IsNaN(value))
            {
                throw NoValue(name);
            }

            if (spelling.IndexOf('@') > spelling.IndexOf(']'))
            {
                knots[spelling] = value;
            }
            else
            {
                Set(model, name, spelling, value);
            }
        }

        model.SetTogether(knots);
    }

    /// <summary>The table that a fit saves has decimal points, whatever the user says of their other files.</summary>
    private static bool IsOurs(Sheet sheet) => sheet is { Separator: ',', Rows: [[{ Label: "name" }, { Label: "value" }], ..] }
        && !sheet.Rows.Any(row => row[1].Text.Contains(','));

    private static bool IsNumber(Cell cell) => NumberText.ReadFraction(cell.Text).IsNumber;

    private static ModelException NoValue(Cell name) => name.Error("has no value. Give it one, or remove it.");

    private static void Set(Model model, Cell name, string spelling, double value)
    {
        try
        {
            model.Set(spelling, value);
        }
        catch (ModelException error)
        {
            throw name.Error($"cannot be set. {error.Message}");
        }
    }

    private static IEnumerable<(Cell Name, double Value)> Entries(
        Sheet sheet, Func<string, bool> isDeclared, DecimalMark? mark, Action<string> warn)
    {
        if (sheet.Rows is [.., var names, var values] && names.Filled.All(cell => isDeclared(cell.Label))
            && values.Filled.All(IsNumber) && sheet.Rows.SkipLast(2).All(row => row.IsNote)
            && values.Filled.Last().Column <= names.Filled.Last().Column)
        {
            var wide = new NumberReader([values], mark, warn) { AllowsFractions = true };
            return names.Filled.Select(name => (name, wide.Column(name.Column)[0]));
        }

        (IReadOnlyList<Row> rows, int nameColumn, int valueColumn) = Columns(sheet, isDeclared, warn);
        double[] numbers = new NumberReader(rows, mark, warn) { AllowsFractions = true }.Column(valueColumn);
        return rows.Select((row, i) => (row[nameColumn], numbers[i]));
    }

    private static (IReadOnlyList<Row> Rows, int Name, int Value) Columns(
        Sheet sheet, Func<string, bool> isDeclared, Action<string> warn)
    {
        static bool IsValueName(string name) => Labels.Key(name) is "value" or "values" or "estimate";
        static bool IsHeaderName(string name) => IsValueName(name) || Labels.Key(name) is "name" or "parameter" or "symbol";

        if (sheet.Rows.FirstOrDefault(row => row.IsNote && isDeclared(row.Filled.First().Label)) is { Count: > 0 } bare)
        {
            throw NoValue(bare.Filled.First());
        }

        // A header stands above the first setting. A row of text below it is a setting that cannot be read.
        int firstSetting = sheet.Rows.TakeWhile(row => row.IsNote || !row.Filled.Any(cell => isDeclared(cell.Label))).Count();
        var table = new HeadedTable(sheet, IsHeaderName, warn, firstSetting);
        Row first = table.Rows[0];
        int[] columns = [.. Enumerable.Range(0, table.Names.Count)];
        int name = columns.OrderByDescending(column => table.Rows.Take(100).Count(row => isDeclared(row[column].Label))).First();
        int[] values = Array.FindAll(columns, column => IsValueName(table.Names[column])) is [_] and var headed
            ? headed
            : Array.FindAll(columns, column => column != name && IsNumber(first[column]));
        return values switch
        {
            [var value] => (table.Rows, name, value),
            [] => throw first[name + 1].Error("is not a number. Each row needs a name and a value, as in beta,0.5."),
            _ => throw sheet.Error("has several columns of numbers. Put the header 'value' above the one to use."),
        };
    }
}

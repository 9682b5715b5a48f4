namespace EpiDsl.Tool.Tables;

/// <summary>The times of a table's rows, as numbers or as dates, and the columns that they were read from.</summary>
internal sealed record TimeColumns(int[] Columns, double[]? Numbers, DateTime[]? Dates)
{
    public static bool IsTimeName(string header) => IsPlainTime(header) || IsDateName(header) || TimeUnit.InHeader(header) is not null;

    /// <summary>Finds the times: under the name that the user gave, or a usual one; else the dates; else the first column.</summary>
    public static TimeColumns Read(HeadedTable table, NumberReader numbers, TimeUnit? unit, Conventions conventions, Action<string> warn)
    {
        int? chosen = conventions.TimeColumn is { } name ? table.Find(name) : null;
        if (chosen is null && CalendarColumns.Read(table) is { } calendar)
        {
            return calendar;
        }

        int column = chosen ?? Choose(table, unit) ?? Fallback(table, conventions, warn);
        if (table.Rows.FirstOrDefault(row => row[column].IsMissing) is { Sheet: not null } untimed)
        {
            throw untimed[column].Error("leaves its row without a time. Fill it in, or remove the row.");
        }

        if (table.Rows[0][column] is { IsValue: false } first)
        {
            throw first.Error("is neither a number nor a date. Correct it, or name the column of times with --time-column.");
        }

        if (!table.Rows[0][column].IsNumber)
        {
            return new([column], null, DateColumn.Read(table.Rows, column, conventions.DateOrder, warn));
        }

        double[] values = numbers.Column(column);
        return AsDates(values, table.Names[column]) is { } dates ? new([column], null, dates) : new([column], values, null);
    }

    private static int? Choose(HeadedTable table, TimeUnit? unit)
    {
        Func<string, Cell, bool>[] preferences =
        [
            (name, _) => name == "t" || (name != "T" && IsPlainTime(name)),
            (name, _) => unit is not null && TimeUnit.InHeader(name) == unit,
            (name, _) => IsDateName(name),
            (_, cell) => cell is { IsNumber: false, IsValue: true },
            (name, _) => IsTimeName(name),
        ];

        // A column such as "Day" may hold the names of weekdays, beside the one that holds the times.
        Row first = table.Rows[0];
        IEnumerable<int> ranked = preferences.SelectMany(prefers => Enumerable.Range(0, table.Names.Count).Where(c => prefers(table.Names[c], first[c])));
        return ranked.OrderByDescending(column => table.Rows.Take(3).Any(row => row[column].IsValue)).Cast<int?>().FirstOrDefault();
    }

    private static int Fallback(HeadedTable table, Conventions conventions, Action<string> warn)
    {
        if (conventions.TimeColumn is { } name)
        {
            return table.Require(name);
        }

        int column = table.Names.Index().FirstOrDefault(header => header.Item != "").Index;
        if (table.HasHeader)
        {
            warn($"{table.Sheet.Path}: {Cell.Quote(table.Names[column])} is taken for the time. Name another column with --time-column.");
        }

        return column;
    }

    /// <summary>Numbers that stand for dates: 20200331, a year, or a spreadsheet's count of days.</summary>
    private static DateTime[]? AsDates(double[] values, string header)
    {
        Func<double, DateTime?> read = values[0] switch
        {
            >= 1e7 => x => double.IsInteger(x) && x < 1e8 ? DateText.Date((int)x / 10000, (int)x / 100 % 100, (int)x % 100) : null,
            _ when TimeUnit.InHeader(header) == TimeUnit.Year => x => double.IsInteger(x) && x >= 1500 ? DateText.Date((int)x, 1, 1) : null,
            _ when IsDateName(header) => x => x is >= 10000 and < 100000 ? DateTime.FromOADate(x) : null,
            _ => _ => null,
        };
        return Array.TrueForAll(values, x => read(x) is not null) ? Array.ConvertAll(values, x => read(x)!.Value) : null;
    }

    private static bool IsPlainTime(string header) => Labels.Key(Labels.Bare(header)) is "t" or "time" or "times" or "zeit" or "waktu";

    private static bool IsDateName(string header) =>
        Labels.Key(header).Split(' ').Any(word => word is "date" or "dates" or "datetime" or "timestamp" or "datum" or "fecha" or "tanggal");
}

using EpiDsl.Generator.Binding;

namespace EpiDsl.Tool.Tables;

/// <summary>The times of a table's rows, as numbers or as dates, and the columns that they were read from.</summary>
internal sealed record TimeColumns(int[] Columns, double[]? Numbers, DateTime[]? Dates)
{
    /// <summary>The period that each date starts, where the rows are labelled by weeks, months, quarters or years.</summary>
    public CalendarUnit? Period { get; init; }

    /// <summary>Whether the century of the dates is a guess.</summary>
    public bool HasShortYears { get; init; }

    /// <summary>A column of dates that stands beside times that are numbers.</summary>
    public int? DatesBeside { get; init; }

    /// <summary>Finds the times: under the name that the user gave, or a usual one; else the dates; else the first column.</summary>
    public static TimeColumns Read(
        HeadedTable table, NumberReader numbers, CalendarUnit? unit, Conventions conventions, Action<string> warn)
    {
        var choice = new TimeChoice(table, warn);
        int? named = table.Across?.TimeColumn ?? (conventions.TimeColumn is { } name ? table.Find(name) : null);
        if (named is null && CalendarColumns.Read(table) is { } calendar && !choice.HasFinerDates(calendar.Dates!))
        {
            return calendar;
        }

        int column = named ?? choice.Usual(unit) ?? (conventions.TimeColumn is { } missing ? table.Require(missing) : choice.First());
        bool isYear = table.Units[column] == CalendarUnit.Year && table.Rows[0][column].Number.WithPoint >= 1000
            && table.Rows.All(row => row[column].Text.IsEmpty || double.IsInteger(row[column].Number.WithPoint));
        if (named is null && isYear && CalendarColumns.WithinYear(table, column) is { } parts)
        {
            return parts;
        }

        TimeColumns times = Read(table, column, numbers, conventions.DateOrder, warn);
        IEnumerable<int> dated = choice.DateColumns.Concat(table.Names.Index().Where(header => TimeChoice.IsDateName(header.Item))
            .Select(header => header.Index)).Where(other => other != column);
        return named is null && times.Dates is null ? times with { DatesBeside = dated.Cast<int?>().FirstOrDefault() } : times;
    }

    /// <summary>The times in one column.</summary>
    public static TimeColumns Read(HeadedTable table, int column, NumberReader numbers, DateOrder? order, Action<string> warn)
    {
        RequireTimes(table, column);
        string header = table.Names[column];
        if (CalendarColumns.ReadWeeks(table, column) is { } weeks)
        {
            return weeks;
        }

        if (!table.Rows[0][column].IsNumber)
        {
            // A spreadsheet holds a month as its first day.
            TimeColumns days = DateColumn.Read(table.Rows, column, order, warn);
            return table.Units[column] is { Months: > 0 } months && days.Period is null && days.Dates!.All(date => Starts(date, months))
                ? days with { Period = months }
                : days;
        }

        double[] values = numbers.Column(column);
        CalendarUnit? period = values[0] switch
        {
            >= 1e5 and < 1e6 => CalendarUnit.Month,
            < 3000 => CalendarUnit.Year,
            _ => null,
        };
        return AsDates(values, header) is { } dates ? new([column], null, dates) { Period = period } : new([column], values, null);
    }

    /// <summary>A number that rises with the time of a row.</summary>
    public double Rank(int row) => Numbers?[row] ?? Dates![row].Ticks;

    private static bool Starts(DateTime date, CalendarUnit months) =>
        date == date.Date && date.Day == 1 && (date.Month - 1) % months.Months == 0;

    private static void RequireTimes(HeadedTable table, int column)
    {
        bool isDated = TimeChoice.IsDateName(table.Names[column]);
        if (table.Rows.All(row => DateText.LacksYear(row[column].Text) && (isDated || !row[column].IsNumber)))
        {
            throw table.Rows[0][column].Error("has no year. Write the dates in full, like 2020-03-31, or number the days.");
        }

        bool areNumbers = table.Rows[0][column].IsNumber;
        foreach (Row row in table.Rows)
        {
            Cell cell = row[column];
            if (cell.IsMissing)
            {
                throw cell.Error("leaves its row without a time. Fill it in, or remove the row.");
            }

            if ((areNumbers || row == table.Rows[0]) && !cell.IsValue && !CalendarColumns.IsWeek(cell, table.Names[column]))
            {
                throw cell.Error("is neither a number nor a date. Correct it, or name the column of times with --time-column.");
            }
        }
    }

    /// <summary>Numbers that stand for dates: Unix seconds, 20200331, a year, or a spreadsheet's count of days.</summary>
    private static DateTime[]? AsDates(double[] values, string header)
    {
        bool isDated = TimeChoice.IsDateName(header);
        Func<double, DateTime?> read = values[0] switch
        {
            >= 1e8 when isDated => x => x is >= 1e8 and < 1e10 ? DateTime.UnixEpoch.AddSeconds(x) : null,
            >= 1e7 => x => double.IsInteger(x) && x < 1e8 ? DateText.Date((int)x / 10000, (int)x / 100 % 100, (int)x % 100) : null,
            >= 1e5 when isDated || HeaderUnit.Of(header) == CalendarUnit.Month =>
                x => double.IsInteger(x) && x < 1e6 ? DateText.Date((int)x / 100, (int)x % 100, 1) : null,
            _ when HeaderUnit.Of(header) == CalendarUnit.Year => DateText.NewYear,
            _ when isDated => x => x is >= 10000 and < 100000 ? DateTime.FromOADate(x) : null,
            _ => _ => null,
        };
        return Array.TrueForAll(values, x => read(x) is not null) ? Array.ConvertAll(values, x => read(x)!.Value) : null;
    }
}

using EpiDsl.Generator.Binding;

namespace EpiDsl.Tool.Tables;

/// <summary>Chooses the column of times, where the user has named none.</summary>
internal sealed class TimeChoice(HeadedTable table, Action<string> warn)
{
    private const int MostRowsCompared = 2000;

    private readonly int[] columns = [.. Enumerable.Range(0, table.Names.Count)];

    public IEnumerable<int> DateColumns => columns.Where(column => table.Rows[0][column] is { IsNumber: false, IsValue: true });

    public static bool IsTimeName(string header) => IsPlainTime(header) || IsDateName(header) || HeaderUnit.Of(header) is not null;

    public static bool IsDateName(string header) => Labels.Key(header).Split(' ')
        .Any(word => word is "date" or "dates" or "datetime" or "timestamp" or "datum" or "fecha" or "tanggal");

    /// <summary>Whether a column of dates tells rows apart that a year and a month, or a week, do not.</summary>
    public bool HasFinerDates(DateTime[] dates) =>
        DateColumns.Any(column => table.Rows.Select(row => row[column].Label).Distinct().Count() > dates.Distinct().Count());

    /// <summary>The column that its header or its dates mark as the times, if there is one.</summary>
    public int? Usual(CalendarUnit? unit)
    {
        IEnumerable<int> Headed(Func<string, bool> test) => columns.Where(column => test(table.Names[column]));
        int[] ranked =
        [
            .. Headed(name => name != "T" && IsPlainTime(name)),
            .. columns.Where(column => unit is not null && table.Units[column] == unit),
            .. Headed(IsDateName),
            .. DateColumns,
            .. columns.Where(column => CalendarColumns.IsWeek(table.Rows[0][column], table.Names[column])),
            .. Headed(name => name == "T"),
            .. columns.Where(column => table.Units[column] is not null).OrderBy(column => table.Units[column]!.Days),
        ];

        // A column such as "Day" may hold the names of weekdays, beside the one that holds the times.
        bool IsTime(Cell cell, int column) => cell.IsValue || CalendarColumns.IsWeek(cell, table.Names[column]);
        int? best = ranked.OrderByDescending(column => table.Rows.Take(3).Any(row => IsTime(row[column], column)))
            .Cast<int?>().FirstOrDefault();
        return best is { } chosen && table.Units[chosen] is { } own && table.Rows[0][chosen].IsNumber && !IsPlainTime(table.Names[chosen])
            ? RunningCount(chosen, own)
            : best;
    }

    public int First()
    {
        int column = table.Names.Index().FirstOrDefault(header => header.Item != "").Index;
        if (table.HasHeader)
        {
            warn($"{table.Sheet.Path}: {Header(column)} is taken for the time. Name another column with --time-column.");
        }

        return column;
    }

    private static bool IsPlainTime(string header) => Labels.Key(Labels.Bare(header)) is "t" or "time" or "times" or "zeit" or "waktu";

    /// <summary>"Day" may be the day of the month, and "Week" the week of the year. Those start again, and so are no times.</summary>
    private int RunningCount(int counted, CalendarUnit unit)
    {
        foreach (int dated in DateColumns.Take(1))
        {
            if (Enum.GetValues<DateOrder>().Any(order => RisesWith(counted, row => DateText.Read(row[dated].Text).In(order)?.Ticks)))
            {
                return counted;
            }

            warn($"{table.Sheet.Path}: {Header(dated)} is taken for the time, since {Header(counted)} does not rise with it.");
            return dated;
        }

        static double? Part(Cell cell) => cell.IsNumber ? cell.Number.WithPoint : MonthNames.Find(cell.Text) is > 0 and var m ? m : null;
        foreach (int coarser in columns.Where(column => table.Units[column]?.Days > unit.Days && Part(table.Rows[0][column]) >= 0))
        {
            if (!RisesWith(counted, row => Part(row[coarser])))
            {
                throw table.Sheet.Error($"counts {Header(counted)} anew in each {Header(coarser)}. "
                    + $"Give full dates or a running count, or confirm with --time-column {table.Names[counted]}.");
            }
        }

        Cell[] cells = [.. table.Rows.Select(row => row[counted])];
        if (unit == CalendarUnit.Week && cells.Max(cell => cell.Number.WithPoint) <= 53 && cells[0].Number.WithPoint > 1
            && cells.Skip(1).Where((cell, above) => cell.Number.WithPoint == 1 && cells[above].Number.WithPoint >= 52).ToArray()
                is [var anew, ..])
        {
            throw anew.Error($"starts {Header(counted)} anew. Add a column 'year', or confirm with --time-column {table.Names[counted]}.");
        }

        return counted;
    }

    /// <summary>Whether another measure of time never falls as a column's numbers rise, and is the same where they are.</summary>
    private bool RisesWith(int column, Func<Row, double?> other)
    {
        (double Count, double? Other)[] pairs =
        [
            .. table.Rows.Take(MostRowsCompared).Select(row => (Count: row[column].Number.WithPoint, Other: other(row)))
                .Where(pair => pair.Other is not null && !double.IsNaN(pair.Count)).OrderBy(pair => pair.Count),
        ];
        return other(table.Rows[0]) is not null
            && pairs.Zip(pairs.Skip(1), (a, b) => a.Count == b.Count ? a.Other == b.Other : a.Other <= b.Other).All(holds => holds);
    }

    private string Header(int column) => Cell.Quote(table.Names[column]);
}

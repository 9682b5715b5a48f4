using System.Globalization;

namespace EpiDsl.Tool.Tables;

/// <summary>Reads dates that are spread over columns: a year with a month and perhaps a day, or with a week.</summary>
internal static class CalendarColumns
{
    public static TimeColumns? Read(HeadedTable table)
    {
        int? Under(TimeUnit unit) => Enumerable.Range(0, table.Names.Count)
            .Where(column => TimeUnit.InHeader(table.Names[column]) == unit && IsPart(table.Rows[0][column], unit)).Cast<int?>().FirstOrDefault();

        return (Under(TimeUnit.Year), Under(TimeUnit.Month), Under(TimeUnit.Day), Under(TimeUnit.Week)) switch
        {
            (int year, int month, int day, _) => Read(table, [year, month, day], parts => DateText.Date(parts[0], parts[1], parts[2])),
            (int year, _, null, int week) => Read(table, [year, week], parts => DateText.Week(parts[0], parts[1])),
            (int year, int month, _, _) => Read(table, [year, month], parts => DateText.Date(parts[0], parts[1], 1)),
            _ => null,
        };
    }

    private static bool IsPart(Cell cell, TimeUnit unit) => unit == TimeUnit.Month ? !cell.IsValue || cell.IsNumber : cell.IsNumber;

    private static TimeColumns Read(HeadedTable table, int[] columns, Func<int[], DateTime?> combine)
    {
        int[] parts = new int[columns.Length];
        var dates = new DateTime[table.Rows.Count];
        for (int row = 0; row < dates.Length; row++)
        {
            Cell cell = default;
            for (int part = 0; part < parts.Length; part++)
            {
                // Printed tables give a year once, above the months that share it.
                cell = table.Rows[row][columns[part]];
                parts[part] = cell.Text.IsEmpty && row > 0 && part < parts.Length - 1 ? parts[part] : Whole(cell, mayBeMonth: part == 1);
            }

            dates[row] = combine(parts) ?? throw cell.Error($"makes no date with the rest of its row ({string.Join('-', parts)}). Correct it.");
        }

        return new(columns, null, dates);
    }

    private static int Whole(Cell cell, bool mayBeMonth) =>
        int.TryParse(cell.Text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out int value) ? value
        : mayBeMonth && MonthNames.Find(cell.Text) is > 0 and var month ? month
        : throw cell.Error("is no year, month, week or day. Write it as a whole number, or name the column of times with --time-column.");
}

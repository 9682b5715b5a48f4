using System.Globalization;
using System.Text.RegularExpressions;
using EpiDsl.Generator.Binding;

namespace EpiDsl.Tool.Tables;

/// <summary>Reads dates that come in parts: a year with a month and perhaps a day, or with a week.</summary>
internal static partial class CalendarColumns
{
    private const int BiweeksInYear = 26;

    /// <summary>Null unless the parts have columns of their own.</summary>
    public static TimeColumns? Read(HeadedTable table)
    {
        int? Under(CalendarUnit unit) => Enumerable.Range(0, table.Names.Count)
            .Where(column => table.Units[column] == unit && IsPart(table.Rows[0][column], unit)).Cast<int?>().FirstOrDefault();

        return (Under(CalendarUnit.Year), Under(CalendarUnit.Month), Under(CalendarUnit.Day), Under(CalendarUnit.Week)) switch
        {
            (int year, int month, int day, _) when table.Rows.All(row => !(row[day].Number.WithPoint is > 31 or < 1)) =>
                Dates(table, [year, month, day], parts => DateText.Date(parts[0], parts[1], parts[2])),
            (int year, _, null, int week) when table.Rows.All(row => !(row[week].Number.WithPoint > 53)) =>
                Weeks(table, [year, week], Parts(table, [year, week])),
            (int year, int month, null, null) => Periods(table, year, month, CalendarUnit.Month),
            _ => null,
        };
    }

    /// <summary>Null unless a column says where in its year each row lies, under a header such as "quarter" or "day of year".</summary>
    public static TimeColumns? WithinYear(HeadedTable table, int year) =>
        table.Names.Select((name, column) => (Column: column, Unit: PartOfYear(name)))
            .Where(part => part.Unit is not null && table.Rows[0][part.Column].Text.Length is > 0 and < 10)
            .OrderBy(part => part.Unit!.Days).Select(part => Periods(table, year, part.Column, part.Unit!)).FirstOrDefault();

    /// <summary>Whether a cell is a year and a week: 2020-W10, or under a header that speaks of weeks, 2020-10 or 202010.</summary>
    public static bool IsWeek(Cell cell, string header) => YearAndWeek().IsMatch(cell.Text)
        && (cell.Text.ContainsAny('W', 'w') || header.Contains("week", StringComparison.OrdinalIgnoreCase)
            || HeaderUnit.Of(header) == CalendarUnit.Week);

    /// <summary>Null unless each cell of the column is a year and a week.</summary>
    public static TimeColumns? ReadWeeks(HeadedTable table, int column)
    {
        static int[] Split(Cell cell) =>
            [.. YearAndWeek().Match(cell.Label).Groups.Values.Skip(1).Select(part => int.Parse(part.Value, CultureInfo.InvariantCulture))];

        return table.Rows.All(row => IsWeek(row[column], table.Names[column]))
            ? Weeks(table, [column], [.. table.Rows.Select(row => Split(row[column]))])
            : null;
    }

    private static CalendarUnit? PartOfYear(string header) => PartName().Match(Labels.Key(header).Replace(" ", "")).Groups switch
    {
        var name when name["day"].Success => CalendarUnit.Day,
        var name when name["week"].Success => CalendarUnit.Week,
        var name when name["biweek"].Success => CalendarPeriods.Biweek,
        var name when name["month"].Success => CalendarUnit.Month,
        var name when name["quarter"].Success => CalendarPeriods.Quarter,
        _ => null,
    };

    /// <summary>The numbered periods of each year, from 1.</summary>
    private static TimeColumns Periods(HeadedTable table, int year, int part, CalendarUnit unit)
    {
        DateTime? Start(int[] parts) => DateText.Date(parts[0], 1, 1) is { } first && unit.After(first, parts[1] - 1) is { } start
            && start.Year == first.Year && (unit != CalendarPeriods.Biweek || parts[1] <= BiweeksInYear)
            ? start
            : null;

        return unit == CalendarUnit.Week
            ? Weeks(table, [year, part], Parts(table, [year, part]))
            : Dates(table, [year, part], Start) with { Period = unit == CalendarUnit.Day ? null : unit };
    }

    /// <summary>Whether the headers name the CDC's weeks, or are those of its FluView.</summary>
    private static bool AreOfCdc(HeadedTable table) => table.Names.Select(Labels.Key)
        .Any(key => key.Contains("mmwr", StringComparison.Ordinal) || key is "cdc week" or "ilitotal" or "region type");

    private static bool IsPart(Cell cell, CalendarUnit unit) =>
        cell.IsNumber ? unit != CalendarUnit.Year || cell.Number.WithPoint >= 1000 : unit == CalendarUnit.Month && !cell.IsValue;

    /// <summary>
    /// ISO weeks start on Monday and the CDC's on Sunday, so that other years have a 53rd. The calendar is the one that has each
    /// of the weeks, and leaves no gap at a new year.
    /// </summary>
    private static TimeColumns Weeks(HeadedTable table, int[] columns, int[][] parts)
    {
        DateTime?[] From(DayOfWeek first) => Array.ConvertAll(parts, part => DateText.Week(part[0], part[1], first));
        DateTime?[] dates = AreOfCdc(table) && !Labels.Key(table.Names[columns[^1]]).StartsWith("iso", StringComparison.Ordinal)
            ? From(DayOfWeek.Sunday)
            : new[] { From(DayOfWeek.Monday), From(DayOfWeek.Sunday) }
                .MinBy(weeks => (weeks.Count(week => week is null), weeks.Max() - weeks.Min()))!;
        return Require(table, columns, parts, dates) with { Period = CalendarUnit.Week };
    }

    private static TimeColumns Dates(HeadedTable table, int[] columns, Converter<int[], DateTime?> combine)
    {
        int[][] parts = Parts(table, columns);
        return Require(table, columns, parts, Array.ConvertAll(parts, combine));
    }

    private static TimeColumns Require(HeadedTable table, int[] columns, int[][] parts, DateTime?[] dates) =>
        Array.IndexOf(dates, null) is >= 0 and var row
            ? throw table.Rows[row][columns[^1]].Error($"makes no date ({string.Join('-', parts[row])}). Correct it.")
            : new(columns, null, Array.ConvertAll(dates, date => date!.Value));

    private static int[][] Parts(HeadedTable table, int[] columns)
    {
        int[][] parts = new int[table.Rows.Count][];
        for (int row = 0; row < parts.Length; row++)
        {
            parts[row] = new int[columns.Length];
            for (int part = 0; part < columns.Length; part++)
            {
                // Printed tables give a year once, above the months that share it. Where rows were left out, that year may be among them.
                Cell cell = table.Rows[row][columns[part]];
                bool isDitto = cell.Text.IsEmpty && row > 0 && part < columns.Length - 1 && table.Sheet.Filter?.RowsLeftOut is null or 0;
                parts[row][part] = isDitto ? parts[row - 1][part] : Whole(cell, mayBeMonth: part == 1);
            }
        }

        return parts;
    }

    private static int Whole(Cell cell, bool mayBeMonth) =>
        int.TryParse(cell.Text.TrimStart("KQW "), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out int value) ? value
        : mayBeMonth && MonthNames.Find(cell.Text) is > 0 and var month ? month
        : throw cell.Error("is no year, month, week or day. Write it as a whole number, or name the column of times with --time-column.");

    [GeneratedRegex(
        """
        ^(?:report(?:ing|ed)?|onset|epi|iso|mmwr|cal(?:endar)?)?
        (?:(?<day>doy|yday|jday|julian(?:day)?|day(?:of|in)(?:the)?year|yearday)|(?<biweek>biweek|biwk|fortnight)
          |(?<week>week|wk|woy|mw|semanaepidemiol[oó]gica)|(?<month>month|meldemonat)|(?<quarter>quarter|qtr|quartal|trimestre))
        (?:(?:of|in)(?:the)?year|n[or]|num(?:ber)?)?$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex PartName();

    [GeneratedRegex("^([12][0-9]{3})(?:[-_/ ]?[Ww]|[-_/ ]|(?=[0-9]{2}))([0-9]{1,2})$")]
    private static partial Regex YearAndWeek();
}

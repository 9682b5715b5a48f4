using EpiDsl.Generator.Binding;

namespace EpiDsl.Tool.Tables;

/// <summary>Reads a column of dates. One order of day, month and year must fit all of it.</summary>
internal static class DateColumn
{
    public static TimeColumns Read(IReadOnlyList<Row> table, int column, DateOrder? given, Action<string> warn)
    {
        List<DateOrder> orders = [.. Enum.GetValues<DateOrder>()];
        var dates = new DateText[table.Count];

        // A long table has each date many times.
        var known = new Dictionary<string, DateText>().GetAlternateLookup<ReadOnlySpan<char>>();
        for (int row = 0; row < dates.Length; row++)
        {
            Cell cell = table[row][column];
            if (known.TryGetValue(cell.Text, out dates[row]))
            {
                continue;
            }

            DateText date = dates[row] = known[cell.Text] = DateText.Read(cell.Text);
            if (orders.RemoveAll(order => date.In(order) is null) > 0 && orders.Count == 0)
            {
                throw cell.Error(date.IsDate
                    ? "has its day and month in another order than the dates above it. Write all alike."
                    : "is not a date. Write it like 2020-03-31, or remove its row.");
            }
        }

        DateOrder chosen = given is { } flag && orders.Contains(flag) ? flag : Settle(orders, dates, row => table[row][column], warn);
        DateTime[] read = Array.ConvertAll(dates, date => date.In(chosen)!.Value);
        bool hasShortYears = Array.TrueForAll(dates, date => date.HasShortYear);
        read = hasShortYears ? Together(read) : read;
        CalendarUnit? period = Array.TrueForAll(dates, date => date.Period == dates[0].Period) ? dates[0].Period : null;
        return table.FirstOrDefault(row => DateText.IsShortMonth(row[column].Text)) is { Sheet: not null } brief && !AreMonths(read)
            ? throw brief[column].Error("could end in a day or in a year. Write the dates in full, like 2020-03-31.")
            : new([column], null, read) { Period = period, HasShortYears = hasShortYears };
    }

    /// <summary>Years of two digits lie on a circle, which is cut at its widest gap. What lay beyond the cut goes back a century.</summary>
    private static DateTime[] Together(DateTime[] dates)
    {
        int[] years = [.. dates.Select(date => date.Year).Distinct().Order()];
        (int last, _) = years.Zip([.. years.Skip(1), years[0] + 100], (year, next) => (Year: year, Gap: next - year)).Reverse()
            .MaxBy(cut => cut.Gap);
        return Array.ConvertAll(dates, date => date.Year > last ? date.AddYears(-100) : date);
    }

    /// <summary>Days that are taken for years lie a year apart, and months do not.</summary>
    private static bool AreMonths(DateTime[] dates) =>
        dates.Order().ToArray() is var sorted && sorted.Zip(sorted.Skip(1)).All(pair => (pair.Second - pair.First).Days <= 92);

    private static DateOrder Settle(List<DateOrder> orders, DateText[] dates, Func<int, Cell> cellAt, Action<string> warn)
    {
        // Most dates with a short year also read as year first. That is rare, so it counts only if it puts the rows closer together.
        if (orders is [var usual, .., DateOrder.Ymd] && Span(dates, DateOrder.Ymd) >= Span(dates, usual))
        {
            orders.Remove(DateOrder.Ymd);
        }

        int row = Array.FindIndex(dates, date => orders.Exists(order => date.In(order) != date.In(orders[0])));
        if (row < 0)
        {
            return orders[0];
        }

        string Reading(DateOrder order) =>
            Invariant($"{dates[row].In(order):d MMMM yyyy} (--dates {order.ToString().ToLowerInvariant()})");
        Cell cell = cellAt(row);
        if (orders is not [DateOrder.Dmy, DateOrder.Mdy] || cell.Text.Count('.') < 2)
        {
            throw cell.Error($"could be {string.Join(" or ", orders.Select(Reading))}. Give the flag that fits.");
        }

        // Those who write dates with points put the day first.
        warn(cell.Describe($"is read as {Reading(DateOrder.Dmy)}, not as {Reading(DateOrder.Mdy)}."));
        return DateOrder.Dmy;
    }

    private static TimeSpan? Span(DateText[] dates, DateOrder order) =>
        dates.Max(date => date.In(order)) - dates.Min(date => date.In(order));
}

using System.Globalization;

namespace EpiDsl.Tool.Output;

/// <summary>Numbers and lists as a person reads them, the same in every culture.</summary>
internal static class Format
{
    /// <summary>Rounded to significant digits, but never within the whole part of a number below 10^9: 1617469, 0.4673, 2.5e-8.</summary>
    public static string Number(double value, int digits = 6)
    {
        double size = Math.Abs(value);
        return value switch
        {
            0 => "0",
            double.NaN => "undefined",
            _ when double.IsInfinity(value) => value > 0 ? "∞" : "-∞",
            _ when size is < 1e-4 or >= 1e9 => value.ToString($"0.{new string('#', digits - 1)}e0", CultureInfo.InvariantCulture),
            _ when size >= Math.Pow(10, digits - 1) => value.ToString("0", CultureInfo.InvariantCulture),
            _ => value.ToString(Invariant($"G{digits}"), CultureInfo.InvariantCulture),
        };
    }

    /// <summary>For a cell that has only so many digits worth showing.</summary>
    public static double Rounded(double value, int digits) =>
        double.IsFinite(value) ? double.Parse(Number(value, digits), CultureInfo.InvariantCulture) : value;

    /// <summary>0.266 is "26.6%".</summary>
    public static string Percent(double share) => Number(100 * share, 3) + "%";

    /// <summary>"day 12.5", or "t = 12.5" if the model has no unit of time. With an origin, "day 12.5 (2021-01-16)".</summary>
    public static string Time(double t, ModelInfo info) =>
        $"{info.TimeUnit ?? "t ="} {Number(t, 4)}" + (RunCalendar.Current?.DayAt(t) is { } day ? $" ({day})" : "");

    /// <summary>"1 control", "3 controls".</summary>
    public static string Count(long count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>"a", "a and b", "a, b and c".</summary>
    public static string List(IEnumerable<string> items) => items.ToArray() switch
    {
        [.. { Length: > 0 } first, var last] => $"{string.Join(", ", first)} and {last}",
        var few => string.Concat(few),
    };

    /// <summary>A cell of a <see cref="Table"/>.</summary>
    public static string Cell(object? value) => value switch
    {
        null or double.NaN => "",
        double number => Number(number),
        bool truth => truth ? "yes" : "no",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    /// <summary>Without the control characters that would steer a terminal or break XML.</summary>
    public static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(rune =>
        (System.Text.Rune.IsControl(rune) && rune.Value is not ('\n' or '\t')) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString()));
}

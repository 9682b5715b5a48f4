namespace EpiDsl.Tool.Plots;

/// <summary>A line for each group of a quantity; of many groups, for evenly spaced ones.</summary>
internal static class GroupLines
{
    public const int Most = 40;

    public static IEnumerable<Line> Of(Quantity quantity, Trace trace) => Of(quantity, i => trace.LineOf(null, quantity.Offset + i));

    public static IEnumerable<Line> Of(Quantity quantity, double[] times, Func<int, double[]> values) =>
        Of(quantity, i => new(null, times, values(i)));

    public static IEnumerable<Line> Of(Quantity quantity, Func<int, Line> curve) =>
        from i in Enumerable.Range(0, quantity.Count)
        where i % ((quantity.Count + Most - 1) / Most) == 0
        select curve(i) with { Label = Label(quantity, i), IsGroup = quantity.Strata.Count > 0 };

    /// <summary>"child"; or "age 3", since a bare number would not say what it counts.</summary>
    private static string? Label(Quantity quantity, int element) => quantity.Strata switch
    {
        [] => null,
        [var only] when only.Labels[element].All(char.IsAsciiDigit) => $"{only.Name} {only.Labels[element]}",
        _ => quantity.ElementName(element)[(quantity.Name.Length + 1)..^1],
    };
}

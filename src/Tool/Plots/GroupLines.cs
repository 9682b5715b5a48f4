namespace EpiDsl.Tool.Plots;

/// <summary>A line for each group of a quantity; of many groups, for evenly spaced ones.</summary>
internal static class GroupLines
{
    public const int Most = 40;

    public static IEnumerable<Line> Of(Quantity quantity, Trace trace) => Of(quantity, trace.Times, i => trace[quantity.Offset + i]);

    public static IEnumerable<Line> Of(Quantity quantity, double[] times, Func<int, double[]> values) =>
        from i in Enumerable.Range(0, quantity.Count)
        where i % ((quantity.Count + Most - 1) / Most) == 0
        select new Line(Label(quantity, i), times, values(i));

    /// <summary>"child"; or "age 3", since a bare number would not say what it counts.</summary>
    private static string? Label(Quantity quantity, int element) => quantity.Strata switch
    {
        [] => null,
        [var only] when only.Labels[element].All(char.IsAsciiDigit) => $"{only.Name} {only.Labels[element]}",
        _ => quantity.ElementName(element)[(quantity.Name.Length + 1)..^1],
    };
}

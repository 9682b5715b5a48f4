namespace EpiDsl.Tool.Tables;

/// <summary>A value in a table: exact, known only to lie in a range, or missing.</summary>
/// <param name="Value">The value, or the least that it may be; NaN if it is missing.</param>
/// <param name="UpTo">The most that it may be.</param>
internal readonly record struct Reading(double Value, double UpTo)
{
    public Reading(double value)
        : this(value, value)
    {
    }

    public bool IsMissing => double.IsNaN(Value);

    public bool IsRange => UpTo > Value;

    public static Reading Add(Reading a, Reading b) => new(a.Value + b.Value, a.UpTo + b.UpTo);

    /// <summary>The rise of a running total since its last exact value. The first has none, and nor has a range.</summary>
    public static Reading[] Differences(Reading[] totals)
    {
        var rises = new Reading[totals.Length];
        double before = double.NaN;
        foreach ((int i, Reading total) in totals.Index())
        {
            bool isExact = total.Value == total.UpTo;
            rises[i] = new(isExact ? total.Value - before : double.NaN);
            before = isExact ? total.Value : before;
        }

        return rises;
    }
}

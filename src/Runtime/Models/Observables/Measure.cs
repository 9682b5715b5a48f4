namespace EpiDsl;

/// <summary>
/// A number taken from each member of an ensemble. Its quantity is a compartment, a let or a named flow; a stratified name
/// without brackets sums its groups.
/// </summary>
public sealed record Measure
{
    private Measure(MeasureKind kind, string? quantity = null)
    {
        (Kind, Quantity) = (kind, quantity?.Trim());
        Name = ToString();
    }

    /// <summary>The basic reproduction number.</summary>
    public static Measure ReproductionNumber { get; } = new(MeasureKind.R0);

    /// <summary>The objective under the optimal controls, which are found anew for each member.</summary>
    public static Measure OptimalObjective { get; } = new(MeasureKind.Objective);

    /// <summary>What results call the measure; by default its formula, such as <c>peak(I)</c>.</summary>
    public string Name { get; init; }

    /// <summary>What is followed over time; null for R0 and the objective.</summary>
    public string? Quantity { get; init; }

    internal MeasureKind Kind { get; }

    /// <summary>The value of a quantity at the end time.</summary>
    public static Measure Final(string quantity) => new(MeasureKind.Final, quantity);

    /// <summary>The integral of a quantity from 0 to the end time.</summary>
    public static Measure Integral(string quantity) => new(MeasureKind.Integral, quantity);

    /// <summary>The greatest value of a quantity from 0 to the end time, between steps too.</summary>
    public static Measure Peak(string quantity) => new(MeasureKind.Peak, quantity);

    /// <summary>Reads <c>final(X)</c>, <c>integral(X)</c>, <c>peak(X)</c>, <c>r0</c> or <c>objective</c>, which becomes the name.</summary>
    /// <exception cref="ModelException">The text is none of these.</exception>
    public static Measure Parse(string text)
    {
        string[] parts = text.Split('(', 2, StringSplitOptions.TrimEntries);
        string? quantity = parts is [_, [.. string inner, ')']] && IsOneArgument(inner) ? inner : null;
        Measure measure = (parts[0].ToLowerInvariant(), quantity) switch
        {
            ("r0", _) when parts.Length == 1 => ReproductionNumber,
            ("objective", _) when parts.Length == 1 => OptimalObjective,
            ("final", { } name) => Final(name),
            ("integral", { } name) => Integral(name),
            ("peak" or "max", { } name) => Peak(name),
            _ => throw new ModelException(
                $"'{text}' is not a measure. Write one of final(X), integral(X), peak(X), r0 and objective. "
                + "Arithmetic goes inside the brackets, or in a Let."),
        };
        return measure with { Name = text.Trim() };
    }

    /// <summary>The formula, which <see cref="Parse"/> reads back.</summary>
    public override string ToString() => Kind.ToString().ToLowerInvariant() + (Quantity is null ? "" : $"({Quantity})");

    // "final(R)/final(N)" also starts with "final(" and ends with ")".
    private static bool IsOneArgument(string text)
    {
        int depth = 0;
        return !string.IsNullOrWhiteSpace(text) && text.All(c => (depth += c == '(' ? 1 : c == ')' ? -1 : 0) >= 0);
    }
}

internal enum MeasureKind
{
    Final,
    Integral,
    Peak,
    R0,
    Objective,
}

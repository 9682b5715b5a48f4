using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiDsl.Tool.Tables;

/// <summary>A value that is published only as a range, to protect the few whom it counts: &lt;5, ≤4, 1-4, &gt;100.</summary>
/// <param name="From">Its least.</param>
/// <param name="To">Its greatest.</param>
/// <param name="IsStrict">Whether the one limit that is written is itself left out.</param>
internal readonly partial record struct Suppressed(double From, double To, bool IsStrict)
{
    /// <summary>The range of a count, which is whole: below 5 is up to 4.</summary>
    public Suppressed OfCount =>
        !IsStrict ? this : double.IsFinite(To) ? new(From, Math.Ceiling(To) - 1, false) : new(Math.Floor(From) + 1, To, false);

    public static Suppressed? Read(ReadOnlySpan<char> text)
    {
        if (!Spelling().IsMatch(text))
        {
            return null;
        }

        GroupCollection parts = Spelling().Match(text.ToString()).Groups;
        static double Number(Group part) => double.Parse(part.ValueSpan, CultureInfo.InvariantCulture);
        double limit = Number(parts["limit"]);
        return parts["sign"].Value switch
        {
            "" => Number(parts["from"]) < limit ? new(Number(parts["from"]), limit, false) : null,
            "<" => limit > 0 ? new(0, limit, true) : null,
            "<=" or "≤" => new(0, limit, false),
            var above => new Suppressed(limit, double.PositiveInfinity, above == ">"),
        };
    }

    // Three decimals might be thousands.
    [GeneratedRegex(@"^(?:(?<sign>[<>]=?|[≤≥])|(?<from>[0-9]{1,9}) ?(?:[-–]|to)) ?(?<limit>[0-9]{1,9}(?:\.[0-9]{1,2})?)$")]
    private static partial Regex Spelling();
}

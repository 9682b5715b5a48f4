using System.Globalization;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Emit;

/// <summary>Spells numbers, names and the modeller's text in C#, under any culture, so that text stays text.</summary>
internal static class CSharp
{
    /// <summary>The compiler allows 1023 bytes for a name with all that qualifies it.</summary>
    private const int LongestIdentifier = 200;

    private static readonly HashSet<string> Keywords =
    [
        .. """
        abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else enum event
        explicit extern false finally fixed float for foreach goto if implicit in int interface internal is lock long namespace new null
        object operator out override params private protected public readonly ref return sbyte sealed short sizeof stackalloc static string
        struct switch this throw true try typeof uint ulong unchecked unsafe ushort using virtual void volatile while
        __arglist __makeref __reftype __refvalue await extension field file record required scoped
        """.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
    ];

    /// <summary>A name as C# can spell it, before any '@'.</summary>
    public static string Identifier(string name) => Names.Raised(name.Length > LongestIdentifier ? name[..LongestIdentifier] : name);

    public static string Escape(string identifier) => Keywords.Contains(identifier) ? "@" + identifier : identifier;

    public static string Integer(int value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Bool(bool value) => value ? "true" : "false";

    public static string Number(double value)
    {
        if (!value.IsFinite())
        {
            return double.IsNaN(value) ? "double.NaN" : value > 0 ? "double.PositiveInfinity" : "double.NegativeInfinity";
        }

        // "R" does not always read back on .NET Framework, where Visual Studio runs the generator.
        string text = value.ToString("R", CultureInfo.InvariantCulture);
        text = double.Parse(text, CultureInfo.InvariantCulture) == value ? text : value.ToString("G17", CultureInfo.InvariantCulture);
        return text.Contains('.') || text.Contains('E') ? text : text + ".0";
    }

    public static string Literal(string? text) => text is null ? "null" : $"\"{string.Concat(text.Select(InLiteral))}\"";

    /// <summary>Text for the rest of a comment's line.</summary>
    public static string Comment(string text) => new([.. text.Select(c => IsPrintable(c) ? c : ' ')]);

    public static string Xml(string text) => Comment(text).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    private static string InLiteral(char c) => c is '"' or '\\' ? $"\\{c}" : IsPrintable(c) ? c.ToString() : Invariant($"\\u{(int)c:X4}");

    private static bool IsPrintable(char c) => char.GetUnicodeCategory(c) is not (UnicodeCategory.Control or UnicodeCategory.Format
        or UnicodeCategory.Surrogate or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator
        or UnicodeCategory.OtherNotAssigned);
}

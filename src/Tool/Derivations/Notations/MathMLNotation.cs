using System.Xml.Linq;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Derivations;

/// <summary>MathML Core. Whatever serves as an operand is one element.</summary>
internal sealed class MathMLNotation : Typesetting
{
    /// <summary>The combining marks from U+0300 on, as characters that stand alone.</summary>
    private const string SpacingAccents = "`´ˆ˜¯¯˘˙¨ˇ˚";

    public static readonly MathMLNotation Instance = new();

    protected override string Differential => "<mi mathvariant='normal'>d</mi>";

    public static XElement Element(string content) => XElement.Parse($"<math displaystyle='true'>{content}</math>");

    public override string Operator(string text) => text switch
    {
        " " => "<mspace width='0.2em'></mspace>",
        "&&" => Words("and"),
        "||" => Words("or"),
        "+" or "-" => $"<mo form='infix'>{Glyph(text)}</mo>",
        _ => $"<mo>{Glyph(text)}</mo>",
    };

    public override string Matrix(IEnumerable<IEnumerable<Formula>> rows) => Fenced("(", Table(rows.Select(row => row.Select(Write))), ")");

    protected override string Row(IEnumerable<string> parts) => $"<mrow>{string.Concat(parts)}</mrow>";

    protected override string Letters(string text) => text switch
    {
        _ when text.All(c => char.IsAsciiDigit(c) || c == '.') => $"<mn>{text}</mn>",
        [>= 'Α' and <= 'Ω'] => $"<mi mathvariant='normal'>{text}</mi>",
        _ => new XElement("mi", Format.Printable(text)).ToString(),
    };

    protected override string Sign(string text) => $"<mo lspace='0' rspace='0'>{Glyph(text)}</mo>";

    protected override string Scripts(string operand, string? below, string? above) => (below, above) switch
    {
        (null, null) => operand,
        (_, null) => $"<msub>{operand}{below}</msub>",
        (null, _) => $"<msup>{operand}{above}</msup>",
        _ => $"<msubsup>{operand}{below}{above}</msubsup>",
    };

    protected override string Product(IReadOnlyList<string> factors) =>
        factors is [var only] ? only : Row([string.Join($"<mspace width='{(factors.Any(IsWord) ? "0.3" : "0.12")}em'></mspace>", factors)]);

    protected override string Fraction(IReadOnlyList<string> top, IReadOnlyList<string> bottom) =>
        $"<mfrac>{Product(top)}{Product(bottom)}</mfrac>";

    protected override string Brackets(string inside) => ((string[])["<mfrac", "<munder", "<mtable"]).Any(inside.Contains)
        ? Fenced("(", inside, ")")
        : Row(["<mo stretchy='false'>(</mo>", inside, "<mo stretchy='false'>)</mo>"]);

    protected override string Choice(string condition, string then, string otherwise) =>
        Fenced("{", Table([[then, Row([Words("if"), condition])], [otherwise, Words("otherwise")]]), "}");

    protected override string Accented(string letter, char mark) =>
        $"<mover accent='true'>{letter}<mo stretchy='false'>{SpacingAccents[mark - '\u0300']}</mo></mover>";

    protected override string Root(string operand) => $"<msqrt>{operand}</msqrt>";

    protected override string Bars(string operand) => Fenced("|", operand, "|");

    protected override string Sigma(string index) => $"<munder><mo>∑</mo>{index}</munder>";

    private static bool IsWord(string factor) =>
        XElement.Parse(factor) is var whole
            && (whole.Name == "msub" ? whole.FirstNode : whole) is XElement { Name.LocalName: "mi", Value.Length: > 1 };

    private static string Words(string text) => $"<mtext>&#160;{text}&#160;</mtext>";

    private static string Glyph(string text) => text switch
    {
        "-" => "−",
        "*" => "∗",
        "<" => "&lt;",
        ">" => "&gt;",
        "<=" => "≤",
        ">=" => "≥",
        "==" => "=",
        "!=" => "≠",
        _ => text,
    };

    private static string Table(IEnumerable<IEnumerable<string>> rows) =>
        $"<mtable>{string.Concat(rows.Select(row => $"<mtr>{string.Concat(row.Select(cell => $"<mtd>{cell}</mtd>"))}</mtr>"))}</mtable>";

    private string Fenced(string open, string inside, string close) => Row([$"<mo>{open}</mo>", inside, $"<mo>{close}</mo>"]);
}

namespace EpiDsl.Tool.Derivations;

/// <summary>LaTeX's math mode, with amsmath.</summary>
internal sealed class LatexNotation : Typesetting
{
    public static readonly LatexNotation Instance = new();

    protected override string Differential => @"\mathrm{d}";

    public override string Operator(string text) => text switch
    {
        "," => ",",
        " " => @"\,",
        "∫" => @"\int",
        "×" => @" \times ",
        "<=" => @" \le ",
        ">=" => @" \ge ",
        "==" => " = ",
        "!=" => @" \ne ",
        "&&" => @" \text{ and } ",
        "||" => @" \text{ or } ",
        _ => $" {text} ",
    };

    public override string Matrix(IEnumerable<IEnumerable<Formula>> rows) =>
        $"\\begin{{pmatrix}}\n"
        + $"{string.Join(" \\\\[2pt]\n", rows.Select(row => "    " + string.Join(" & ", row.Select(Write))))}\n  \\end{{pmatrix}}";

    protected override string Letters(string text) => text switch
    {
        [var letter] when Lettering.Macro(letter) is { } greek => $@"\{greek}",
        [var letter] when char.IsAsciiLetter(letter) => text,
        _ when text.All(c => char.IsAsciiDigit(c) || c == '.') => text,
        _ when text.All(char.IsAsciiLetterOrDigit) => $@"\mathrm{{{text}}}",
        _ => $@"\text{{{LatexText.Escape(text)}}}",
    };

    protected override string Sign(string text) =>
        text is [not '*' and var sign] && Lettering.Macro(sign) is { } macro ? $@"\{macro}" : text;

    protected override string Accented(string letter, char mark) => $@"\{Lettering.Accent(mark)}{{{letter}}}";

    protected override string Row(IEnumerable<string> parts) => parts.Aggregate("", (row, part) =>
        row is [.., var last] && part is [var first, ..] && char.IsAsciiLetter(last) && char.IsAsciiLetter(first)
            ? $"{row} {part}"
            : row + part);

    protected override string Scripts(string operand, string? below, string? above) =>
        (above is not null && operand.Contains('^') && !operand.EndsWith(')') ? $"{{{operand}}}" : operand)
        + (below is null ? "" : $"_{{{below}}}") + (above is null ? "" : $"^{{{above}}}");

    protected override string Product(IReadOnlyList<string> factors) =>
        string.Join(factors.Any(factor => factor.StartsWith(@"\mathrm", StringComparison.Ordinal)) ? @"\," : " ", factors);

    protected override string Fraction(IReadOnlyList<string> top, IReadOnlyList<string> bottom) =>
        $@"\frac{{{Product(top)}}}{{{Product(bottom)}}}";

    protected override string Brackets(string inside) =>
        ((string[])[@"\frac", @"\sum", @"\begin"]).Any(inside.Contains) ? $@"\left({inside}\right)" : $"({inside})";

    protected override string Choice(string condition, string then, string otherwise) =>
        $@"\left\{{\begin{{array}}{{ll}} {then} & \text{{if }} {condition} \\ {otherwise} & \text{{otherwise}} \end{{array}}\right\}}";

    protected override string Root(string operand) => $@"\sqrt{{{operand}}}";

    protected override string Bars(string operand) => $@"\left|{operand}\right|";

    protected override string Sigma(string index) => $@"\sum_{{{index}}} ";
}

using System.Text.RegularExpressions;
using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

/// <summary>What LaTeX and MathML share: mathematics in two dimensions.</summary>
internal abstract partial class Typesetting : Notation
{
    public override string Write(Symbol symbol)
    {
        (string stem, string subscript, string superscript) = symbol.Lettering;
        string[] below =
            [.. subscript.Length > 0 ? [Glyphs(subscript)] : (string[])[], .. symbol.Of.Select(Write), .. symbol.Groups.Select(Group)];
        string star = symbol.Qualifier switch { Qualifier.DiseaseFree => "0", Qualifier.Endemic => "*", _ => "" };
        string above = string.Join(',', ((string[])[superscript, star]).Where(part => part.Length > 0));
        string name = Scripts(Glyphs(stem), below is [] ? null : List(below), above is "" ? null : Glyphs(above));
        return symbol.Qualifier switch
        {
            Qualifier.Rate => Fraction([Row([Differential, name])], [Row([Differential, Letters("t")])]),
            Qualifier.AtEnd => Row([name, Brackets(EndTime(symbol))]),
            Qualifier.Before or Qualifier.After =>
                Row([name, Brackets(Scripts(Letters("t"), null, Sign(symbol.Qualifier == Qualifier.After ? "+" : "-")))]),
            _ => name,
        };
    }

    /// <summary>A part of a <see cref="Lettering"/>: words, letters under accents, and signs.</summary>
    public string Glyphs(string text) => Glyph().Matches(text).Select(piece => piece.Groups switch
    {
        var parts when parts["mark"].Success => Accented(Letters(parts["letter"].Value), parts["mark"].Value[0]),
        var parts when parts["sign"].Success => Sign(piece.Value),
        _ => Letters(piece.Value),
    }).ToArray() switch
    {
        [var only] => only,
        var several => Row(several),
    };

    public abstract string Matrix(IEnumerable<IEnumerable<Formula>> rows);

    /// <summary>An upright d, since a model may have a d of its own.</summary>
    protected abstract string Differential { get; }

    /// <summary>One letter in italics; a word or a number upright.</summary>
    protected abstract string Letters(string text);

    /// <summary>An operator without space around it.</summary>
    protected abstract string Sign(string text);

    protected abstract string Scripts(string operand, string? below, string? above);

    protected abstract string Accented(string letter, char mark);

    protected abstract string Root(string operand);

    protected abstract string Bars(string operand);

    protected abstract string Sigma(string index);

    protected override string Number(double value) => Digits(value).Split('e') switch
    {
        ["1", var exponent] => PowerOfTen(exponent),
        [var digits, var exponent] => Row([Letters(digits), Operator("×"), PowerOfTen(exponent)]),
        var plain => Letters(plain[0]),
    };

    protected override string Minus(string operand) => Row([Sign("-"), operand]);

    /// <summary>A number as the base goes into brackets, or 3 times 2^x would read as 32^x. So does a symbol with a superscript.</summary>
    protected override bool IsPlainBase(Formula operand) => operand.Number is null && base.IsPlainBase(operand)
        && operand.Atom is not (Symbol { Lettering.Superscript: not "" }
            or Symbol { Qualifier: Qualifier.DiseaseFree or Qualifier.Endemic });

    protected override string Power(string operand, Formula exponent) => Scripts(operand, null, exponent.Terms switch
    {
        [{ Factors: [], Coefficient: { Top: > 0, Bottom: > 1 } ratio }] => Row([Number(ratio.Top), Sign("/"), Number(ratio.Bottom)]),
        _ => Write(exponent),
    });

    protected override string Call(string function, IReadOnlyList<string> arguments) => function switch
    {
        "sqrt" => Root(arguments[0]),
        "abs" => Bars(arguments[0]),
        "log10" => Row([Scripts(Letters("log"), Letters("10"), null), Brackets(arguments[0])]),
        _ => Row([Letters(function == "log" ? "ln" : function), Brackets(List(arguments))]),
    };

    protected override string Summation(string index, Formula body) => Row([Sigma(index), Scope(body)]);

    protected override string Integral(Formula body) =>
        Row([Scripts(Operator("∫"), Number(0), EndTime(body)), Scope(body), Operator(" "), Differential, Letters("t")]);

    protected override string Alone(Factor factor) => factor is { Exponent: 1, Atom.Bracketed: { } sum } ? Write(sum) : Write(factor);

    protected override bool StandsBeside(Atom atom) => atom is Operation operation
        && (operation.Op is Op.Sum or Op.Select
            || operation.Operands.Any(operand => operand.Atoms.Any(StandsBeside) || operand.Terms.Any(HasFraction)));

    private static bool HasFraction(Term term) => term.Factors.Any(factor => factor.Exponent < 0);

    [GeneratedRegex(@"(?<letter>\p{L})(?<mark>[\u0300-\u030A])\p{Mn}*|(?<sign>[-+*⋆′∞,])|([^-+*⋆′∞,](?![\u0300-\u030A]))+")]
    private static partial Regex Glyph();

    private string EndTime(Formula within) =>
        within.Symbols.Select(symbol => symbol.End).OfType<Symbol>().FirstOrDefault() is { } end ? Write(end) : Letters("T");

    private string Scope(Formula body) => body.Terms is [{ IsNegative: false }] ? Write(body) : Brackets(Write(body));

    private string PowerOfTen(string exponent) =>
        Scripts(Letters("10"), null, exponent[0] == '-' ? Minus(Letters(exponent[1..])) : Letters(exponent));

    private string List(IEnumerable<string> items) => Row(items.SelectMany(item => (string[])[Operator(","), item]).Skip(1));

    private string Group(GroupName group) => group.Offset == 0
        ? Letters(group.Text)
        : Row([Letters(group.Text), Sign(group.Offset > 0 ? "+" : "-"), Number(Math.Abs(group.Offset))]);
}

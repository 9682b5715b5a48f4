namespace EpiDsl.Tool.Derivations;

/// <summary>The model language itself, so that a printed formula can be pasted into a declaration.</summary>
internal sealed class TextNotation : Notation
{
    public static readonly TextNotation Instance = new();

    public override string Write(Symbol symbol)
    {
        IEnumerable<string> groups =
            symbol.Groups.Select(group => group.Offset == 0 ? group.Text : Invariant($"{group.Text}{group.Offset:+0;-0}"));
        string name = symbol.Of switch
        {
            [] => symbol.Groups is [] ? symbol.Name : $"{symbol.Name}[{string.Join(", ", groups)}]",
            [var owner] => $"{symbol.Name}_{Write(owner)}",
            var place => $"{symbol.Name}({string.Join(", ", place.Select(Write))})",
        };
        return name + symbol.Qualifier switch
        {
            Qualifier.Rate => "'",
            Qualifier.AtEnd => $"({symbol.End?.Name ?? "T"})",
            Qualifier.Before => "(t-)",
            Qualifier.After => "(t+)",
            _ => "",
        };
    }

    public override string Operator(string text) => $" {text} ";

    protected override string Number(double value) => Digits(value);

    protected override string Minus(string operand) => "-" + operand;

    protected override string Product(IReadOnlyList<string> factors) => string.Join('*', factors);

    protected override string Fraction(IReadOnlyList<string> top, IReadOnlyList<string> bottom) =>
        $"{Product(top)}/{(bottom is [var only] ? only : Brackets(Product(bottom)))}";

    protected override string Power(string operand, Formula exponent) =>
        $"{operand}^{(IsPlainBase(exponent) ? Write(exponent) : Brackets(Write(exponent)))}";

    protected override string Brackets(string inside) => $"({inside})";

    protected override string Call(string function, IReadOnlyList<string> arguments) => $"{function}({string.Join(", ", arguments)})";

    protected override string Choice(string condition, string then, string otherwise) => Call("if", [condition, then, otherwise]);

    protected override string Summation(string index, Formula body) => Call("sum", [index, Write(body)]);

    protected override string Integral(Formula body) => Call(Operation.Integral.Name, [Write(body)]);

    protected override bool StandsBeside(Atom atom) => false;
}

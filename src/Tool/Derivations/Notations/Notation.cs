using System.Globalization;
using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

/// <summary>Decides the order of factors, and where brackets and fractions go. Its subclasses spell the result.</summary>
internal abstract class Notation
{
    public static string Spelling(Op relation) => relation switch
    {
        Op.And => "&&",
        Op.Or => "||",
        Op.Less => "<",
        Op.LessOrEqual => "<=",
        Op.Greater => ">",
        Op.GreaterOrEqual => ">=",
        _ => "==",
    };

    public string Write(Formula formula) => Row(Pieces(formula));

    /// <summary>The terms, each with its sign. A line may break between them.</summary>
    public IEnumerable<string> Pieces(Formula formula) => formula.IsZero
        ? [Number(0)]
        : formula.Terms.Select((term, i) => Signed(term.IsNegative ? "-" : "+", i == 0, Unsigned(term.IsNegative ? -term : term)));

    public abstract string Write(Symbol symbol);

    /// <summary>An operator of the language, such as <c>&lt;=</c>, with the space around it.</summary>
    public abstract string Operator(string text);

    protected static string Digits(double value) =>
        value.ToString("R", CultureInfo.InvariantCulture) is var text && text.Split('E') is [var a, var b]
            ? Invariant($"{a}e{int.Parse(b, CultureInfo.InvariantCulture)}")
            : text;

    protected virtual string Row(IEnumerable<string> parts) => string.Concat(parts);

    protected abstract string Number(double value);

    protected abstract string Minus(string operand);

    protected abstract string Product(IReadOnlyList<string> factors);

    protected abstract string Fraction(IReadOnlyList<string> top, IReadOnlyList<string> bottom);

    protected abstract string Power(string operand, Formula exponent);

    protected abstract string Brackets(string inside);

    protected abstract string Call(string function, IReadOnlyList<string> arguments);

    protected abstract string Choice(string condition, string then, string otherwise);

    protected abstract string Summation(string index, Formula body);

    protected abstract string Integral(Formula body);

    /// <summary>Whether a factor stands beside a fraction and not above its line.</summary>
    protected abstract bool StandsBeside(Atom atom);

    /// <summary>Whether a power needs no brackets around it.</summary>
    protected virtual bool IsPlainBase(Formula operand) =>
        operand.Atom is Symbol || operand.Terms is [{ Factors: [], Coefficient: { Top: > 0, Bottom: 1 } }];

    /// <summary>A factor that is all there is above or below the line of a fraction.</summary>
    protected virtual string Alone(Factor factor) => Write(factor);

    protected string Write(Factor factor) => factor switch
    {
        { Exponent: 1 } => Write(factor.Atom),
        _ => Power(Base(factor.Atom), factor.Exponent),
    };

    /// <summary>Constants, controls, compartments, costates; and in each kind, names before brackets.</summary>
    private static int Rank(Factor factor) => (factor.Atom, factor.Atom.Dependence) switch
    {
        (Operation { Op: Op.Sum or Op.Select }, _) => 8,
        (Symbol { Leaf.Role: Role.StateChange }, _) => 7,
        (Symbol, >= Dependence.Multiplier) => 5,
        (_, >= Dependence.Multiplier) => 7,
        (var atom, var dependence) when dependence.HasFlag(Dependence.State) => atom is Symbol ? 4 : 6,
        (var atom, var dependence) => (dependence > Dependence.Setting ? 2 : 0) + (atom is Symbol ? 0 : 1),
    };

    private string Signed(string sign, bool isFirst, string term) =>
        !isFirst ? Operator(sign) + term : sign == "-" ? Minus(term) : term;

    private string Unsigned(Term term)
    {
        Factor[] factors = [.. term.Factors.OrderBy(Rank)];
        Factor[] bottom = [.. factors.Where(factor => factor.Exponent < 0).Select(factor => factor with { Exponent = -factor.Exponent })];
        Factor[] top = [.. factors.Where(factor => factor.Exponent > 0)];
        if (bottom is [] && term.Coefficient.Bottom == 1)
        {
            return Product(Side(term.Coefficient.Top, top, Write));
        }

        Factor[] beside = Array.FindAll(top, factor => StandsBeside(factor.Atom));
        string fraction = Fraction(Line(term.Coefficient.Top, [.. top.Except(beside)]), Line(term.Coefficient.Bottom, bottom));
        return Product([fraction, .. beside.Select(Write)]);

        string[] Line(double number, Factor[] line) => Side(number, line, number == 1 && line.Length == 1 ? Alone : Write);

        string[] Side(double number, Factor[] side, Func<Factor, string> write) =>
            number == 1 && side is not [] ? [.. side.Select(write)] : [Number(number), .. side.Select(write)];
    }

    private string Base(Formula operand) => IsPlainBase(operand) ? Write(operand) : Brackets(Write(operand));

    private string Write(Atom atom) => atom switch
    {
        Operation { Operands: var operands } operation => operation.Op switch
        {
            Op.Add => Brackets(Write(operands[0])),
            Op.Power => Power(Base(operands[0]), operands[1]),
            Op.Select => Choice(Write(operands[0]), Write(operands[1]), Write(operands[2])),
            Op.Sum => Summation(Write(operands[0]), operands[1]),
            Op.Call when operation.Function == Operation.Integral => Integral(operands[0]),
            Op.Call or Op.Abs or Op.Min or Op.Max =>
                Call(operation.Function?.Name ?? operation.Op.ToString().ToLowerInvariant(), [.. operands.Select(Write)]),
            Op.Not => Relation("!=", ((Operation)operands[0].Atom!).Operands),
            _ => Relation(Spelling(operation.Op), operands),
        },
        _ => Write((Symbol)atom),
    };

    private string Relation(string text, Formula[] sides) => Row([Operand(sides[0], text), Operator(text), Operand(sides[1], text)]);

    private string Operand(Formula side, string relation) =>
        relation == "&&" && side.Atom is Operation { Op: Op.Or } ? Brackets(Write(side)) : Write(side);
}

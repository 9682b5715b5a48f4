using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

/// <summary>
/// An expression for people: a sum of unlike terms, in the order in which they came. Products are never multiplied out. Unlike
/// the generator's graph it cancels quotients, so it says nothing about 0/0.
/// </summary>
internal sealed class Formula
{
    public static readonly Formula Zero = new([]);
    public static readonly Formula One = Term.One;

    private const int LargestSize = 4000;

    private Formula(Term[] terms)
    {
        (Terms, Size) = (terms, terms.Sum(term => term.Size));
        Dependence = Atoms.Aggregate(Dependence.None, (all, atom) => all | atom.Dependence);
        TooLongException.ThrowIf(Size > LargestSize);
    }

    public Term[] Terms { get; }

    /// <summary>How many names and numbers it takes to write.</summary>
    public int Size { get; }

    public Dependence Dependence { get; }

    public string Key => field ??=
        string.Join('+', Terms.Select(term => Invariant($"{term.Coefficient.Value:G13}*{term.Key}")).Order(StringComparer.Ordinal));

    public bool IsZero => Terms is [];

    public double? Number => Terms switch { [] => 0, [{ Factors: [] } only] => only.Coefficient.Value, _ => null };

    /// <summary>The atom, if it is no more than one.</summary>
    public Atom? Atom => Terms is [{ Coefficient.Value: 1, Factors: [{ Exponent: 1 } only] }] ? only.Atom : null;

    /// <summary>The atoms of its own terms, not those inside them.</summary>
    public IEnumerable<Atom> Atoms => Terms.SelectMany(term => term.Factors).Select(factor => factor.Atom);

    public IEnumerable<Symbol> Symbols => Atoms.SelectMany(atom => atom.Symbols);

    /// <summary>As one term: a sum goes into brackets, which start with a plus.</summary>
    public Term AsTerm => Terms switch
    {
        [] => new(new(0)),
        [var only] => only,
        _ when Array.Find(Terms, term => !term.IsNegative) is { } first =>
            Term.Of([new(new Operation(Op.Add, [new([first, .. Terms.Where(term => term != first)])]))]),
        _ => -(-this).AsTerm,
    };

    public static implicit operator Formula(Term term) => Sum([term]);

    public static implicit operator Formula(Atom atom) => Term.Of([new(atom)]);

    public static implicit operator Formula(double number) => new Term(Coefficient.Of(number));

    public static Formula operator -(Formula a) => new([.. a.Terms.Select(term => -term)]);

    public static Formula operator +(Formula a, Formula b) => Sum([.. a.Terms, .. b.Terms]);

    public static Formula operator -(Formula a, Formula b) => a + (-b);

    public static Formula operator *(Formula a, Formula b) => a.Number == 1 ? b : b.Number == 1 ? a : a.AsTerm * b.AsTerm;

    public static Formula operator /(Formula a, Formula b) => b.Number == 1 ? a : a.AsTerm / b.AsTerm;

    public static Formula Sum(IEnumerable<Formula> formulas) => Sum(formulas.SelectMany(formula => formula.Terms));

    public static Formula Sum(IEnumerable<Term> terms) => new(
    [
        .. terms.SelectMany(Unbracketed)
            .GroupBy(term => term.Key, (_, like) => like.Aggregate((a, b) => new(a.Coefficient + b.Coefficient, a.Factors)))
            .Where(term => term.Coefficient.Top != 0),
    ]);

    public Formula Power(int exponent) => exponent == 1 ? this : AsTerm.Power(exponent);

    public bool Holds(Symbol symbol) => Symbols.Any(other => other.Key == symbol.Key);

    /// <summary>Builds it again from other atoms.</summary>
    public Formula With(Func<Atom, Formula> atom) => Sum(Terms.Select(term => (Formula)term.Factors.Aggregate(
        new Term(term.Coefficient), (product, factor) => product * atom(factor.Atom).AsTerm.Power(factor.Exponent))));

    /// <summary>Replaces the symbols for which there is a formula.</summary>
    public Formula Substitute(Func<Symbol, Formula?> symbol) =>
        With(atom => atom is Operation operation ? operation.With(operand => operand.Substitute(symbol)) : symbol((Symbol)atom) ?? atom);

    public double Evaluate(Func<Symbol, double> value) => Terms.Sum(term => term.Factors.Aggregate(
        term.Coefficient.Value,
        (product, factor) =>
            product * Math.Pow(factor.Atom is Operation inner ? inner.Evaluate(value) : value((Symbol)factor.Atom), factor.Exponent)));

    public override string ToString() => TextNotation.Instance.Write(this);

    private static Term[] Unbracketed(Term term) =>
        term is { Coefficient.Value: 1 or -1, Factors: [{ Exponent: 1, Atom.Bracketed: { } sum }] }
            ? (term.IsNegative ? -sum : sum).Terms
            : [term];
}

using System.Numerics;

namespace EpiDsl.Tool.Derivations;

/// <summary>Turns a normal form back into what a person writes: with sums of rates abbreviated, and R0 brought out.</summary>
/// <param name="ring">The variables.</param>
/// <param name="usualSign">Tells which way round to write a bracket; 0 if either will do.</param>
internal sealed class ShortForms(Ring ring, Func<Polynomial, int> usualSign)
{
    /// <summary>Longer polynomials are drawn together by their commonest variable, without trying each.</summary>
    private const int MostTermsTried = 16;

    private const int MostTermsWritten = 400;

    /// <summary>Writing k − d for p hides a sign, and must shorten a formula to this share of its length.</summary>
    private const double WorthAMinus = 0.7;

    private readonly Dictionary<Polynomial, Formula> written = [];
    private readonly Dictionary<(Polynomial, bool), Polynomial> abbreviated = [];

    /// <summary>Each name with the sum that it stands for.</summary>
    public List<(char Name, Polynomial Sum)> Abbreviations { get; } = [];

    /// <summary>Each parameter that a reproduction number can take the place of, in terms of that number.</summary>
    public List<(char Parameter, Ratio Value)> Replacements { get; } = [];

    /// <summary>Where the sign hangs on a difference, a form with R0 may be a little longer: k (1 − R0), and not k − β.</summary>
    public Formula Of(Ratio ratio)
    {
        Formula? plain = ring.Attempt(() => Plain(ratio));
        Formula? replaced = Replacements.Where(each => ratio.Holds(each.Parameter))
            .Select(each => ring.Attempt(() => Plain(ratio.With(each.Parameter, each.Value))))
            .OfType<Formula>()
            .MinBy(Length);
        int allowance = ratio.Factors.Any(factor => factor.Base.CommonSign == 0) ? 1 : 0;
        return (plain is null || (replaced is not null && Length(replaced) <= Length(plain) + allowance) ? replaced : plain)
            ?? throw new TooLongException();
    }

    /// <summary>In the parameters and the abbreviations alone.</summary>
    public Formula Plain(Ratio ratio) => Product(ratio, factor =>
    {
        Formula plain = Written(Abbreviated(factor, addsMinuses: false), tryEach: true);
        Formula bold = Written(Abbreviated(factor, addsMinuses: true), tryEach: true);
        return Length(bold) < WorthAMinus * Length(plain) ? bold : plain;
    });

    /// <summary>Its names and numbers. The 1 over a fraction counts, and a difference counts double.</summary>
    public static int Length(Formula formula) => formula.Terms.Sum(term =>
        term.Size + (term.Factors is not [] && term.Factors.All(factor => factor.Exponent < 0) ? 1 : 0)
        + term.Factors.Sum(factor => factor.Atom.Bracketed is { } sum ? Length(sum) - sum.Size : 0))
        + (formula.Terms.Any(term => term.IsNegative) && formula.Terms.Any(term => !term.IsNegative) ? 2 : 0);

    /// <summary>Gives a whole factor a name, or minus a name.</summary>
    public void Rename(Polynomial factor, Polynomial name, int sign) =>
        abbreviated[(factor, false)] = abbreviated[(factor, true)] = sign > 0 ? name : -name;

    public Formula InFull(Polynomial sum) => Written(sum, tryEach: false);

    private static Term Number(BigInteger top, BigInteger bottom) => new(Coefficient.Of((double)top) / Coefficient.Of((double)bottom));

    private static int Minuses(Polynomial polynomial) =>
        polynomial.Terms.Values.CountBy(value => value.Sign).Select(sign => sign.Value).ToArray()
        is [var one, var other] ? Math.Min(one, other) : 0;

    /// <summary>Brackets are turned so that they are positive, and one of unknown sign takes up a minus.</summary>
    private Formula Product(Ratio ratio, Func<Polynomial, Formula> write)
    {
        int[] known = [.. ratio.Factors.Select(factor => factor.Base.CommonSign != 0 ? 1 : usualSign(factor.Base))];
        bool isNegative =
            ratio.Factors.Where((factor, i) => known[i] < 0 && factor.Exponent % 2 != 0).Count() % 2 == 1 ^ ratio.Top.Sign < 0;
        Term product = Number(BigInteger.Abs(ratio.Top), ratio.Bottom);
        foreach ((int i, (Polynomial factor, int exponent)) in ratio.Factors.Index().OrderBy(each => each.Item.Exponent < 0))
        {
            bool takesMinus = isNegative && exponent == 1 && factor.CommonSign == 0 && (known[i] == 0 || factor.Count > 2);
            isNegative &= !takesMinus;
            product *= (takesMinus ^ known[i] < 0 ? -write(factor) : write(factor)).AsTerm.Power(exponent);
        }

        return WithShare(isNegative ? -product : product);
    }

    /// <summary>(R0 − 1)/R0 is 1 − 1/R0.</summary>
    private static Formula WithShare(Term term) => term.Factors
        .Select(factor =>
            factor is { Exponent: 1, Atom.Bracketed.Terms: [{ Factors: [var x], Coefficient.Value: 1 } first, { Factors: [] } one] }
            && one.Coefficient.Value == -1 && term.ExponentOf(x.Atom) == -x.Exponent
                ? term / Term.Of([factor]) * first * (1 - (Formula)first.Power(-1)).AsTerm
                : null)
        .FirstOrDefault(shorter => shorter is not null) ?? term;

    /// <summary>Puts k − d for p, where k = p + d, as long as that leaves fewer terms.</summary>
    private Polynomial Abbreviated(Polynomial polynomial, bool addsMinuses)
    {
        if (polynomial.Count == 1 || abbreviated.ContainsKey((polynomial, addsMinuses)))
        {
            return abbreviated.GetValueOrDefault((polynomial, addsMinuses), polynomial);
        }

        TooLongException.ThrowIf(polynomial.Count > MostTermsWritten);
        Polynomial? shorter = (
            from each in Abbreviations
            where each.Sum.Variables.All(polynomial.Holds)
            from x in each.Sum.Variables
            let parts = each.Sum.In(x)
            where parts is [_, { Variables: "" } weight] && weight.Terms[""].IsOne
            let changed = polynomial.With(x, ring.Monomial(each.Name.ToString()) + (-parts[0]), parts[1])
            where changed.Count < polynomial.Count && (addsMinuses || Minuses(changed) <= Minuses(polynomial))
            select changed).MinBy(changed => changed.Count);
        return abbreviated[(polynomial, addsMinuses)] = shorter is null ? polynomial : Abbreviated(shorter, addsMinuses);
    }

    /// <summary>An abbreviation that suits the whole may not suit a part: k − p + v is d + v.</summary>
    private Polynomial Afresh(Polynomial part)
    {
        Polynomial full = Abbreviations.Where(each => part.Holds(each.Name) && part.Leading.Length == 1)
            .Aggregate(part, (sum, each) => sum.With(each.Name, each.Sum, ring.Monomial("")));
        return part.CommonSign == 0 && Abbreviated(full, addsMinuses: false) is var again && again.Count < part.Count ? again : part;
    }

    /// <summary>By the powers of one variable, with each coefficient factored.</summary>
    private Formula Written(Polynomial polynomial, bool tryEach)
    {
        if (written.TryGetValue(polynomial, out Formula? known))
        {
            return known;
        }

        char[] repeated =
        [
            .. polynomial.Variables.Select(x => (x, Uses: polynomial.Terms.Keys.Count(monomial => monomial.Contains(x))))
                .Where(each => each.Uses > 1).OrderByDescending(each => each.Uses).Select(each => each.x),
        ];
        Formula flat = Formula.Sum(polynomial.Terms.OrderBy(term => term.Value.Sign < 0).ThenBy(term => term.Key, StringComparer.Ordinal)
            .Take(repeated is [] || polynomial.Count <= MostTermsTried ? int.MaxValue : 0)
            .Select(term => term.Key.Aggregate(Number(term.Value, 1), (product, x) => product * Term.Of([new(ring[x])]))));
        return written[polynomial] = repeated.Take(tryEach && polynomial.Count <= MostTermsTried ? int.MaxValue : 1)
            .Select(x => Formula.Sum(polynomial.In(x).Select((coefficient, k) => coefficient.Count == 0 ? Formula.Zero
                : Product(ring.Factored(coefficient) * ring.Of(x).Power(k), inner => Written(Afresh(inner), tryEach: false))).Reverse()))
            .Prepend(flat)
            .Where(formula => !formula.IsZero)
            .Select(formula => Formula.Sum(formula.Terms.OrderBy(term => term.IsNegative)))
            .MinBy(formula => (Length(formula), formula.Size)) ?? Formula.Zero;
    }
}

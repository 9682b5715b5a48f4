using System.Globalization;
using System.Numerics;
using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

/// <summary>Brings formulas to their normal form. Whatever is not a sum, a product or a whole power is one variable in it.</summary>
internal sealed class Ring(CancellationToken cancellation)
{
    /// <summary>The terms that one question may handle. Unlike a clock, this gives the same answer each time.</summary>
    private const int Budget = 250_000;

    /// <summary>The same for all questions together.</summary>
    private const int TotalBudget = 2_500_000;

    private readonly List<Atom> atoms = [];
    private readonly Dictionary<string, char> variables = [];
    private readonly Dictionary<Polynomial, Ratio> factored = [];
    private long work, limit = Budget;

    public Atom this[char x] => atoms[x - 1];

    public Ratio Zero => Number(0);

    public Ratio One => Number(1);

    /// <summary>The answer to one question; null if it goes over its budget.</summary>
    public T? Attempt<T>(Func<T?> question)
        where T : class
    {
        long outer = limit - work;
        limit = Math.Min(work + Budget, TotalBudget);
        try
        {
            return question();
        }
        catch (TooLongException)
        {
            return null;
        }
        finally
        {
            limit = Math.Min(work + outer, TotalBudget);
        }
    }

    public void Spend(int amount)
    {
        cancellation.ThrowIfCancellationRequested();
        TooLongException.ThrowIf((work += amount) > limit);
    }

    public char Variable(Atom atom)
    {
        if (variables.TryAdd(atom.Key, (char)(atoms.Count + 1)))
        {
            atoms.Add(atom);
        }

        return variables[atom.Key];
    }

    public double Evaluate(char x, Func<Symbol, double> value) => this[x] is Operation call ? call.Evaluate(value) : value((Symbol)this[x]);

    public Polynomial Monomial(string monomial) => new(this, [(monomial, 1)]);

    public Ratio Number(int number) => new(this, number, 1, []);

    public Ratio Of(char x) => new(this, 1, 1, [(Monomial(x.ToString()), 1)]);

    public Ratio Of(Formula formula) => Sum(formula.Terms.Select(term => term.Factors.Aggregate(
        Exact(term.Coefficient.Top) / Exact(term.Coefficient.Bottom),
        (product, factor) => product * (factor.Atom.Bracketed is { } sum ? Of(sum) : Of(Variable(factor.Atom))).Power(factor.Exponent))));

    /// <summary>What the terms share stays outside, and only the rest is multiplied out.</summary>
    public Ratio Sum(IEnumerable<Ratio> summands)
    {
        Ratio[] terms = [.. summands.Where(term => !term.IsZero)];
        if (terms.Length < 2)
        {
            return terms is [var only] ? only : Zero;
        }

        Polynomial[] bases = [.. terms.SelectMany(term => term.Factors, (_, factor) => factor.Base).Distinct()];
        var shared = new Ratio(
            this,
            1,
            terms.Aggregate(BigInteger.One, (common, term) => common * term.Bottom / BigInteger.GreatestCommonDivisor(common, term.Bottom)),
            bases.Select(factor => (factor, terms.Min(term => term.ExponentOf(factor)))));
        var sum = new Polynomial(this, terms.SelectMany(term => (term / shared).Numerator.Terms, (_, each) => (each.Key, each.Value)));
        return shared * Factored(sum, bases);
    }

    /// <summary>
    /// A factor that lacks some variable divides each coefficient of that variable, and a repeated one divides the derivative. Any other
    /// is found only among the <paramref name="likely"/>.
    /// </summary>
    public Ratio Factored(Polynomial polynomial, params Polynomial[] likely)
    {
        if (polynomial.Count == 0)
        {
            return Zero;
        }

        BigInteger number =
            polynomial.Terms.Values.Aggregate(BigInteger.Zero, BigInteger.GreatestCommonDivisor)
                * polynomial.Terms[polynomial.Leading].Sign;
        string shared = polynomial.Terms.Keys.Aggregate((common, monomial) => common is "" ? common
            : new([.. common.Where((x, i) => i - common.IndexOf(x) < monomial.AsSpan().Count(x))]));
        var outside = new Ratio(this, number, 1, shared.Select(x => (Monomial(x.ToString()), 1)));
        if (polynomial.Count == 1)
        {
            return outside;
        }

        Polynomial rest = number.IsOne && shared is ""
            ? polynomial
            : polynomial.Map((monomial, coefficient) => (Polynomial.Without(monomial, shared)!, coefficient / number));
        return outside * (Split(rest, likely) ?? (factored.TryGetValue(rest, out Ratio? known)
            ? known
            : factored[rest] = Split(rest, Candidates(rest)) ?? new(this, 1, 1, [(rest, 1)])));
    }

    /// <summary>With the chain rule through roots, powers and exponentials. Other calls count as constants.</summary>
    public Ratio Derivative(Polynomial polynomial, char x) => Sum(polynomial.Variables
        .Select(inner => (inner, Slope: inner == x ? One : Slope(inner, x)))
        .Where(each => !each.Slope.IsZero)
        .Select(each => Factored(polynomial.Derivative(each.inner)) * each.Slope));

    private Ratio Slope(char call, char x) => this[call] switch
    {
        Operation { Operands: [var inner] } root when root.Function == Function.Sqrt => Of(inner).Derivative(x) / (Number(2) * Of(call)),
        Operation { Operands: [var inner] } power when power.Function == Function.Exp => Of(inner).Derivative(x) * Of(call),
        Operation { Op: Op.Power, Operands: [var inner, var exponent] } => Of(exponent) * Of(call) * Sum(Of(inner).RelativeSlopes(x)),
        _ => Zero,
    };

    private Ratio? Split(Polynomial polynomial, IEnumerable<Polynomial> candidates) => candidates
        .Where(candidate => candidate.Count > 1 && candidate.Leading.Length < polynomial.Leading.Length)
        .Select(candidate => polynomial.Over(candidate) is { } quotient ? Factored(candidate) * Factored(quotient, candidate) : null)
        .FirstOrDefault(product => product is not null);

    private IEnumerable<Polynomial> Candidates(Polynomial polynomial)
    {
        foreach (char x in polynomial.Leading.Length > 1 ? polynomial.Variables.OrderBy(polynomial.Degree).ToArray() : [])
        {
            Polynomial[] coefficients = polynomial.In(x);
            foreach ((Polynomial factor, _) in Factored(coefficients.Where(each => each.Count > 0).MinBy(each => each.Count)!).Factors)
            {
                yield return factor;
            }

            // Of two factors of what is linear in a variable, one lacks that variable.
            if (coefficients.Length == 2)
            {
                yield break;
            }
        }

        foreach ((Polynomial factor, _) in polynomial.Leading.Length > 1
            ? Factored(polynomial.Derivative(polynomial.Leading[0])).Factors
            : [])
        {
            yield return factor;
        }
    }

    /// <summary>The decimal that a number is printed as.</summary>
    private Ratio Exact(double number)
    {
        TooLongException.ThrowIf(!double.IsFinite(number));
        string[] parts = number.ToString("E14", CultureInfo.InvariantCulture).Split('E');
        int exponent = int.Parse(parts[1], CultureInfo.InvariantCulture) - 14;
        return new(
            this,
            BigInteger.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture) * BigInteger.Pow(10, Math.Max(exponent, 0)),
            BigInteger.Pow(10, Math.Max(-exponent, 0)),
            []);
    }
}

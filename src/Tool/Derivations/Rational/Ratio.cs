using System.Numerics;

namespace EpiDsl.Tool.Derivations;

/// <summary>
/// The exact normal form of a <see cref="Formula"/>: a fraction times powers of polynomials, each factored as far as the
/// <see cref="Ring"/> can. What is 0 is always seen to be.
/// </summary>
internal sealed class Ratio
{
    public Ratio(Ring ring, BigInteger top, BigInteger bottom, IEnumerable<(Polynomial Base, int Exponent)> factors)
    {
        // A formula with a division by 0 in it is given up like one that is too long.
        TooLongException.ThrowIf(bottom.IsZero);
        BigInteger divisor = BigInteger.GreatestCommonDivisor(top, bottom) * bottom.Sign;
        (Ring, Top, Bottom) = (ring, top / divisor, bottom / divisor);
        List<(Polynomial Base, int Exponent)> merged = [];
        foreach ((Polynomial factor, int exponent) in top.IsZero ? [] : factors)
        {
            if (merged.FindIndex(known => known.Base.Equals(factor)) is >= 0 and var at)
            {
                merged[at] = (factor, merged[at].Exponent + exponent);
            }
            else
            {
                merged.Add((factor, exponent));
            }
        }

        Factors = [.. merged.Where(factor => factor.Exponent != 0)];
    }

    public Ring Ring { get; }

    public BigInteger Top { get; }

    public BigInteger Bottom { get; }

    public (Polynomial Base, int Exponent)[] Factors { get; }

    public bool IsZero => Top.IsZero;

    public IEnumerable<char> Variables => Factors.SelectMany(factor => factor.Base.Variables).Distinct();

    public Polynomial Numerator => Factors.SelectMany(factor => Enumerable.Repeat(factor.Base, Math.Max(factor.Exponent, 0)))
        .Aggregate(new Polynomial(Ring, [("", Top)]), (product, factor) => product * factor);

    public Polynomial Denominator => IsZero ? Ring.Monomial("") : Top.Sign < 0 ? -Power(-1).Numerator : Power(-1).Numerator;

    public static Ratio operator -(Ratio a) => new(a.Ring, -a.Top, a.Bottom, a.Factors);

    public static Ratio operator *(Ratio a, Ratio b) => new(a.Ring, a.Top * b.Top, a.Bottom * b.Bottom, a.Factors.Concat(b.Factors));

    public static Ratio operator /(Ratio a, Ratio b) => a * b.Power(-1);

    public static Ratio operator +(Ratio a, Ratio b) => a.Ring.Sum([a, b]);

    public static Ratio operator -(Ratio a, Ratio b) => a + (-b);

    public Ratio Power(int exponent) => new(
        Ring,
        BigInteger.Pow(exponent < 0 ? Bottom : Top, Math.Abs(exponent)),
        BigInteger.Pow(exponent < 0 ? Top : Bottom, Math.Abs(exponent)),
        Factors.Select(factor => (factor.Base, factor.Exponent * exponent)));

    public bool Holds(char x) => Array.Exists(Factors, factor => factor.Base.Holds(x));

    public int ExponentOf(Polynomial factor) => Array.Find(Factors, known => known.Base.Equals(factor)).Exponent;

    /// <summary>The product of some of its factors, without its number.</summary>
    public Ratio Part(Func<Polynomial, int, bool> keep) => new(Ring, 1, 1, Factors.Where(factor => keep(factor.Base, factor.Exponent)));

    public Ratio With(char x, Ratio value)
    {
        if (!Holds(x))
        {
            return this;
        }

        Ratio result = this / Part((factor, _) => factor.Holds(x));
        foreach ((Polynomial factor, int exponent) in Factors.Where(factor => factor.Base.Holds(x)))
        {
            Ratio sum = Ring.Sum(factor.In(x).Select((coefficient, k) => Ring.Factored(coefficient) * value.Power(k)));
            result *= sum.Power(exponent);
        }

        return result;
    }

    public Ratio With(IEnumerable<KeyValuePair<char, Ratio>> values) => values.Aggregate(this, (ratio, x) => ratio.With(x.Key, x.Value));

    /// <summary>The coefficients of the powers of a variable, lowest first. It must not stand in the denominator.</summary>
    public Ratio[] In(char x)
    {
        Ratio varying = Part((factor, _) => factor.Holds(x));
        return Array.ConvertAll(varying.Numerator.In(x), coefficient => Ring.Factored(coefficient) * this / varying);
    }

    /// <summary>The value of a variable at which it is 0; null unless its numerator is linear in that.</summary>
    public Ratio? Root(char x) =>
        Part((factor, exponent) => exponent > 0 && factor.Holds(x)).In(x) is [var rest, var slope] ? -rest / slope : null;

    /// <summary>The derivative of its logarithm, as one term for each factor.</summary>
    public IEnumerable<Ratio> RelativeSlopes(char x) => Factors
        .Select(factor => Ring.Number(factor.Exponent) * Ring.Derivative(factor.Base, x) / new Ratio(Ring, 1, 1, [(factor.Base, 1)]))
        .Where(slope => !slope.IsZero);

    public Ratio Derivative(char x) => this * Ring.Sum(RelativeSlopes(x));

    public double Evaluate(Func<Symbol, double> value) => Factors.Aggregate((double)Top / (double)Bottom, (product, factor) => product
        * Math.Pow(
            factor.Base.Terms.Sum(term => term.Key.Aggregate((double)term.Value, (part, x) => part * Ring.Evaluate(x, value))),
            factor.Exponent));
}

using System.Numerics;

namespace EpiDsl.Tool.Derivations;

/// <summary>
/// A formula multiplied out, with exact whole coefficients. A variable is a character that the <see cref="Ring"/> gave to an atom, and a
/// monomial is the sorted string of its variables.
/// </summary>
internal sealed class Polynomial : IEquatable<Polynomial>
{
    /// <summary>Graded lexicographic order, greatest first.</summary>
    private static readonly Comparer<string> Order =
        Comparer<string>.Create((a, b) => a.Length != b.Length ? b.Length - a.Length : string.CompareOrdinal(a, b));

    private readonly int hash;
    private BigInteger? probe;

    public Polynomial(Ring ring, IEnumerable<(string Monomial, BigInteger Coefficient)> terms)
    {
        Ring = ring;
        foreach ((string monomial, BigInteger coefficient) in terms)
        {
            ring.Spend(1);
            Accumulate(Terms, monomial, coefficient);
        }

        foreach ((string monomial, BigInteger coefficient) in Terms)
        {
            hash += HashCode.Combine(monomial, coefficient);
        }
    }

    public Ring Ring { get; }

    public Dictionary<string, BigInteger> Terms { get; } = [];

    public int Count => Terms.Count;

    /// <summary>Ascending, each once.</summary>
    public string Variables => field ??= new([.. new SortedSet<char>(string.Concat(Terms.Keys))]);

    public string Leading => field ??= Terms.Keys.Min(Order)!;

    /// <summary>1 or −1 if all coefficients have that sign, and else 0.</summary>
    public int CommonSign => Count > 0 && Terms[Leading].Sign is var sign && Terms.Values.All(other => other.Sign == sign) ? sign : 0;

    /// <summary>The value at one whole point. A divisor's value divides it, which rules out most trial divisions at once.</summary>
    private BigInteger Probe => probe ??= Terms.Aggregate(
        BigInteger.Zero, (sum, term) => sum + term.Key.Aggregate(term.Value, (product, x) => product * (101 + (x * x * 37 % 1009))));

    public static Polynomial operator -(Polynomial a) => a.Map((monomial, coefficient) => (monomial, -coefficient));

    public static Polynomial operator +(Polynomial a, Polynomial b) =>
        new(a.Ring, a.Terms.Concat(b.Terms).Select(term => (term.Key, term.Value)));

    public static Polynomial operator *(Polynomial a, Polynomial b) =>
        new(a.Ring, a.Terms.SelectMany(_ => b.Terms, (x, y) => (Merged(x.Key, y.Key), x.Value * y.Value)));

    public Polynomial Map(Func<string, BigInteger, (string, BigInteger)> term) =>
        new(Ring, Terms.Select(each => term(each.Key, each.Value)));

    public bool Holds(char x) => Variables.Contains(x);

    public int Degree(char x) => Holds(x) ? Terms.Keys.Max(monomial => monomial.AsSpan().Count(x)) : 0;

    /// <summary>The coefficients of the powers of a variable, lowest first.</summary>
    public Polynomial[] In(char x)
    {
        ILookup<int, (string, BigInteger)> powers =
            Terms.ToLookup(term => term.Key.AsSpan().Count(x), term => (term.Key.Replace(x.ToString(), ""), term.Value));
        return [.. Enumerable.Range(0, Degree(x) + 1).Select(power => new Polynomial(Ring, powers[power]))];
    }

    public Polynomial Derivative(char x) => Map((monomial, coefficient) =>
        monomial.IndexOf(x) is >= 0 and var at ? (monomial.Remove(at, 1), coefficient * monomial.AsSpan().Count(x)) : ("", 0));

    /// <summary>With top/bottom in place of a variable, and multiplied by the power of the bottom that clears the fractions.</summary>
    public Polynomial With(char x, Polynomial top, Polynomial bottom)
    {
        Polynomial[] coefficients = In(x);
        (Polynomial sum, Polynomial power) = (coefficients[^1], Ring.Monomial(""));
        for (int k = coefficients.Length - 2; k >= 0; k--)
        {
            power *= bottom;
            sum = (sum * top) + (coefficients[k] * power);
        }

        return sum;
    }

    /// <summary>Long division; null unless it is exact.</summary>
    public Polynomial? Over(Polynomial divisor)
    {
        if (divisor.Leading.Length > Leading.Length || !divisor.Variables.All(Holds) || (divisor.Probe != 0 && Probe % divisor.Probe != 0))
        {
            return null;
        }

        var rest = new SortedDictionary<string, BigInteger>(Terms, Order);
        List<(string, BigInteger)> quotient = [];
        while (rest.Count > 0)
        {
            Ring.Spend(divisor.Count);
            (string monomial, BigInteger coefficient) = rest.First();
            (BigInteger factor, BigInteger remainder) = BigInteger.DivRem(coefficient, divisor.Terms[divisor.Leading]);
            if (!remainder.IsZero || Without(monomial, divisor.Leading) is not { } next)
            {
                return null;
            }

            quotient.Add((next, factor));
            foreach ((string other, BigInteger weight) in divisor.Terms)
            {
                Accumulate(rest, Merged(next, other), -factor * weight);
            }
        }

        return new(Ring, quotient);
    }

    public bool Equals(Polynomial? other) => other is not null && hash == other.hash && Count == other.Count
        && (ReferenceEquals(this, other) || Terms.All(term => other.Terms.GetValueOrDefault(term.Key) == term.Value));

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode() => hash;

    /// <summary>One monomial over another; null if it does not divide.</summary>
    public static string? Without(string monomial, string divisor) =>
        divisor.Aggregate((string?)monomial, (rest, x) => rest?.IndexOf(x) is >= 0 and int at ? rest.Remove(at, 1) : null);

    private static void Accumulate(IDictionary<string, BigInteger> terms, string monomial, BigInteger coefficient)
    {
        if ((terms.TryGetValue(monomial, out BigInteger known) ? known + coefficient : coefficient) is { IsZero: false } sum)
        {
            terms[monomial] = sum;
        }
        else
        {
            terms.Remove(monomial);
        }
    }

    private static string Merged(string a, string b) =>
        a is "" || b is "" ? a + b : string.Create(a.Length + b.Length, (a, b), (both, parts) =>
    {
        parts.a.CopyTo(both);
        parts.b.CopyTo(both[parts.a.Length..]);
        both.Sort();
    });
}

using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

internal readonly record struct Factor(Atom Atom, int Exponent = 1);

/// <summary>A number times whole powers of atoms. Each atom stands once, where it first came.</summary>
internal sealed class Term(Coefficient coefficient, params Factor[] factors)
{
    public static readonly Term One = new(Coefficient.One);

    public Coefficient Coefficient => coefficient;

    public Factor[] Factors => factors;

    /// <summary>The same for terms that differ only in their coefficients.</summary>
    public string Key => field ??=
        string.Join('*', factors.Select(factor => Invariant($"{factor.Atom.Key}^{factor.Exponent}")).Order(StringComparer.Ordinal));

    public bool IsNegative => coefficient.Top < 0;

    public int Size { get; } = factors.Sum(factor => factor.Atom.Size) + (Math.Abs(coefficient.Value) == 1 && factors.Length > 0 ? 0 : 1);

    public static Term operator -(Term a) => new(-a.Coefficient, a.Factors);

    public static Term operator *(Term a, Term b) => new(
        a.Coefficient * b.Coefficient,
        [
            .. a.Factors.Concat(b.Factors)
                .GroupBy(factor => factor.Atom.Key, (_, same) => new Factor(same.First().Atom, same.Sum(factor => factor.Exponent)))
                .Where(factor => factor.Exponent != 0),
        ]);

    public static Term operator /(Term a, Term b) => a * b.Power(-1);

    public static Term Of(IEnumerable<Factor> factors) => new(Coefficient.One, [.. factors]);

    public Term Power(int exponent) =>
        new(coefficient.Power(exponent), [.. factors.Select(factor => factor with { Exponent = factor.Exponent * exponent })]);

    public int ExponentOf(Atom atom) => Array.Find(factors, factor => factor.Atom.Key == atom.Key).Exponent;

    /// <summary>The factors that vary with any of these.</summary>
    public Term Varying(Dependence any) => Of(factors.Where(factor => (factor.Atom.Dependence & any) != 0));
}

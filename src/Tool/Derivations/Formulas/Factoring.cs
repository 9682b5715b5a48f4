using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

/// <summary>Ways to draw terms together that multiply nothing out.</summary>
internal static class Factoring
{
    /// <summary>What all of some terms share.</summary>
    public static Term Shared(Term[] terms)
    {
        Term first = terms[0];
        bool oneNumber = terms.All(term => Math.Abs(term.Coefficient.Value) == Math.Abs(first.Coefficient.Value));
        return new(
            !oneNumber ? Coefficient.One : first.IsNegative ? -first.Coefficient : first.Coefficient,
            [.. first.Factors.Select(factor => factor with { Exponent = Least(factor) }).Where(factor => factor.Exponent != 0)]);

        int Least(Factor factor) =>
            Math.Sign(factor.Exponent) * Math.Max(0, terms.Min(term => Math.Sign(factor.Exponent) * term.ExponentOf(factor.Atom)));
    }

    /// <summary>Takes out what all terms share.</summary>
    public static Formula Factored(this Formula sum)
    {
        if (sum.Terms.Length < 2)
        {
            return sum;
        }

        Term shared = Shared(sum.Terms);

        // A bracket starts with its 1, as in (1 − S/N).
        Term[] rest = [.. sum.Terms.Select(term => term / shared).OrderBy(term => term is not { Factors: [], Coefficient.Value: 1 or -1 })];
        return shared is { Factors: [], Coefficient.Value: 1 } ? sum
            : rest[0] is { Factors: [], Coefficient.Value: -1 } ? -shared * (-Formula.Sum(rest)).AsTerm
            : shared * Formula.Sum(rest).AsTerm;
    }

    /// <summary>Takes out what all terms share, and then again and again the factor that most of the rest share.</summary>
    public static Formula Nested(this Formula sum)
    {
        IGrouping<(string, int), Term>? most = sum.Terms
            .SelectMany(term => term.Factors, (term, factor) => (Term: term, Factor: factor))
            .GroupBy(use => (use.Factor.Atom.Key, Math.Sign(use.Factor.Exponent)), use => use.Term)
            .MaxBy(users => users.Count());
        if (most is null || most.Count() == 1)
        {
            return sum.Factored();
        }

        Term[] others = [.. sum.Terms.Except(most)];
        Formula drawn = Formula.Sum(most).Factored().With(atom => atom.Bracketed is { } inner && IsNew(atom) ? inner.Nested() : atom);
        Formula rest = Formula.Sum(others).Nested();
        return (others.Contains(sum.Terms[0]) ? rest + drawn : drawn + rest).Factored();

        bool IsNew(Atom atom) => sum.Atoms.All(old => old.Key != atom.Key);
    }

    /// <summary>Draws together the terms that have the same factors of a kind: −a I − b I is −(a + b) I.</summary>
    public static Formula Collected(this Formula sum, Dependence by) => Formula.Sum(sum.Terms
        .GroupBy(term => term.Varying(by).Key)
        .Select(like => like.Key.Length == 0 ? Formula.Sum(like) : Formula.Sum(like).Factored()));

    /// <summary>Collects by costates, and turns each difference of them so that its term has a plus: k (λS − λE).</summary>
    public static Formula CollectedByCostates(this Formula sum)
    {
        // First every difference points one way, so that (λS − λE) and (λE − λS) are drawn together.
        Formula alike = Formula.Sum(sum.Terms.Select(term => term.Turned(atom =>
            atom.Bracketed is { Terms: [{ IsNegative: false } a, { IsNegative: true } b], Dependence: Dependence.Multiplier } difference
            && string.CompareOrdinal(a.Key, b.Key) > 0 ? -difference : null)));
        return Formula.Sum(
            alike.Collected(Dependence.Multiplier).With(Within).Terms.Select(term => term.IsNegative ? term.Turned(Opposite) : term));

        static Formula Within(Atom atom) => atom is Operation inner && HasCostates(inner) ? inner.With(CollectedByCostates) : atom;

        static bool HasCostates(Atom atom) => atom.Dependence.HasFlag(Dependence.Multiplier);

        static Formula? Opposite(Atom atom) => atom is Operation { Op: Op.Add or Op.Sum or Op.Select } inner && HasCostates(inner)
            && inner.With(operand => operand.Dependence.HasFlag(Dependence.Multiplier) ? Positive(-operand) : operand) is var opposite
            && ((opposite.Atom as Operation)?.Operands.Skip(1) ?? [opposite]).All(part => part.IsZero || HasPlusWithCostates(part))
                ? opposite
                : null;

        static Formula Positive(Formula part) => Formula.Sum(part.Terms.Select(term => term.IsNegative ? term.Turned(Opposite) : term));

        static bool HasPlusWithCostates(Formula part) =>
            part.Dependence.HasFlag(Dependence.Multiplier) && part.Terms.Any(term => !term.IsNegative);
    }

    /// <summary>Turns brackets so that they are positive at some values: K (r − μ), not −K (μ − r).</summary>
    public static Formula Upright(this Formula formula, Func<Symbol, double> value) =>
        Formula.Sum(formula.With(atom => (atom as Operation)?.With(operand => operand.Upright(value)) ?? atom).Terms.Select(
            term => term.Factors.Aggregate(new Term(term.Coefficient), (product, factor) => product
                * (factor.Atom.Bracketed is { } sum && sum.Evaluate(value) < 0 ? (-(-sum).AsTerm).Power(factor.Exponent)
                    : Term.Of([factor])))));

    /// <summary>An equal term, in which the first factor that has an <paramref name="opposite"/> is replaced by minus that.</summary>
    private static Term Turned(this Term term, Func<Atom, Formula?> opposite) =>
        term.Factors.Where(factor => factor.Exponent == 1)
            .Select(factor => opposite(factor.Atom) is { } turned ? -(term / Term.Of([factor]) * turned.AsTerm) : null)
            .FirstOrDefault(turned => turned is not null) ?? term;
}

namespace EpiDsl.Tool.Derivations;

/// <summary>Finds short forms of rational expressions. One instance has one budget of work, counted in terms and not in time.</summary>
internal sealed class Shortener(CancellationToken cancellation)
{
    private const int Budget = 150_000;
    private const int MostTerms = 120;

    private int work;

    /// <summary>Multiplies out only the sums from which a name then drops, as p does from (1 − p) u + p u.</summary>
    public static Formula Cancelled(Formula formula)
    {
        Formula sum = formula.With(atom => atom.Bracketed is { } inner ? Cancelled(inner) : atom);
        return sum is { Terms.Length: > 1, Size: <= MostTerms / 2 } && new Shortener(default).Expanded(sum) is { } expanded
            && Names(expanded) < Names(sum) && expanded.Size < sum.Size ? expanded : sum;

        static int Names(Formula formula) => formula.Symbols.DistinctBy(symbol => symbol.Key).Count();
    }

    /// <summary>The sum with its shared factors taken out, or over one denominator with what cancels gone, whichever is shorter.</summary>
    public Formula Shortest(Formula sum)
    {
        Spend(sum.Size);
        Formula factored = sum.Factored();
        return OverOneDenominator(sum) is { } joined && Length(joined) < Length(factored) ? joined : factored;
    }

    /// <summary>The same for what is to stand in a denominator, where fractions read badly.</summary>
    public Formula ShortestDivisor(Formula sum) =>
        sum.Terms.Length > 1 && Denominator(sum).Factors is not [] ? OverOneDenominator(sum) ?? Shortest(sum) : Shortest(sum);

    /// <summary>Shortens every sum in it, from the inside out.</summary>
    public Formula Throughout(Formula formula) => Shortest(formula.With(atom => atom is Operation inner ? inner.With(Throughout) : atom));

    public void Spend(int amount)
    {
        cancellation.ThrowIfCancellationRequested();
        TooLongException.ThrowIf((work += amount) > Budget);
    }

    /// <summary>A minus counts extra, since one in a sum of rates usually hides something that cancels.</summary>
    private static int Length(Formula formula) => formula.Size + (3 * Minuses(formula));

    private static int Minuses(Formula formula) =>
        (formula.Terms.Length > 1 && formula.Terms.Any(term => term.IsNegative) && !formula.Terms.All(term => term.IsNegative) ? 1 : 0)
        + formula.Atoms.Sum(atom => atom.Bracketed is { } inner ? Minuses(inner) : 0);

    private static IEnumerable<Atom> Brackets(Formula formula) =>
        formula.Atoms.Where(atom => atom.Bracketed is not null).SelectMany(atom => Brackets(atom.Bracketed!).Prepend(atom));

    private static Term Denominator(Formula sum) => Term.Of(sum.Terms.SelectMany(term => term.Factors)
        .Where(factor => factor.Exponent < 0)
        .GroupBy(factor => factor.Atom.Key, (_, same) => new Factor(same.First().Atom, -same.Min(factor => factor.Exponent))));

    /// <summary>The greatest term in lexicographic order.</summary>
    private static Term Leading(Formula polynomial) => polynomial.Terms.Aggregate((a, b) =>
        (a / b).Factors.MinBy(factor => factor.Atom.Key, StringComparer.Ordinal).Exponent > 0 ? a : b);

    /// <summary>Null if the numerator has too many terms.</summary>
    private Formula? OverOneDenominator(Formula sum)
    {
        (Formula? numerator, Term rest) = (sum, Term.One);
        while (numerator is not null && numerator.Terms.SelectMany(term => term.Factors).Any(IsCompound))
        {
            Term denominator = Denominator(numerator);
            (numerator, rest) = (Expanded(Formula.Sum(numerator.Terms.Select(term => term * denominator))), rest / denominator);
        }

        if (numerator is null || numerator.IsZero)
        {
            return numerator;
        }

        // There is no general factorisation: a factor is found if it stood in brackets before.
        foreach (Atom bracket in Brackets(sum).DistinctBy(atom => atom.Key).OrderBy(atom => rest.ExponentOf(atom)).ToArray())
        {
            while (Expanded(bracket.Bracketed!) is { Terms.Length: > 1 } divisor && Denominator(divisor).Factors is []
                && Quotient(numerator, divisor) is { } quotient)
            {
                (numerator, rest) = (quotient, rest * Term.Of([new(bracket)]));
            }
        }

        return numerator.Nested() * rest;

        static bool IsCompound(Factor factor) => factor.Exponent < 0 || factor.Atom.Bracketed is not null;
    }

    /// <summary>Multiplies out all brackets but those in denominators; null if that gives too many terms.</summary>
    private Formula? Expanded(Formula sum)
    {
        List<Term> terms = [];
        foreach (Term term in sum.Terms)
        {
            Factor[] brackets = Array.FindAll(term.Factors, factor => factor is { Exponent: > 0, Atom.Bracketed: not null });
            Term[] product = [term / Term.Of(brackets)];
            foreach (Formula bracket in brackets.SelectMany(factor => Enumerable.Repeat(factor.Atom.Bracketed!, factor.Exponent)))
            {
                if (Expanded(bracket) is not { } inner || terms.Count + (product.Length * inner.Terms.Length) > MostTerms)
                {
                    return null;
                }

                Spend(product.Length * inner.Terms.Length);
                product = Formula.Sum(product.SelectMany(_ => inner.Terms, (a, b) => a * b)).Terms;
            }

            terms.AddRange(product);
        }

        return Formula.Sum(terms);
    }

    /// <summary>Long division of polynomials; null unless it is exact.</summary>
    private Formula? Quotient(Formula dividend, Formula divisor)
    {
        List<Term> quotient = [];
        for (Term lead = Leading(divisor); !dividend.IsZero;)
        {
            Spend(dividend.Terms.Length);
            Term next = Leading(dividend) / lead;
            if (next.Factors.Any(factor => factor.Exponent < 0) || quotient.Count > MostTerms)
            {
                return null;
            }

            quotient.Add(next);
            dividend -= Formula.Sum(divisor.Terms.Select(term => next * term));
        }

        return Formula.Sum(quotient);
    }
}

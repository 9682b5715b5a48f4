namespace EpiDsl.Tool.Derivations;

/// <summary>
/// Solves equations one unknown at a time, wherever one is linear in it. The equation with the fewest unknowns goes first, so a
/// chain of compartments is solved along the chain and stays in the factors that a person would write.
/// </summary>
/// <param name="unknowns">What to solve for.</param>
/// <param name="value">The number that each symbol stands for. It picks the root that is meant.</param>
/// <param name="shortener">Shortens each step, and keeps the budget.</param>
internal sealed class Elimination(IEnumerable<Symbol> unknowns, Func<Symbol, double> value, Shortener shortener)
{
    private readonly HashSet<string> open = [.. unknowns.Select(unknown => unknown.Key)];
    private readonly Dictionary<string, Formula> solved = [];

    public bool IsOpen(Symbol symbol) => open.Contains(symbol.Key);

    /// <summary>With what has been solved put in.</summary>
    public Formula Apply(Formula formula) => formula.Symbols.Any(symbol => solved.ContainsKey(symbol.Key))
        ? formula.Substitute(symbol => solved.GetValueOrDefault(symbol.Key))
        : formula;

    /// <summary>Uses what it can of some equations, each a formula that is 0, and the unknown that it is best solved for.</summary>
    public void Solve(IEnumerable<(Symbol Own, Formula Zero)> equations)
    {
        List<(Symbol Own, Formula Zero)> left = [.. equations];
        while (true)
        {
            left = [.. left.Select(equation => (equation.Own, Apply(equation.Zero))).OrderBy(equation => Unknowns(equation.Item2).Length)];
            shortener.Spend(left.Count);
            int used = left.FindIndex(equation => Use(equation.Own, equation.Zero));
            if (used < 0)
            {
                return;
            }

            left.RemoveAt(used);
        }
    }

    public void Set(Symbol unknown, Formula formula)
    {
        open.Remove(unknown.Key);
        solved[unknown.Key] = formula;
        foreach ((string key, Formula earlier) in solved.Where(pair => pair.Value.Holds(unknown)).ToArray())
        {
            solved[key] = shortener.Throughout(Apply(earlier));
        }
    }

    /// <summary>The a and b of a·x + b; null if it is not of that form as it stands.</summary>
    private static (Formula Slope, Formula Intercept)? Linear(Formula formula, Symbol x)
    {
        (Formula slope, Formula rest) = (Formula.Zero, Formula.Zero);
        foreach (Term term in formula.Terms)
        {
            Factor[] holding = Array.FindAll(term.Factors, factor => factor.Atom.Symbols.Any(symbol => symbol.Key == x.Key));
            (Formula Slope, Formula Intercept)? inner = holding switch
            {
                [] => (Formula.Zero, Formula.One),
                [{ Exponent: 1, Atom: Symbol }] => (Formula.One, Formula.Zero),
                [{ Exponent: 1, Atom.Bracketed: { } sum }] => Linear(sum, x),
                _ => null,
            };
            if (inner is not var (a, b))
            {
                return null;
            }

            Formula others = term / Term.Of(holding);
            (slope, rest) = (slope + (others * a), rest + (others * b));
        }

        return (slope, rest);
    }

    private Symbol[] Unknowns(Formula formula) => [.. formula.Symbols.Where(IsOpen).DistinctBy(symbol => symbol.Key)];

    /// <summary>Whether the equation has told all that it can.</summary>
    private bool Use(Symbol own, Formula zero)
    {
        Symbol[] held = Unknowns(zero);
        foreach (Symbol x in held.OrderBy(x => x.Key != own.Key))
        {
            if (Linear(zero, x) is var (a, b))
            {
                (Formula slope, Formula rest) = (shortener.ShortestDivisor(a), shortener.Shortest(b));
                if (slope.IsZero || (rest.IsZero && value(x) != 0))
                {
                    return Use(own, slope.IsZero ? rest : slope);
                }

                Set(x, shortener.Shortest(-rest / slope));
                return true;
            }
        }

        // Of a product such as S (r − r S/K), the factor that vanishes.
        Formula? vanishing = shortener.Shortest(zero).AsTerm.Factors
            .Where(factor => factor.Exponent > 0 && factor.Atom.Bracketed is { } sum && Unknowns(sum) is not [])
            .Select(factor => factor.Atom.Bracketed!)
            .MinBy(sum => Math.Abs(sum.Evaluate(value)));
        return held is [] || (vanishing is not null && vanishing.Size < zero.Size && Use(own, vanishing));
    }
}

namespace EpiDsl.Tool.Derivations;

/// <summary>Some equations in normal form, solved for one unknown after another wherever one of them is linear in it.</summary>
/// <param name="Values">Each unknown that could be solved for, in terms of the others.</param>
/// <param name="Left">The equations that remain. One without an unknown says that there is no solution.</param>
internal sealed record Substitution(Dictionary<char, Ratio> Values, List<Ratio> Left)
{
    /// <param name="equations">Each is 0.</param>
    /// <param name="unknowns">What to solve for.</param>
    /// <param name="isNonZero">The factors that can be dropped from an equation.</param>
    /// <param name="last">An unknown to keep for as long as there are others.</param>
    public static Substitution Solve(IEnumerable<Ratio> equations, char[] unknowns, Func<Polynomial, bool> isNonZero, char last = default)
    {
        Dictionary<char, Ratio> values = [];
        HashSet<Polynomial> pivots = [];
        List<Ratio> left = Reduced(equations);
        while (left.SelectMany(Choices).OrderBy(choice => choice.Cost).FirstOrDefault() is { Equation: { } equation, Unknown: var x })
        {
            Ratio[] parts = equation.In(x);
            pivots.UnionWith(parts[1].Factors.Select(factor => factor.Base));
            Ratio value = -parts[0] / parts[1];
            values = values.ToDictionary(known => known.Key, known => known.Value.With(x, value));
            values[x] = value;
            left = Reduced(left.Where(other => other != equation).Select(other => other.With(x, value)));
        }

        return new(values, left);

        List<Ratio> Reduced(IEnumerable<Ratio> some) =>
        [
            .. some.Where(zero => !zero.IsZero).Select(zero =>
                zero.Part((factor, exponent) => exponent > 0 && Unknowns(factor) > 0 && !isNonZero(factor) && !pivots.Contains(factor))),
        ];

        int Unknowns(Polynomial polynomial) => polynomial.Variables.Count(unknowns.Contains);

        IEnumerable<(Ratio Equation, char Unknown, (bool, int, int) Cost)> Choices(Ratio zero) =>
            from whole in new[] { zero.Numerator }
            from x in whole.Variables.Where(unknowns.Contains)
            where whole.Degree(x) == 1 && (x != last || Unknowns(whole) == 1)
            select (zero, x, (Unknowns(whole.Derivative(x)) > 0, Unknowns(whole), whole.Count));
    }

    /// <summary>The one solution of linear equations; null if they have none, or many.</summary>
    public static Ratio[]? Linear(Ring ring, int count, Func<Ratio[], IEnumerable<Ratio>> equations)
    {
        char[] unknowns = [.. Enumerable.Range(0, count).Select(i => ring.Variable(new Symbol(Invariant($"#{i}"))))];
        return Solve(equations(Array.ConvertAll(unknowns, ring.Of)), unknowns, _ => false) is { Left: [], Values: var values }
            && values.Count == count ? Array.ConvertAll(unknowns, x => values[x]) : null;
    }

    /// <summary>By minors along the rows, each of which is worked out once.</summary>
    public static Ratio Determinant(Ring ring, int size, Func<int, int, Ratio> entry)
    {
        Ratio[][] rows = [.. Enumerable.Range(0, size).Select(i => Enumerable.Range(0, size).Select(j => entry(i, j)).ToArray())];
        Dictionary<int, Ratio> minors = new() { [(1 << size) - 1] = ring.One };
        return Minor(0, 0);

        Ratio Minor(int row, int used) => minors.TryGetValue(used, out Ratio? known) ? known : minors[used] = ring.Sum(
            Enumerable.Range(0, size).Where(j => (used & (1 << j)) == 0).Select((j, place) => rows[row][j].IsZero
                ? ring.Zero
                : ring.Number(place % 2 == 0 ? 1 : -1) * rows[row][j] * Minor(row + 1, used | (1 << j))));
    }
}

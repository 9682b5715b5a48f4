namespace EpiDsl.Tool.Derivations;

/// <summary>The endemic equilibria at which some compartments are occupied: in closed form, or by the roots of one polynomial.</summary>
internal sealed class EndemicState
{
    private const int LongestFormula = 200;

    /// <summary>
    /// In names and numbers: the characteristic polynomial in the parameters, and else in the equilibrium's compartments.
    /// </summary>
    private const int LongestInParameters = 400, LongestInCompartments = 600;

    private readonly RationalModel model;
    private readonly Ring ring;
    private readonly Ratio[] rates;

    /// <exception cref="TooLongException">There is no short formula.</exception>
    private EndemicState(RationalModel model, int[] occupied, string suffix)
    {
        (this.model, ring, Occupied) = (model, model.Ring, occupied);
        Stars = Array.ConvertAll(model.States, state => model.Workings.Vocabulary.AtEquilibrium(state, Qualifier.Endemic, suffix));
        rates = Array.ConvertAll(model.Rates!, Emptied);
        Ratio[] equations = Equations();
        int[] infectious = [.. model.Infected.Intersect(occupied).OrderBy(j => model.NewInfections.All(row => row[j].IsZero)).Take(3)];
        Solution? best = null;
        foreach (int last in infectious.TakeWhile(_ => best is not { Polynomial: null }))
        {
            Solution? next = ring.Attempt(() => Solve(equations, last));
            best = next is not null && (best is null || (next.Polynomial?.Length ?? 0) < best.Polynomial!.Length) ? next : best;
        }

        (Values, Root, Polynomial) = best ?? throw new TooLongException();
        Coefficients = Polynomial?.Select(model.Forms.Of).ToArray();
        Formulas = Chain();
        TooLongException.ThrowIf(Formulas.Select(each => each.Right).Concat(Coefficients ?? []).Any(each => each.Size > LongestFormula));
    }

    public int[] Occupied { get; }

    public Symbol[] Stars { get; }

    /// <summary>Each state, in the parameters and the root.</summary>
    public Ratio[] Values { get; }

    /// <summary>The state that <see cref="Polynomial"/> is in.</summary>
    public int Root { get; }

    /// <summary>Highest power first; null where there is a closed form.</summary>
    public Ratio[]? Polynomial { get; }

    public Formula[]? Coefficients { get; }

    /// <summary>Each occupied state but the root, in terms of those before it.</summary>
    public Equation[] Formulas { get; }

    public LocalStability? Stability { get; private set; }

    /// <summary>The numerical equilibria that these formulas stand for.</summary>
    public IEnumerable<(Witness Witness, Equilibrium Numbers)> Instances =>
        model.Witnesses.SelectMany(witness => witness.Endemic.Where(Describes), (witness, numbers) => (witness, numbers));

    /// <summary>The strains that are present.</summary>
    public Threshold[] Strains => Array.FindAll(model.Thresholds, threshold => Occupied.Any(i =>
        model.Present.Analysis.Strains[threshold.Strain].Compartments.Contains(model.NameOf(model.States[i]))));

    public static int[] OccupiedIn(RationalModel model, Equilibrium numbers) =>
        [.. model.All.Where(i => numbers.Values[WrittenOut.Position(model.States[i])] > 0)];

    /// <summary>Null if there is no short formula, or it does not meet the numbers.</summary>
    public static EndemicState? Find(RationalModel model, int[] occupied, string suffix)
    {
        if (model.Ring.Attempt(() => new EndemicState(model, occupied, suffix)) is not { } state
            || state.Instances.Count() < 2 || !state.Instances.All(each => state.Meets(each.Witness, each.Numbers)))
        {
            return null;
        }

        state.Stability = state.Linearised(state.Values, LongestInParameters)
            ?? state.Linearised([.. model.All.Select(state.Starred)], LongestInCompartments);
        return state;
    }

    public bool Describes(Equilibrium numbers) => OccupiedIn(model, numbers).SequenceEqual(Occupied);

    public Func<Symbol, double> At(Witness witness, Equilibrium numbers) => model.At(witness, symbol =>
        Array.FindIndex(Stars, star => star.Key == symbol.Key) is >= 0 and var i
            ? numbers.Values[WrittenOut.Position(model.States[i])]
            : null);

    private Ratio Starred(int i) => Occupied.Contains(i) ? ring.Of(ring.Variable(Stars[i])) : ring.Zero;

    private Ratio Emptied(Ratio ratio) =>
        ratio.With(model.All.Except(Occupied).Select(i => KeyValuePair.Create(model.Variables[i], ring.Zero)));

    private bool Meets(Witness witness, Equilibrium numbers)
    {
        Func<Symbol, double> value = At(witness, numbers);
        double[] terms =
            [.. (Coefficients ?? []).Select((a, k) => a.Evaluate(value) * Math.Pow(value(Stars[Root]), Coefficients!.Length - 1 - k))];
        return Witness.Agree(terms.Sum(), 0, terms.Sum(Math.Abs))
            && Array.TrueForAll(Formulas, formula => Witness.Agree(formula.Right.Evaluate(value), formula.Left.Evaluate(value)));
    }

    private LocalStability? Linearised(Ratio[] values, int largestSize) => ring.Attempt(() => new LocalStability(
        model,
        [.. model.All.Select(i => model.All.Select(j => Slope(i, j, values)).ToArray())],
        largestSize)) is { } found && Instances.All(each => found.Meets(each.Numbers, At(each.Witness, each.Numbers))) ? found : null;

    private Ratio Slope(int i, int j, Ratio[] values) =>
        Emptied(model.Rates![i].Derivative(model.Variables[j])).With(model.Variables.Zip(values, KeyValuePair.Create));

    /// <summary>A conserved total, or the rate of a whole population, is linear, and takes the place of one member's equation.</summary>
    private Ratio[] Equations()
    {
        Ratio[] equations = [.. rates], states = [.. model.Variables.Select(ring.Of).Select(Emptied)];
        List<int> spare = [.. model.Uninfected.Concat(model.Infected).Intersect(Occupied)];
        foreach (Ratio[] weights in model.Totals)
        {
            TooLongException.ThrowIf(!model.Dot(weights, model.Rates!).IsZero);
            Replace(i => !weights[i].IsZero && model.Totals.All(other => other == weights || other[i].IsZero), Total(weights));
        }

        foreach (int[] members in InvariantRegion.Populations(model)
            .Where(members => members.All(i => model.Totals.All(each => each[i].IsZero))))
        {
            bool dividesByState =
                members.Any(i => rates[i].Factors.Any(factor => factor.Exponent < 0 && model.Variables.Any(factor.Base.Holds)));
            Replace(i => dividesByState && members.Contains(i), ring.Sum(members.Select(i => rates[i])));
        }

        return equations;

        Ratio Total(Ratio[] weights) => model.Dot(weights, states) - model.Dot(weights, model.DiseaseFree);

        void Replace(Predicate<int> isMember, Ratio equation)
        {
            if (spare.FindIndex(isMember) is >= 0 and var at)
            {
                equations[spare[at]] = equation;
                spare.RemoveAt(at);
            }
        }
    }

    private Solution? Solve(Ratio[] equations, int last)
    {
        char[] unknowns = Array.ConvertAll(Occupied, i => model.Variables[i]);
        (Dictionary<char, Ratio> solved, List<Ratio> left) =
            Substitution.Solve(equations, unknowns, factor => factor.CommonSign != 0, model.Variables[last]);
        int[] open = Array.FindAll(Occupied, i => !solved.ContainsKey(model.Variables[i]));
        Ratio[] values = [.. model.All.Select(i => solved.GetValueOrDefault(model.Variables[i]) ?? Starred(i))];
        if (open is not [var root] || left is not [var equation])
        {
            return open is [] && left is [] ? new(values, last, null) : null;
        }

        char x = model.Variables[root];
        Ratio[] coefficients = [.. Enumerable.Reverse(equation.In(x))];
        return new(
            Array.ConvertAll(values, value => value.With(x, Starred(root))),
            root,
            model.Signs.Of(coefficients[0]) < 0 ? Array.ConvertAll(coefficients, a => -a) : coefficients);
    }

    /// <summary>
    /// Takes the shortest formula that is on offer, again and again. Each state that is known opens up its neighbours' equations.
    /// </summary>
    private Equation[] Chain()
    {
        List<int> known = Polynomial is null ? [] : [Root];
        List<Equation> chain = [];
        var offers = Occupied.Except(known).ToDictionary(i => i, i => ring.Attempt(() => model.Forms.Of(Values[i])));
        List<Ratio> unused = [.. rates.Where(rate => !rate.IsZero).Concat(Equations()).Distinct()
            .Select(zero => zero.Part((factor, exponent) => exponent > 0 && factor.CommonSign == 0))];
        while (offers.Count > 0)
        {
            foreach (Ratio zero in unused.ToArray())
            {
                if (offers.Keys.Where(i => zero.Holds(model.Variables[i])).ToArray() is [var only] && unused.Remove(zero)
                    && zero.Root(model.Variables[only])?.With(known.Select(i => KeyValuePair.Create(model.Variables[i], Starred(i))))
                        is { } value
                    && model.Forms.Of(value) is var formula
                        && (offers[only] is not { } rival || ShortForms.Length(formula) < ShortForms.Length(rival)))
                {
                    offers[only] = formula;
                }
            }

            (int next, Formula? shortest) = offers.MinBy(offer => offer.Value is null ? int.MaxValue : ShortForms.Length(offer.Value));
            chain.Add(new(Stars[next], shortest ?? throw new TooLongException()));
            known.Add(next);
            offers.Remove(next);
        }

        return [.. chain];
    }

    private sealed record Solution(Ratio[] Values, int Root, Ratio[]? Polynomial);
}

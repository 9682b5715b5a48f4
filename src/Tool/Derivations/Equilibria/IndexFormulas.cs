using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

/// <summary>Normalised sensitivity indices, (p/y) ∂y/∂p, as formulas. What is declared in terms of p moves with it.</summary>
internal sealed class IndexFormulas
{
    private const int LongestFormula = 80;

    private readonly RationalModel model;

    public IndexFormulas(RationalModel model)
    {
        this.model = model;
        Followers =
        [
            .. from parameter in model.Workings.Model.ParameterOrder
            from leaf in WrittenOut.Leaves(model.Workings.Graph, Role.Parameter, parameter.Quantity)
            let declared = model.Workings.Transcriber.Inline(WrittenOut.At(parameter.Value, leaf))
            where declared.Symbols.Any(symbol => symbol.Leaf?.Role == Role.Parameter)
                && model.Witnesses.All(witness => DiseaseFreeSystem.Agree(declared.Evaluate(model.At(witness)), witness.Value(leaf)))
            select new Equation(model.Symbol(leaf), declared),
        ];
    }

    /// <summary>The parameters that are declared in terms of others and have not been set, each after those that it uses.</summary>
    public Equation[] Followers { get; }

    /// <summary>With each parameter that follows this one written out.</summary>
    public Ratio Following(Ratio ratio, char x)
    {
        List<(char Name, Ratio Value)> moved = [];
        foreach (Equation follower in Followers)
        {
            if (follower.Right.Symbols.Select(model.Ring.Variable).Any(used => used == x || moved.Exists(each => each.Name == used)))
            {
                moved.Insert(0, (model.Ring.Variable(follower.Left.Atom!), model.Of(follower.Right)));
            }
        }

        return moved.Aggregate(ratio, (written, follower) => written.With(follower.Name, follower.Value));
    }

    public OrderedDictionary<Symbol, Formula> Of(Threshold strain) => Checked(
        x => Index(strain.Raised, strain.Power, x),
        [.. model.Witnesses.Select(witness => (model.At(witness), witness.Analysis.Strains[strain.Strain].Sensitivity))]);

    public OrderedDictionary<Symbol, Formula> Of(EndemicState state, int i) => Checked(
        ThroughThreshold(state, state.Values[i]),
        [
            .. state.Instances.Where(each => each.Numbers.Sensitivity.Count > 0)
                .Select(each => (state.At(each.Witness, each.Numbers), each.Numbers.Sensitivity[model.NameOf(model.States[i])])),
        ]);

    /// <summary>An index that is too long, or that the numbers do not bear out, is left out.</summary>
    private OrderedDictionary<Symbol, Formula> Checked(
        Func<char, Formula> derive, (Func<Symbol, double> Value, IReadOnlyDictionary<string, double> Indices)[] numbers)
    {
        OrderedDictionary<Symbol, Formula> indices = [];
        foreach (Symbol parameter in model.Parameters.Select(model.Symbol))
        {
            var known = numbers.Select(each => (each.Value, Index: each.Indices.GetValueOrDefault(model.NameOf(parameter), double.NaN)))
                .Where(each => !double.IsNaN(each.Index)).ToArray();
            if (known.Length > 1 && model.Ring.Attempt(() => derive(model.Ring.Variable(parameter))) is { Size: <= LongestFormula } index
                && Array.TrueForAll(known, each => Witness.Agree(index.Evaluate(each.Value), each.Index, scale: 10)))
            {
                indices[parameter] = index;
            }
        }

        return indices;
    }

    /// <summary>With R0 brought out of a value, its index is that at a fixed R0, and a multiple of the index of R0.</summary>
    private Func<char, Formula> ThroughThreshold(EndemicState state, Ratio value)
    {
        Ratio? outer = model.Ring.Attempt(() => model.Forms.Replacements.Select(each => value.With(each.Parameter, each.Value))
            .Where(_ => model.Thresholds.Length == 1).MinBy(each => each.Factors.Sum(factor => factor.Base.Count)));
        if (outer is null || state.Strains is not [var strain])
        {
            return x => Index(value, 1, x);
        }

        char r0 = model.Ring.Variable(strain.Name);
        return x =>
        {
            Ratio weight = model.Ring.Sum(outer.RelativeSlopes(r0)) * model.Ring.Of(r0);
            Formula inner = Index(strain.Raised, strain.Power, x);
            Formula chained = Index(outer, 1, x) + (inner.IsZero || weight.IsZero ? 0 : model.Forms.Plain(weight) * inner);
            return inner.Size <= 3 && model.Ring.Attempt(() => Index(value, 1, x)) is { } direct && direct.Size <= chained.Size
                ? direct
                : chained;
        };
    }

    /// <summary>One term for each factor, or all over one denominator, whichever is shorter.</summary>
    private Formula Index(Ratio raised, int power, char x)
    {
        Ring ring = model.Ring;
        Ratio[] terms = [.. Following(raised, x).RelativeSlopes(x).Select(slope => slope * ring.Of(x) / ring.Number(power))];
        Formula apart = Formula.Sum(Formula.Sum(terms.Select(Short)).Terms.OrderBy(term => term.IsNegative));
        return terms.Length is > 1 and <= 3 && ring.Attempt(() => Short(ring.Sum(terms))) is { } joined && joined.Size <= apart.Size
            ? joined
            : apart;

        Formula Short(Ratio term) =>
            term.Factors.All(factor => factor.Base.CommonSign != 0) ? model.Forms.Plain(term) : model.Forms.Of(term);
    }
}

using EpiDsl.Generator.Algebra;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Derivations;

/// <summary>Each equilibrium, when it exists, and when it is stable.</summary>
internal sealed class EquilibriumStatements(RationalModel model)
{
    public static Formula Compared(Symbol number, bool isAbove) => Operation.Of(isAbove ? Op.Greater : Op.Less, number, 1);

    public IEnumerable<Statement> Notation(IEnumerable<Equation> definitions)
    {
        object[] assumed = [.. model.Assumptions.SelectMany(positive => (object[])[", and ", Operation.Of(Op.Greater, positive, 0)])];
        string zeros = model.Zeros.Count == 0 ? "" : $" The formulas take {Format.List(model.Zeros)} as 0, as at present.";
        yield return new Remark(["Signs are shown for parameters that stay positive", .. assumed, "." + zeros]);
        foreach (Statement statement in definitions.Any() ? definitions.Prepend<Statement>(new Remark("The formulas use")) : [])
        {
            yield return statement;
        }
    }

    public IEnumerable<Statement> DiseaseFree(Equation[] values, LocalStability? stability)
    {
        (object[], Signs)[] hypotheses =
        [
            .. model.Thresholds.SelectMany(strain => (bool[])[false, true], (strain, isAbove) => Hypothesis([strain], isAbove)),
        ];
        return
        [
            new Remark("The compartments that are not 0 are"),
            .. values.Where(value => !value.Right.IsZero && value.Right.Key != value.Left.Key),
            .. Written(stability, hypotheses, model.At(model.Present)),
        ];
    }

    public IEnumerable<Statement> Endemic(EndemicState state)
    {
        Equilibrium[] present = [.. model.Present.Endemic.Where(state.Describes)];
        Symbol[] empty = [.. model.All.Except(state.Occupied).Select(i => model.Symbol(model.States[i]))];
        return
        [
            .. empty is [] ? [] : (Statement[])[new Remark("Here these compartments are empty: ", empty, ".")],
            .. state.Coefficients is null ? [.. state.Formulas, Existence(state)] : Roots(state, present.Length),
            .. Written(
                state.Stability,
                state.Strains is [] ? [] : [Hypothesis(state.Strains, isAbove: true)],
                present is [var only] ? state.At(model.Present, only) : null),
        ];
    }

    /// <summary>The numbers of positive roots that these signs allow, where 0 is a sign that is unknown.</summary>
    private static SortedSet<int> Descartes(int[] signs)
    {
        IEnumerable<(int Last, int Changes)> ways = [(0, 0)];
        foreach (int sign in signs)
        {
            ways = [.. ways.SelectMany(_ => sign == 0 ? [1, -1] : (int[])[sign], (way, next) =>
                (next, way.Changes + (way.Last == -next ? 1 : 0))).Distinct()];
        }

        return [.. ways.SelectMany(way => Enumerable.Range(0, (way.Changes / 2) + 1), (way, pairs) => way.Changes - (2 * pairs))];
    }

    private Statement[] Written(LocalStability? stability, (object[], Signs)[] hypotheses, Func<Symbol, double>? present) =>
        model.Ring.Attempt(() => stability?.Statements(hypotheses, present).ToArray())
        ?? [new Remark("Its characteristic polynomial has no short formula; 'epidsl analyze' gives the numbers.")];

    private (object[] Words, Signs Signs) Hypothesis(Threshold[] strains, bool isAbove) => (
        [.. strains.SelectMany(strain => (object[])[" and ", Compared(strain.Name, isAbove)]).Skip(1)],
        model.Ring.Attempt(() => model.Given(strains, isAbove)) ?? model.Signs);

    private Remark Existence(EndemicState state)
    {
        Ratio[] values = Array.ConvertAll(state.Occupied, i => state.Values[i]);
        foreach (Threshold strain in state.Strains)
        {
            (Signs above, Signs below) = (Hypothesis([strain], isAbove: true).Signs, Hypothesis([strain], isAbove: false).Signs);
            if (model.Ring.Attempt(() => values.All(value => above.Of(value) > 0) && values.Any(value => below.Of(value) < 0)
                ? new Remark("It exists exactly when ", Compared(strain.Name, isAbove: true), ".")
                : null) is { } exactly)
            {
                return exactly;
            }
        }

        Symbol[] open = [.. state.Occupied.Where(i => model.Signs.Of(state.Values[i]) <= 0).Select(i => state.Stars[i])];
        return open is [] ? new("It always exists.") : new("It exists where these are positive: ", open, ".");
    }

    private IEnumerable<Statement> Roots(EndemicState state, int count)
    {
        int degree = state.Coefficients!.Length - 1;
        string stem = model.Stem("c", "b", "n");
        Formula[] names = [.. state.Coefficients.Select((_, k) => (Formula)new Symbol(Invariant($"{stem}{degree - k}")))];
        Formula root = state.Stars[state.Root];
        yield return new Remark(root, " is a positive root of");
        yield return new Equation(Formula.Sum(names.Select((name, k) => k == degree ? name : name * root.Power(degree - k))), 0);
        foreach (Statement statement in names.Zip(state.Coefficients, Statement (name, formula) => new Equation(name, formula))
            .Append(new Remark("The other compartments follow from it, and must be positive too:")).Concat(state.Formulas))
        {
            yield return statement;
        }

        foreach ((object[] words, Signs signs) in state.Strains is []
            ? []
            : new[] { Hypothesis(state.Strains, true), Hypothesis(state.Strains, false) })
        {
            int[] proved = model.Ring.Attempt(() => Array.ConvertAll(state.Polynomial!, signs.Of)) ?? new int[degree + 1];
            string counts = string.Join(" or ", Descartes(proved));
            string listed = string.Join(", ", proved.Select(sign => sign switch { > 0 => "+", < 0 => "-", _ => "either" }));
            yield return new Remark(
                ["If ", .. words,
                    $", the signs are ({listed}), so by Descartes' rule the number of positive roots is {counts}."]);
        }

        yield return new Remark($"At the present values, the search found {Format.Count(count, "such state")}.");
    }
}

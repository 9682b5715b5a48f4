using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

/// <summary>A sum of compartments that never rises above a limit, and falls towards it from above.</summary>
/// <param name="Members">The compartments.</param>
/// <param name="Limit">The limit.</param>
/// <param name="Reason">The inequality from which that follows.</param>
internal sealed record Bound(int[] Members, Ratio Limit, Remark Reason);

/// <summary>Where solutions stay: no compartment turns negative, and sums of them are bounded. Every step is proved from signs.</summary>
internal sealed class InvariantRegion
{
    private readonly RationalModel model;
    private readonly Ring ring;
    private readonly Ratio[] rates;

    public InvariantRegion(RationalModel model)
    {
        (this.model, ring, rates) = (model, model.Ring, model.Rates!);
        MayTurnNegative = [.. model.All.Where(i => !model.Signs.IsNotNegative(rates[i].With(model.Variables[i], ring.Zero)))];
        if (MayTurnNegative is [])
        {
            Bounds.AddRange(model.Totals.Select(Conserved).OfType<Bound>());
            Bounds.AddRange([.. Populations(model).Where(members => !members.All(IsBounded)).Select(OfPopulation).OfType<Bound>()]);

            // One compartment's bound may give another's, as that of the susceptible gives that of the vaccinated.
            foreach (int i in model.Uninfected.Concat(model.Uninfected)
                .Where(i => !Bounds.Exists(bound => bound.Members.SequenceEqual([i]))))
            {
                Bounds.AddRange(OfCompartment(i) is { } bound ? [bound] : []);
            }
        }
    }

    /// <summary>The compartments whose rate was not shown to be 0 or more when they are empty.</summary>
    public int[] MayTurnNegative { get; }

    public List<Bound> Bounds { get; } = [];

    /// <summary>The states of each population that the model has.</summary>
    public static IEnumerable<int[]> Populations(RationalModel model) => model.Workings.Model.Populations
        .Select(population => model.All.Where(i => population.Members.Contains(model.States[i].Quantity)).ToArray())
        .Where(members => members is not []);

    public bool IsBounded(int state) => Bounds.Exists(bound => bound.Members.Contains(state));

    /// <summary>Whether a ratio is 0 or more throughout. The bounds are tried in several ways, since each is built in at a price.</summary>
    public bool IsNotNegative(Ratio ratio)
    {
        Bound[] single = [.. Bounds.Where(bound => bound.Members.Length == 1)], sums = [.. Bounds.Except(single)];
        return model.Signs.IsNotNegative(ratio) || Array.Exists(
            [single, sums, [.. single, .. sums.Where(sum => single.All(bound => !sum.Members.Contains(bound.Members[0])))]],
            (Bound[] some) =>
                ring.Attempt(() => some.Aggregate(model.Signs, Within) is var signs && signs.IsNotNegative(ratio) ? signs : null)
                is not null);
    }

    public IEnumerable<Statement> Statements()
    {
        if (MayTurnNegative is not [])
        {
            return [new Remark("It was not shown that these compartments cannot turn negative: ", Symbols(MayTurnNegative), ".")];
        }

        int[] open = [.. model.All.Where(i => !IsBounded(i))];
        return
        [
            new Remark("No compartment can turn negative, since its rate is 0 or more whenever it is empty."),
            .. Bounds.Select(bound => bound.Reason),
            .. Bounds is []
                ? []
                : (Statement[])[new Remark("The states that are not negative and keep these bounds form an invariant region.")],
            .. open is [] ? [] : (Statement[])[new Remark("No bound was found for ", Symbols(open), ".")],
        ];
    }

    private IEnumerable<Symbol> Symbols(int[] states) => states.Select(i => model.Symbol(model.States[i]));

    private Formula Written(int[] members) => Formula.Sum(Symbols(members).Select(symbol => (Formula)symbol));

    private Ratio Size(int[] members) => ring.Sum(members.Select(i => ring.Of(model.Variables[i])));

    private Signs Within(Signs signs, Bound bound) =>
        signs.Given(bound.Limit - Size(bound.Members), [.. bound.Members.Select(i => model.Variables[i])]);

    private Ratio Empty(Ratio ratio) => ratio.With(model.Variables.Select(x => KeyValuePair.Create(x, ring.Zero)));

    private Bound? Conserved(Ratio[] weights)
    {
        int[] members = [.. model.All.Where(i => !weights[i].IsZero)];
        Ratio size = model.Dot(weights, model.DiseaseFree);
        return members.All(i => (weights[i] - ring.One).IsZero) && model.Dot(weights, rates).IsZero
            ? new(members, size, new("The total is conserved: ", Operation.Of(Op.Equal, Written(members), model.Forms.Plain(size)), "."))
            : null;
    }

    /// <summary>N' ≤ Λ − μ N, where μ is the least of the rates at which its compartments lose members.</summary>
    private Bound? OfPopulation(int[] members) => ring.Attempt(() =>
    {
        Ratio change = ring.Sum(members.Select(i => rates[i])), inflow = Empty(change);
        Ratio[] losses = [.. members.Select(i => -Empty(change.Derivative(model.Variables[i])))];
        if (model.Signs.Of(inflow) <= 0 || losses.Any(loss => model.Signs.Of(loss) <= 0)
            || !model.Signs.IsNotNegative(inflow - model.Dot(losses, members.Select(i => ring.Of(model.Variables[i]))) - change))
        {
            return null;
        }

        List<Ratio> least = [];
        foreach (Ratio loss in losses.Where(loss => !least.Exists(other => model.Signs.IsNotNegative(loss - other))))
        {
            least.RemoveAll(other => model.Signs.IsNotNegative(other - loss));
            least.Add(loss);
        }

        Ratio rate = least is [var only] ? only : ring.Of(least.Select(model.Forms.Plain).Aggregate((a, b) => Operation.Of(Op.Min, a, b)));
        return Falling(members, inflow, rate);
    });

    private Bound? OfCompartment(int i) => ring.Attempt(() => -model.Jacobian[i][i] is var rate && model.Signs.Of(rate) > 0
        && !model.DiseaseFree[i].IsZero && IsNotNegative((rate * (model.DiseaseFree[i] - Size([i]))) - rates[i])
            ? Falling([i], rate * model.DiseaseFree[i], rate)
            : null);

    private Bound Falling(int[] members, Ratio inflow, Ratio rate) => new(members, inflow / rate, new(
        "The rate of ", Written(members), " is at most ", model.Forms.Plain(inflow) - (model.Forms.Plain(rate) * Written(members)),
        ", so ", Operation.Of(Op.LessOrEqual, Written(members), model.Forms.Plain(inflow / rate)), " holds for ever once it holds."));
}

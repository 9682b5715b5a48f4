using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;

namespace EpiDsl.Generator.Derivation;

/// <summary>
/// Finds the new infections among the terms of <c>Derivative</c> equations. They are the gains of an infected compartment in which the
/// infected meet someone. A gain in proportion to one compartment is progression or shedding, unless it could as well be a birth of cases.
/// </summary>
internal sealed class InfectionTerms
{
    /// <summary>Multiplying out stops here, and then nothing is recognised.</summary>
    private const int MostSteps = 4000;

    private readonly BoundModel model;
    private readonly HashSet<Quantity> infected;
    private int steps;

    public InfectionTerms(BoundModel model)
    {
        this.model = model;
        infected = [.. model.Compartments.Where(compartment => compartment.IsInfected).Select(compartment => compartment.Quantity)];
        (Transfer Term, bool IsGain)[] terms =
        [
            .. model.Derivatives.Where(equation => IsInfected(equation.To!))
                .SelectMany(equation => Terms(equation.Amount), (equation, term) => (equation with { Amount = term.Size }, term.IsGain)),
        ];
        Transfer[] gains = [.. terms.Where(term => term.IsGain && Multipliers(term.Term.Amount).Any(IsInfected)).Select(term => term.Term)];
        Transfer[] contacts = [.. gains.Where(gain => IsContact(gain.Amount))];
        if (steps > MostSteps || model.Flows.Any(flow => flow.IsInfection))
        {
            Infections = steps > MostSteps ? [] : contacts;
            return;
        }

        ILookup<Quantity, Node> losses = terms.Where(term => !term.IsGain).Select(term => (Of: term.Term.To, term.Term.Amount))
            .Concat(model.Flows.Select(flow => (Of: flow.Transfer.From, flow.Transfer.Amount)))
            .Where(loss => loss.Of is not null)
            .ToLookup(loss => loss.Of!.Quantity, loss => loss.Amount);
        Transfer[] unpaid = [.. gains.Except(contacts).Where(gain => !IsPaidFor(gain, losses))];
        HashSet<Quantity> entered =
            [.. contacts.Where(gain => !Multipliers(gain.Amount).All(IsInfected)).Select(gain => gain.To!.Quantity)];

        // Equations that are linear already have no contacts, and their one gain that nobody loses is the infection.
        Ambiguous = contacts.Length > 0 ? [.. unpaid.Where(gain => entered.Contains(gain.To!.Quantity) || IsGrowth(gain))]
            : unpaid.Select(gain => gain.To).Distinct().Count() > 1 ? unpaid
            : [];
        Infections = Ambiguous.Length > 0 ? [] : contacts.Length > 0 ? contacts : unpaid;
    }

    /// <summary>The terms that are new infections; none if any term is <see cref="Ambiguous"/>.</summary>
    public Transfer[] Infections { get; }

    /// <summary>The terms that may be new infections or not, such as births to infected mothers.</summary>
    public Transfer[] Ambiguous { get; } = [];

    private bool IsInfected(Node state) => infected.Contains(state.Quantity);

    private static bool IsGrowth(Transfer gain) => Multipliers(gain.Amount).All(source => source == gain.To);

    /// <summary>Whether the source loses members at a rate that has a name in common with the gain's.</summary>
    private bool IsPaidFor(Transfer gain, ILookup<Quantity, Node> losses) => !IsGrowth(gain) && Names([gain.Amount]) is var names
        && (names.Count == 0 || names.Overlaps(Names(Multipliers(gain.Amount).SelectMany(source => losses[source.Quantity]))));

    /// <summary>
    /// The parameters, controls and inputs in some rates, with those that the parameters are declared from. Null is time.
    /// </summary>
    private HashSet<Quantity?> Names(IEnumerable<Node> rates)
    {
        HashSet<Quantity?> names = [.. Leaves(rates)];
        foreach (Definition parameter in Enumerable.Reverse(model.ParameterOrder).Where(parameter => names.Contains(parameter.Quantity)))
        {
            names.UnionWith(Leaves([parameter.Value]));
        }

        return names;

        IEnumerable<Quantity?> Leaves(IEnumerable<Node> roots) => model.Graph.Order(roots)
            .Where(node => node.Role is Role.Parameter or Role.Control or Role.Input or Role.Time)
            .Select(node => node.Role == Role.Time ? null : node.Quantity);
    }

    /// <summary>The compartments in a term, but for those that only divide it or damp it, as in exp(−m I).</summary>
    private static IEnumerable<Node> Multipliers(Node term) => Numerator(term).Where(node => node.Role == Role.State);

    private static HashSet<Node> Numerator(Node term)
    {
        HashSet<Node> seen = [];
        for (var pending = new Stack<Node>([term]); pending.Count > 0;)
        {
            Node node = pending.Pop();
            IEnumerable<Node> inner = !seen.Add(node) ? [] : node.Op switch
            {
                Op.Divide or Op.Power => [node.A],
                Op.Select => [node.B, node.C],
                Op.Multiply => node.Operands.Where(factor => factor.Op != Op.Call || factor.Function != Function.Exp),
                _ => node.Operands,
            };
            inner.ToList().ForEach(pending.Push);
        }

        return seen;
    }

    /// <summary>Whether it holds the uninfected, or a product of two different sets of compartments.</summary>
    private bool IsContact(Node term) => !Multipliers(term).All(IsInfected) || Numerator(term).Any(node =>
        node.Op == Op.Multiply && node.A != node.B && Multipliers(node.A).Any() && Multipliers(node.B).Any());

    /// <summary>The terms of a sum, with products such as (β S − γ) I multiplied out.</summary>
    private List<(Node Size, bool IsGain)> Terms(Node sum)
    {
        List<(Node, bool)> terms = [];
        Node one = model.Graph.One;
        for (var pending = new Stack<(Node, Node, bool)>([(sum, one, true)]); pending.Count > 0 && steps++ <= MostSteps;)
        {
            (Node node, Node factor, bool isGain) = pending.Pop();
            (Node, Node, bool)[] parts = node.Op switch
            {
                Op.Negate => [(node.A, factor, !isGain)],
                Op.Constant when node.Value < 0 => [(model.Graph.Constant(-node.Value), factor, !isGain)],
                Op.Add or Op.Subtract => [(node.B, factor, isGain ^ node.Op == Op.Subtract), (node.A, factor, isGain)],
                Op.Multiply when Splits(node.A, node.B) => [(node.A, node.B * factor, isGain)],
                Op.Multiply when Splits(node.B, node.A) => [(node.B, node.A * factor, isGain)],
                Op.Divide when Splits(node.A, factor) => [(node.A, factor / node.B, isGain)],
                _ => [],
            };
            Array.ForEach(parts, pending.Push);
            terms.AddRange(parts.Length == 0 ? [(node * factor, isGain)] : []);
        }

        return terms;
    }

    /// <summary>Whether a factor hides a sign or terms of different kinds. A share such as 1 − p, and N − I − R, stay whole.</summary>
    private bool Splits(Node factor, Node other) => steps++ <= MostSteps && factor.Op switch
    {
        Op.Negate => true,
        Op.Constant => factor.Value < 0,
        Op.Multiply => Splits(factor.A, other) || Splits(factor.B, other),
        Op.Divide => Splits(factor.A, other),
        Op.Subtract when factor.DependsOn(Dependence.State) => !IsRemainder(factor),
        Op.Subtract => IsNetRate(factor, other),
        Op.Add => Splits(factor.A, other) || Splits(factor.B, other),
        _ => false,
    };

    /// <summary>A difference of rates, as in (β − γ) I.</summary>
    private bool IsNetRate(Node difference, Node multiplied)
    {
        while (difference.Op == Op.Subtract)
        {
            difference = difference.A;
        }

        return !difference.Is(1) && multiplied.Role == Role.State && IsInfected(multiplied);
    }

    /// <summary>A total less some compartments: the susceptible, where they are only implied.</summary>
    private static bool IsRemainder(Node node)
    {
        for (; node.Op == Op.Subtract; node = node.A)
        {
            if (!node.B.DependsOn(Dependence.State) || node.B.Op is not (Op.Leaf or Op.Add or Op.Divide or Op.Sum))
            {
                return false;
            }
        }

        return node.IsFixed;
    }
}

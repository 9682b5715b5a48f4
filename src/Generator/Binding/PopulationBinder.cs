using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Diagnostics;

namespace EpiDsl.Generator.Binding;

/// <summary>Sorts the compartments into populations, and tells hosts from the pathogen that they shed.</summary>
/// <param name="context">The names.</param>
/// <param name="model">The model, with its compartments and transfers bound.</param>
/// <param name="entries">The declaration of each flow.</param>
internal sealed class PopulationBinder(BindingContext context, BoundModel model, IReadOnlyList<Entry> entries)
{
    private readonly Dictionary<Quantity, List<Quantity>> groups =
        model.Compartments.ToDictionary(compartment => compartment.Quantity, compartment => new List<Quantity> { compartment.Quantity });

    private readonly ILookup<Quantity, Transfer> derivatives = model.Derivatives.ToLookup(term => term.To!.Quantity);

    private IEnumerable<Quantity> States => model.Compartments.Select(compartment => compartment.Quantity);

    private IEnumerable<Transfer> Moves => model.Routes.Concat(model.Pulses.Select(pulse => pulse.Transfer));

    public void Bind()
    {
        PairDeparturesWithArrivals();
        foreach (Transfer move in Moves.Where(move =>
            move is { From: { } from, To: { } to } && IsReservoir(from.Quantity) == IsReservoir(to.Quantity)))
        {
            Join(move.From!.Quantity, move.To!.Quantity);
        }

        Quantity[] shed = [.. States.Select(state => groups[state]).Distinct().Where(IsShed).SelectMany(members => members)];
        HashSet<Quantity> pathogen = [.. shed];

        // Equations do not say who moves where, so those that stand alone are taken to be of one population.
        Join(States.Where(state =>
            derivatives.Contains(state) && groups[state].Count == 1 && NameOf(state) is null && !pathogen.Contains(state)));
        foreach (IGrouping<(string?, bool), Quantity> named in States.Where(state => NameOf(state) is not null)
            .GroupBy(state => (NameOf(state), pathogen.Contains(state))))
        {
            Join(named);
        }

        IEnumerable<Transfer> settings = model.Triggers.SelectMany(trigger => trigger.Changes);
        HashSet<List<Quantity>?> open = [.. Moves.Concat(model.Derivatives).Concat(settings).SelectMany(Crossed)];
        foreach (List<Quantity> members in States.OrderBy(state => NameOf(state) is null).Select(state => groups[state]).Distinct())
        {
            Quantity[] ordered = [.. States.Where(state => groups[state] == members)];
            model.Populations.Add(new(OneName(ordered), ordered, pathogen.Contains(ordered[0]), IsClosed: !open.Contains(members)));
        }
    }

    /// <summary>The positive terms of a sum.</summary>
    private static IEnumerable<Node> Gains(Node sum)
    {
        var pending = new Stack<(Node Term, bool IsGain)>([(sum, true)]);
        for (HashSet<(Node, bool)> seen = []; pending.Count > 0;)
        {
            (Node term, bool isGain) = pending.Pop();
            if (!seen.Add((term, isGain)))
            {
                continue;
            }

            if (term.Op is Op.Add or Op.Subtract or Op.Negate)
            {
                pending.Push((term.A, isGain ^ term.Op == Op.Negate));
                Array.ForEach([.. term.Operands.Skip(1)], second => pending.Push((second, isGain ^ term.Op == Op.Subtract)));
            }
            else if (isGain)
            {
                yield return term;
            }
        }
    }

    private Entry EntryOf(Quantity state) => context.Symbols.Find(state.Name)!.Entry;

    private string? NameOf(Quantity state) => (EntryOf(state).Raw("Population") as string)?.Trim() is { Length: > 0 } name ? name : null;

    private bool IsReservoir(Quantity state) => EntryOf(state).Raw("Reservoir") is true;

    private bool IsInfected(Quantity state) => EntryOf(state).IsInfected;

    /// <summary>Between two infected compartments, such a pair is release at death, as of virus from a cell.</summary>
    private void PairDeparturesWithArrivals()
    {
        model.Routes.AddRange(model.Flows.Select(flow => flow.Transfer));
        ILookup<Node, int> byRate = Enumerable.Range(0, model.Routes.Count)
            .Where(i => model.Routes[i] is { From: null } or { To: null } && model.Routes[i].Amount.DependsOn(Dependence.State))
            .ToLookup(i => model.Routes[i].Amount);
        foreach (int[] pair in byRate.Select(same => same.OrderBy(i => model.Routes[i].From is null).ToArray()))
        {
            if (pair is [var i, var j] && (model.Routes[i], model.Routes[j]) is ({ From: { } from } departure, { To: { } to } arrival)
                && departure.Over.SequenceEqual(arrival.Over) && !(IsInfected(from.Quantity) && IsInfected(to.Quantity)))
            {
                model.Routes[i] = model.Routes[j] = departure with { To = to };
            }
        }
    }

    /// <summary>Shed pathogen is all infected, and what feeds it depends on other infected compartments and not on itself.</summary>
    private bool IsShed(List<Quantity> members)
    {
        if (members.Exists(state => EntryOf(state).Has("Reservoir")) || !members.TrueForAll(IsInfected))
        {
            return members.Exists(IsReservoir);
        }

        int[] inflows =
            [.. Enumerable.Range(0, model.Routes.Count)
                .Where(i => model.Routes[i] is { From: null, To: { } to } && groups[to.Quantity] == members)];
        Node[] terms = [.. members.SelectMany(state => derivatives[state]).SelectMany(term => Gains(term.Amount))];
        Quantity[] sources = StatesIn(inflows.Select(i => model.Routes[i].Amount).Concat(terms));

        // Among equations, what looks like shedding may be the arrival of those whom another equation loses.
        bool mayBeArrivals = StatesIn(terms).Any(source => derivatives.Contains(source) || !IsInfected(source));
        return sources.Any(IsInfected) && !sources.Any(members.Contains) && !mayBeArrivals
            && !inflows.Any(i => entries[i].Raw("Infection") is true);
    }

    private Quantity[] StatesIn(IEnumerable<Node> rates) =>
        [.. context.Graph.Order(rates).Where(node => node.Role == Role.State).Select(node => node.Quantity)];

    /// <summary>The populations whose border a move crosses; null is the outside.</summary>
    private List<Quantity>?[] Crossed(Transfer move)
    {
        List<Quantity>?[] ends = [.. new[] { move.From, move.To }.Select(end => end is null ? null : groups[end.Quantity])];
        return ends[0] == ends[1] ? [] : ends;
    }

    private string? OneName(Quantity[] members)
    {
        Quantity[] named = [.. members.Where(state => NameOf(state) is not null)];
        if (named.FirstOrDefault(state => NameOf(state) != NameOf(named[0])) is { } other)
        {
            EntryOf(other).Text("Population").Report(
                Rule.Population,
                null,
                $"Flows connect '{other.Name}' with '{named[0].Name}', so they are one population, which is named "
                + $"\"{NameOf(named[0])}\" there. Give it one name.");
        }

        return named.Select(NameOf).FirstOrDefault();
    }

    private void Join(IEnumerable<Quantity> states)
    {
        Quantity[] all = [.. states];
        Array.ForEach(all, state => Join(all[0], state));
    }

    private void Join(Quantity one, Quantity other)
    {
        (List<Quantity> larger, List<Quantity> smaller) =
            groups[one].Count >= groups[other].Count ? (groups[one], groups[other]) : (groups[other], groups[one]);
        if (larger != smaller)
        {
            larger.AddRange(smaller);
            smaller.ForEach(state => groups[state] = larger);
        }
    }
}

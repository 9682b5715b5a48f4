using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;

namespace EpiDsl.Generator.Derivation;

/// <summary>The events of a model, as numbers that a solver can watch, and as one function of the state.</summary>
internal sealed class Triggers(BoundModel model, Func<Node, Node> prepare)
{
    private const double Least = 1e-300;

    private readonly Graph graph = model.Graph;

    public Node[] Conditions { get; } = [.. model.Triggers.Select(trigger => prepare(trigger.Condition))];

    /// <summary>For each event, a number that is above 0 exactly where its condition holds, and nears 0 as that is about to flip.</summary>
    public IEnumerable<Node> Guards => model.Triggers.Select(trigger => prepare(Guard(trigger.Condition)));

    /// <summary>Each compartment after the one event whose weight is 1.</summary>
    public Node[] After()
    {
        ILookup<Quantity, (Node Count, Node Value)> changes = model.Triggers
            .SelectMany(trigger => trigger.Changes, (trigger, change) => (change, Acts: Fires(trigger) & change.Domain))
            .ToLookup(
                each => each.change.To!.Quantity,
                each => (Gather(each.change, each.Acts, graph.One), Gather(each.change, each.Acts, prepare(each.change.Amount))));
        return [.. model.Compartments.Select(compartment => compartment.Quantity).Select(state => graph.Make(
            Op.Select,
            Partials.IsZero(graph.Total(changes[state].Select(change => change.Count))),
            graph.Leaf(Role.State, state),
            graph.Total(changes[state].Select(change => change.Value))))];

        Node Gather(Transfer change, Node acts, Node value) => graph.Renaming.Gather(change.To!, change.Over, value.Where(acts));
    }

    private Node Fires(Trigger trigger) => graph.Make(Op.Greater, graph.Leaf(Role.Weight, trigger.Quantity), graph.Zero);

    private Node Guard(Node condition)
    {
        Dictionary<Node, Node> margins = [];
        foreach (Node node in graph.Order([condition]).Where(node => node.IsCondition))
        {
            margins[node] = node.Op switch
            {
                Op.Greater or Op.GreaterOrEqual => node.A - node.B,
                Op.Less or Op.LessOrEqual => node.B - node.A,
                Op.And => graph.Make(Op.Min, margins[node.A], margins[node.B]),
                Op.Or => graph.Make(Op.Max, margins[node.A], margins[node.B]),
                Op.Not => -margins[node.A],
                _ => graph.Make(Op.Select, node, graph.Constant(1 / Least), graph.Constant(-1 / Least)),
            };
        }

        Node margin = margins[condition];
        return graph.Make(Op.Select, condition, graph.Make(Op.Max, margin, graph.Constant(Least)), graph.Make(Op.Min, margin, graph.Zero));
    }
}

using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;

namespace EpiDsl.Generator.Emit;

/// <summary>The rate of one group of a flow, computed alone, so that a stochastic run renews only those that a move changes.</summary>
/// <param name="Flow">The flow.</param>
/// <param name="Group">The variables that pick the group. No sum within the rate runs over them.</param>
/// <param name="Rate">The rate, lowered.</param>
/// <param name="Reads">In the flow's own variables: other than 0 if the rate reads a state that is other than 0.</param>
internal sealed record Propensity(Quantity Flow, IndexVariable[] Group, Node Rate, Node Reads)
{
    /// <summary>Each flow repeats the lets that it uses, so beyond this the code would grow with the square of the model.</summary>
    private const int MostNodes = 5000;

    /// <summary>Leaves room among the 64 that a graph can have.</summary>
    private const int MostIndices = 48;

    /// <summary>Empty for a model that gains nothing by them, or is no stochastic process.</summary>
    public static Propensity[] Of(BoundModel model, IEnumerable<Definition> flows)
    {
        (Graph graph, int nodes) = (model.Graph, 0);
        List<Propensity> all = [];
        foreach (Definition flow in model.Dimensions.Count > 0 && model.Derivatives.Count == 0 ? flows : [])
        {
            List<Node> order = graph.Order([flow.Value]);
            ulong taken = order.Aggregate(0UL, (set, node) => set | node.Free);
            if ((nodes += order.Count) > MostNodes || graph.Variables.In(ulong.MaxValue).Length > MostIndices)
            {
                return [];
            }

            IndexVariable[] group = Array.ConvertAll(flow.Quantity.Shape, Untaken);
            Node rate = graph.Renaming.At(flow.Value, flow.Quantity.Shape, GroupIndex.Of(group));
            all.Add(new(flow.Quantity, group, Lowering.Apply(graph, [rate])[0], ReadsOf(Lowering.Apply(graph, [flow.Value])[0])));

            IndexVariable Untaken(Dimension dimension)
            {
                IndexVariable variable = graph.Variables.Fresh(dimension, taken);
                taken |= variable.Bit;
                return variable;
            }
        }

        return all.Exists(one => Shadows(graph, one.Rate)) ? [] : [.. all];
    }

    /// <summary>Whether a sum that must stand within another's loop runs over the variable of that loop, as it may three deep.</summary>
    private static bool Shadows(Graph graph, Node rate) => graph.Order([rate]).Where(node => node.Op == Op.Sum).Any(outer =>
        graph.Order([outer.A]).Any(inner => inner.Op == Op.Sum && inner.Bound == outer.Bound && (inner.Free & ~outer.Free) != 0));

    /// <summary>A weight of 0 cuts a dependence, and so does a branch that the settings rule out. Nothing else does.</summary>
    private static Node ReadsOf(Node rate)
    {
        Graph graph = rate.Graph;
        Dictionary<Node, Node> reads = [];
        foreach (Node node in graph.Order([rate]))
        {
            reads[node] = node switch
            {
                _ when !node.DependsOn(Dependence.State) => graph.Zero,
                { Op: Op.Leaf } => node,
                { Op: Op.Sum } => graph.Sum(node.Bound, reads[node.A]),
                { Op: Op.Multiply } => Product(node),
                { Op: Op.MultiplyAdd or Op.NegatedMultiplyAdd } => Product(node) + reads[node.C],
                { Op: Op.Select, A.IsFixed: true } => graph.Make(Op.Select, node.A, reads[node.B], reads[node.C]),
                _ => graph.Total(node.Operands.Select(operand => reads[operand]).Distinct()),
            };
        }

        return reads[rate];

        Node Product(Node node) => (Presence(node.A) * reads[node.B]) + (Presence(node.B) * reads[node.A]);

        // The weight is the first factor of a lowered product, however many follow it.
        Node Presence(Node factor) => factor switch
        {
            { IsFixed: true, Free: not 0 } => graph.One.Where(!Partials.IsZero(factor)),
            { Op: Op.Multiply } => Presence(factor.A),
            _ => graph.One,
        };
    }
}

namespace EpiDsl.Generator.Algebra;

/// <summary>Derivatives of many expressions in one direction.</summary>
internal static class ForwardMode
{
    /// <summary>The change of each root, given that of each leaf; null is no change.</summary>
    public static Node[] Tangents(Graph graph, IReadOnlyList<Node> roots, Func<Node, Node?> seed)
    {
        Dictionary<Node, Node> tangents = [];
        foreach (Node node in graph.Order(roots, node => !node.IsCondition))
        {
            tangents[node] = node switch
            {
                { Op: Op.Leaf } => seed(node) ?? graph.Zero,
                _ when node.IsCondition || node.Operands.All(operand => tangents[operand].IsZero) => graph.Zero,
                { Op: Op.Sum } => graph.Sum(node.Bound, tangents[node.A]),
                _ when Partials.Choice(node) is var (condition, then, otherwise) =>
                    graph.Make(Op.Select, condition, tangents[then], tangents[otherwise]),
                _ => graph.Total(node.Operands.Select((operand, i) => Term(node, i, tangents[operand]))),
            };
        }

        return [.. roots.Select(root => tangents[root])];
    }

    /// <summary>The derivative in one leaf.</summary>
    public static Node Derivative(Node root, Node leaf) => Tangents(root.Graph, [root], other => other == leaf ? root.Graph.One : null)[0];

    /// <summary>An infinite slope must not spoil the directions in which its operand stands still.</summary>
    private static Node Term(Node node, int operand, Node change) =>
        change.IsZero ? change
        : Partials.IsSingular(node) ? Partials.Times(change, node, operand).Where(!Partials.IsZero(change))
        : Partials.Times(change, node, operand);
}

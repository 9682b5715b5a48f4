using EpiDsl.Generator.Algebra;

namespace EpiDsl.Generator.Derivation;

/// <summary>
/// Makes a share of an empty group 0 rather than NaN: in <c>beta*S*I/N</c>, S/N counts as 0 where both are 0. A quotient is such
/// a share if its numerator is the flow's source, or compartments that the denominator adds up, or any compartments over a
/// parameter or a group's own denominator. Every other 0/0 stays NaN, and fails.
/// </summary>
internal sealed class EmptyGroups(Graph graph)
{
    /// <summary>Longer products are not taken apart, since lets can make them exponentially long.</summary>
    private const int MostFactors = 32;

    private readonly Dictionary<Node, Node> guarded = [];

    /// <summary>The same expressions for settings at which no fixed denominator is 0, and those denominators.</summary>
    public static Node[] Assume(Graph graph, IReadOnlyList<Node> roots, ISet<Node> nonZero) => graph.Rewrite(roots, node =>
    {
        if (node is not { Op: Op.Empty, A.IsFixed: true })
        {
            return node;
        }

        nonZero.Add(node.A);
        return graph.False;
    });

    /// <summary>Guards an expression. <paramref name="source"/> is the compartment that it drains, if it is a rate.</summary>
    public Node Apply(Node root, Node? source)
    {
        List<Node> order = graph.Order([root], node => !node.IsFixed);
        HashSet<Node> heads = [root, .. order.Where(node => !IsProduct(node)).SelectMany(node => node.Operands)];
        heads.UnionWith(order.Where(node => node.Op == Op.Divide).Select(node => node.B));
        foreach (Node node in order.Where(node => !guarded.ContainsKey(node) || heads.Contains(node)))
        {
            Node plain = node.IsFixed ? node : graph.With(node, operand => guarded[operand]);
            guarded[node] = (heads.Contains(node) ? Guard(node, null) : null) ?? plain;
        }

        return (source is null ? null : Guard(root, source)) ?? guarded[root];
    }

    private static bool IsProduct(Node node) => !node.IsFixed && node.Op is Op.Multiply or Op.Divide or Op.Negate;

    /// <summary>The product with its shares guarded; null if it has none.</summary>
    private Node? Guard(Node product, Node? source)
    {
        if (!IsProduct(product) || Split(product) is not var (factors, denominators))
        {
            return null;
        }

        List<Node> shares = [];
        foreach (Node size in denominators.Where(size => size.Dependence != Dependence.None).ToArray())
        {
            Node[] parts = [.. factors.Where(factor => factor == source || IsShare(factor, size))];
            if (parts.OrderBy(part => part.Free != size.Free).ThenBy(part => part != source).FirstOrDefault() is { } part)
            {
                factors.Remove(part);
                denominators.Remove(size);
                shares.Add((guarded[part] / guarded[size]).Where(!graph.Make(Op.Empty, guarded[size], guarded[part])));
            }
        }

        if (shares.Count == 0)
        {
            return null;
        }

        Node result = factors.Select(Guarded).Concat(shares).Aggregate((a, b) => a * b);
        result = denominators.Select(Guarded).Aggregate(result, (a, b) => a / b);
        result.Label ??= product.Label;
        return result;

        Node Guarded(Node node) => node.IsFixed ? node : guarded[node];
    }

    private (List<Node> Factors, List<Node> Denominators)? Split(Node product)
    {
        (List<Node> factors, List<Node> denominators) = ([], []);
        var pending = new Stack<Node>([product]);
        for (int steps = 0; pending.Count > 0 && steps < 2 * MostFactors; steps++)
        {
            // A fixed quotient is split too, as in beta/N*S*I.
            switch (pending.Pop())
            {
                case { Op: Op.Multiply } node:
                    pending.Push(node.B);
                    pending.Push(node.A);
                    break;
                case { Op: Op.Divide } node:
                    denominators.Add(Known(node.B));
                    pending.Push(node.A);
                    break;
                case { Op: Op.Negate } node:
                    factors.Add(graph.Constant(-1));
                    pending.Push(node.A);
                    break;
                case var node:
                    factors.Add(node);
                    break;
            }
        }

        return pending.Count == 0 ? (factors, denominators) : null;

        Node Known(Node node) => node.IsFixed ? guarded[node] = node : node;
    }

    private bool IsShare(Node factor, Node size) =>
        Members(factor) is { Count: > 0 } members
        && (size.IsFixed || size.Free != 0
            || (Members(size) is { } all && (all.Count > 1 || size.Op == Op.Sum) && members.IsSubsetOf(all)));

    /// <summary>The compartments of which an expression is a weighted sum; null if it is no such sum.</summary>
    private HashSet<Quantity>? Members(Node node)
    {
        List<Node> parts = [.. graph.Order([node], part => !part.IsFixed).Where(part => !part.IsFixed)];
        bool isSum = parts.All(part =>
            part.Role == Role.State || part.Op is Op.Add or Op.Sum || (part.Op == Op.Multiply && (part.A.IsFixed || part.B.IsFixed)));
        return isSum ? [.. parts.Where(part => part.Role == Role.State).Select(part => part.Quantity)] : null;
    }
}

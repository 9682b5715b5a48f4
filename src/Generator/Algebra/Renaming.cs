using EpiDsl.Generator.Diagnostics;

namespace EpiDsl.Generator.Algebra;

/// <summary>Replaces free index variables, without letting a sum capture the replacement.</summary>
internal sealed class Renaming(Graph graph)
{
    private readonly Dictionary<(Node, EquatableArray<(IndexVariable, GroupIndex)>), Node> known = [];
    private int depth;

    /// <summary>A definition, written in the variables of its shape, at some groups.</summary>
    public Node At(Node definition, Dimension[] shape, IReadOnlyList<GroupIndex> indices) =>
        Apply(definition, graph.Variables.For(shape).Select((variable, i) => (variable, indices[i])));

    public Node Apply(Node root, IEnumerable<(IndexVariable From, GroupIndex To)> replacements)
    {
        (IndexVariable From, GroupIndex To)[] map =
            [.. replacements.Where(pair => root.Uses(pair.From) && pair.To != new GroupIndex(pair.From)).OrderBy(pair => pair.From.Bit)];
        return map.Length == 0 ? root : known.GetOrAdd((root, new(map)), () => Replace(root, map));
    }

    /// <summary>
    /// Turns "add this value to that element, for all values of these variables" into what each element receives, written in
    /// the variables of the quantity's shape.
    /// </summary>
    public Node Gather(Node element, IEnumerable<IndexVariable> over, Node value)
    {
        IndexVariable[] own = graph.Variables.For(element.Quantity.Shape);
        Dictionary<IndexVariable, GroupIndex> map = [];
        Node receives = graph.True;
        for (int i = 0; i < own.Length; i++)
        {
            GroupIndex index = element.Indices[i];
            if (index.Variable is { } variable && !map.ContainsKey(variable))
            {
                receives &= graph.InRange(map[variable] = new(own[i], -index.Offset));
            }
            else
            {
                receives &= graph.Make(Op.Equal, graph.Position(new(own[i])), graph.Position(Replace(index, map)));
            }
        }

        Node total = graph.Sum(over.Where(variable => !map.ContainsKey(variable)), value);
        return Apply(total, map.Select(pair => (pair.Key, pair.Value))).Where(receives);
    }

    private static GroupIndex Replace(GroupIndex index, Dictionary<IndexVariable, GroupIndex> map) =>
        index.Variable is not null && map.TryGetValue(index.Variable, out GroupIndex to)
            ? new(to.Variable, to.Offset + index.Offset)
            : index;

    private Node Replace(Node root, (IndexVariable From, GroupIndex To)[] map)
    {
        // Only sums within sums recurse.
        if (depth++ > Limits.Levels)
        {
            throw LimitException.TooComplex();
        }

        ulong replaced = IndexVariables.Set(map.Select(pair => pair.From));
        Dictionary<IndexVariable, GroupIndex> lookup = map.ToDictionary(pair => pair.From, pair => pair.To);
        Dictionary<Node, Node> changed = [];
        foreach (Node node in graph.Order([root], node => (node.Free & replaced) != 0 && node.Op != Op.Sum))
        {
            changed[node] = node switch
            {
                _ when (node.Free & replaced) == 0 => node,
                { Op: Op.Sum } => ReplaceInSum(node, [.. map.Where(pair => node.Uses(pair.From))]),
                { Role: Role.Position } => graph.Position(Replace(node.Indices[0], lookup)),
                { Role: { } role } =>
                    graph.Leaf(role, node.Quantity, node.Indices.Select((index, i) => Clamp(Replace(index, lookup), node, i))),
                _ => graph.With(node, operand => changed[operand]),
            };
        }

        depth--;
        return changed[root];

        static GroupIndex Clamp(GroupIndex index, Node leaf, int i) =>
            index.Variable is null ? new(null, Math.Max(0, Math.Min(index.Offset, leaf.Quantity.Shape[i].Count - 1))) : index;
    }

    private Node ReplaceInSum(Node sum, (IndexVariable From, GroupIndex To)[] map)
    {
        ulong taken = (sum.Free & ~IndexVariables.Set(map.Select(pair => pair.From)))
            | IndexVariables.Set(map.Select(pair => pair.To.Variable).OfType<IndexVariable>());
        IndexVariable bound = graph.Variables.Fresh(sum.Bound.Dimension, taken);
        Node renamed = graph.Sum(bound, Apply(sum.A, [.. map, (sum.Bound, new(bound))]));
        renamed.Label ??= sum.Label;
        return renamed;
    }
}

using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

using Quantity = Generator.Algebra.Quantity;

/// <summary>Writes strata out group by group.</summary>
internal static class WrittenOut
{
    /// <summary>The position of a leaf with fixed groups among its quantity's numbers.</summary>
    public static int Element(Node leaf) =>
        leaf.Indices.Select((index, i) => (index.Offset, leaf.Quantity.Shape[i].Count))
            .Aggregate(0, (flat, next) => (flat * next.Count) + next.Offset);

    /// <summary>The position of such a leaf in the vector of its kind.</summary>
    public static int Position(Node leaf) => leaf.Quantity.Offset + Element(leaf);

    /// <summary>A leaf for each group, in row-major order.</summary>
    public static IEnumerable<Node> Leaves(Graph graph, Role role, Quantity quantity) => quantity.Shape
        .Aggregate(
            (IEnumerable<GroupIndex[]>)[[]],
            (starts, dimension) =>
                starts.SelectMany(_ => Enumerable.Range(0, dimension.Count), (start, i) => (GroupIndex[])[.. start, new(null, i)]))
        .Select(groups => graph.Leaf(role, quantity, groups));

    /// <summary>A definition at the groups of a leaf, with every sum written term by term.</summary>
    public static Node At(Node definition, Node leaf)
    {
        Graph graph = leaf.Graph;
        return graph.Rewrite([graph.Renaming.At(definition, leaf.Quantity.Shape, leaf.Indices)], node => node.Op == Op.Sum
            ? graph.Total(
                Enumerable.Range(0, node.Bound.Dimension.Count).Select(i => graph.Renaming.Apply(node.A, [(node.Bound, new(null, i))])))
            : node)[0];
    }
}

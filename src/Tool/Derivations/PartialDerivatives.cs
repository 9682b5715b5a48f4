using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

using Dimension = Generator.Algebra.Dimension;
using Quantity = Generator.Algebra.Quantity;

/// <summary>One entry of a Jacobian. Under strata it stands for a block, in the indices of its row and its column.</summary>
internal sealed record Entry(Node Row, Node Column, Node Value);

/// <summary>
/// Differentiates in one element of a compartment, ∂f[i]/∂x[j], with Kronecker's delta where the groups must be the same.
/// </summary>
internal sealed class PartialDerivatives(Graph graph, string kronecker)
{
    private readonly Dictionary<Dimension, Quantity> deltas = [];

    /// <summary>Variables that no sum binds, so that none can capture them.</summary>
    private readonly Dictionary<IndexVariable, IndexVariable> spares = [];

    /// <summary>Row by row. <paramref name="values"/> has one node for each state, in the variables of its shape.</summary>
    public Entry[][] Of(IReadOnlyList<Node> values, IReadOnlyList<Quantity> states)
    {
        Node[][] columns = [.. states.Select(state => Column(values, state))];
        return [.. states.Select((row, i) => states.Select((column, j) => Named(row, column, columns[j][i])).ToArray())];
    }

    private IndexVariable[] Spares(Quantity state) =>
    [
        .. graph.Variables.For(state.Shape).Select(own => spares.TryGetValue(own, out IndexVariable? spare)
            ? spare
            : spares[own] = graph.Variables.Fresh(own.Dimension, ulong.MaxValue)),
    ];

    private Node[] Column(IReadOnlyList<Node> values, Quantity state)
    {
        IndexVariable[] at = Spares(state);
        Node[] tangents = ForwardMode.Tangents(graph, values, leaf => leaf.Role == Role.State && leaf.Quantity == state
            ? leaf.Indices.Select((index, i) => Delta(index, at[i])).Aggregate(graph.One, (product, delta) => product * delta)
            : null);
        return at is [] ? tangents : graph.Rewrite(tangents, node => node.Op == Op.Sum ? Sifted(node.Bound, node.A) : node);
    }

    private Node Delta(GroupIndex index, IndexVariable column)
    {
        Dimension dimension = column.Dimension;
        deltas.TryAdd(dimension, new(kronecker, [dimension, dimension]));
        return graph.Leaf(Role.StateChange, deltas[dimension], [index, new(column)]);
    }

    /// <summary>The sum over k of δ[k, j] g[k] is g[j]. A derivative is linear in each delta.</summary>
    private Node Sifted(IndexVariable bound, Node body)
    {
        Node total = graph.Zero;
        foreach (Node delta in graph.Order([body]).Where(node => node.Role == Role.StateChange && node.Indices[0].Variable == bound))
        {
            var at = new GroupIndex(delta.Indices[1].Variable, -delta.Indices[0].Offset);
            total += graph.Renaming.Apply(ForwardMode.Derivative(body, delta), [(bound, at)]).Where(graph.InRange(at));
            body = graph.Rewrite([body], node => node == delta || node is { Op: Op.Divide, A.IsZero: true } ? graph.Zero : node)[0];
        }

        return total + graph.Sum(bound, body);
    }

    private Entry Named(Quantity row, Quantity column, Node value)
    {
        GroupIndex[] at = GroupIndex.Of(graph.Variables.For([.. row.Shape, .. column.Shape]).Skip(row.Shape.Length));
        return new(graph.Leaf(Role.State, row), graph.Leaf(Role.State, column, at), graph.Renaming.Apply(value, Spares(column).Zip(at)));
    }
}

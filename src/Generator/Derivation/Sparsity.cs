using EpiDsl.Generator.Algebra;

namespace EpiDsl.Generator.Derivation;

/// <summary>The groups of a compartment that an expression reads. Null stands for every group of a dimension, as under a sum.</summary>
internal sealed record StateRead(Quantity State, EquatableArray<GroupIndex?> Groups)
{
    public static StateRead Of(Node leaf) => new(leaf.Quantity, new(leaf.Indices.Select(index => (GroupIndex?)index)));

    public StateRead SummedOver(IndexVariable variable) =>
        new(State, new(Groups.Select(group => group?.Variable == variable ? null : group)));
}

/// <summary>
/// The pattern of the Jacobian, in the index variables of each compartment: its size is the same for any number of groups.
/// </summary>
internal static class Sparsity
{
    /// <summary>A rate that reads more than this is taken to read everything.</summary>
    private const int MostReads = 32;

    /// <summary>What each compartment's rate reads; null for everything.</summary>
    public static IEnumerable<StateRead[]?> Of(Equations equations)
    {
        Dictionary<Node, StateRead[]?> reads = [];
        foreach (Node node in equations.Model.Graph.Order(equations.Rhs))
        {
            reads[node] = node switch
            {
                _ when !node.DependsOn(Dependence.State) => [],
                { Op: Op.Leaf } => [StateRead.Of(node)],
                { Op: Op.Sum } => reads[node.A]?.Select(read => read.SummedOver(node.Bound)).Distinct().ToArray(),
                _ => node.Operands.Select(operand => reads[operand]).Aggregate(Union),
            };
        }

        return equations.Rhs.Select(rate => reads[rate]);
    }

    private static StateRead[]? Union(StateRead[]? a, StateRead[]? b) => (a, b) switch
    {
        (null, _) or (_, null) => null,
        ([], _) => b,
        (_, []) => a,
        _ => a.Union(b).ToArray() is { Length: <= MostReads } both ? both : null,
    };
}

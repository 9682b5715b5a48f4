using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;

namespace EpiDsl.Generator.Derivation;

/// <summary>Replaces each input with the choice between its time series and its declared value.</summary>
internal sealed class InputExpansion(BoundModel model)
{
    private readonly Graph graph = model.Graph;
    private readonly Dictionary<Quantity, Node> declared = model.Inputs.ToDictionary(input => input.Quantity, input => input.Value);

    public Node Apply(Node root) => root.DependsOn(Dependence.Input) ? graph.Rewrite([root], Expand)[0] : root;

    private Node Expand(Node node) => node.Role != Role.Input ? node : graph.Make(
        Op.Select,
        graph.Make(Op.Greater, graph.Leaf(Role.HasSeries, node.Quantity, node.Indices), graph.Zero),
        graph.Leaf(Role.Series, node.Quantity, node.Indices),
        graph.Renaming.At(declared[node.Quantity], node.Quantity.Shape, node.Indices));
}

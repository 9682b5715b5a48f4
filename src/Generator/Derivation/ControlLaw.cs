using EpiDsl.Generator.Algebra;

namespace EpiDsl.Generator.Derivation;

/// <summary>As the runtime's enum of this name.</summary>
internal enum ControlLawKind
{
    Quadratic,
    Linear,
    Numeric,
}

/// <summary>How H depends on one control. Unless the law is numeric, as Slope·u + Curvature·u²/2 plus what is free of u.</summary>
internal sealed record ControlLaw(Quantity Control, ControlLawKind Kind, Node Slope, Node Curvature)
{
    public static ControlLaw Of(Quantity control, Node hamiltonian, ReverseMode gradient)
    {
        Graph graph = hamiltonian.Graph;
        (Node u, Node derivative) = (graph.Leaf(Role.Control, control), gradient.In(Role.Control, control));
        Node curvature = ForwardMode.Derivative(derivative, u);
        if (IsCoupled(derivative, u) || curvature.DependsOn(Dependence.Control) || IsPiecewise(hamiltonian, control))
        {
            return new(control, ControlLawKind.Numeric, graph.Zero, graph.Zero);
        }

        Node slope = graph.Rewrite([derivative], node => node == u ? graph.Zero : node)[0];
        return new(control, curvature.IsZero ? ControlLawKind.Linear : ControlLawKind.Quadratic, slope, curvature);
    }

    /// <summary>Whether ∂H/∂u holds another control, or another group of this one.</summary>
    private static bool IsCoupled(Node derivative, Node u) => OnControls(derivative).Any(
        node => (node.Role == Role.Control && node != u) || (node.Op == Op.Sum && u.Uses(node.Bound)));

    private static bool IsPiecewise(Node hamiltonian, Quantity control)
    {
        IEnumerable<Node> corners = OnControls(hamiltonian).Where(node => node.IsCondition || node.Op is Op.Abs or Op.Min or Op.Max);
        return hamiltonian.Graph.Order(corners).Any(node => node.Role == Role.Control && node.Quantity == control);
    }

    private static IEnumerable<Node> OnControls(Node root) =>
        root.Graph.Order([root], node => node.DependsOn(Dependence.Control)).Where(node => node.DependsOn(Dependence.Control));
}

namespace EpiDsl.Generator.Algebra;

/// <summary>The derivatives of one number in all states and controls, for a small multiple of the cost of the number itself.</summary>
internal sealed class ReverseMode
{
    private const Dependence Variable = Dependence.State | Dependence.Control;

    private readonly Graph graph;
    private readonly Dictionary<Node, List<Adjoint>> pending = [];
    private readonly Dictionary<(Role, Quantity), Node> gradients = [];

    public ReverseMode(Node root)
    {
        graph = root.Graph;
        pending[root] = [new(graph.True, graph.One)];
        foreach (Node node in Enumerable.Reverse(graph.Order([root], node => node.DependsOn(Variable) && !node.IsCondition)))
        {
            if (pending.Find(node) is { } adjoints && node.DependsOn(Variable))
            {
                Pass(node, Merge(adjoints));
            }
        }
    }

    /// <summary>The derivative in a compartment or a control, in the variables of its shape.</summary>
    public Node In(Role role, Quantity quantity) => gradients.Find((role, quantity)) ?? graph.Zero;

    private void Pass(Node node, Adjoint adjoint)
    {
        if (node.Role is { } role)
        {
            gradients[(role, node.Quantity)] = In(role, node.Quantity) + graph.Renaming.Gather(node, [], adjoint.Total);
        }
        else if (node.Op == Op.Sum)
        {
            Send(node, node.A, adjoint);
        }
        else if (Partials.Choice(node) is var (condition, then, otherwise))
        {
            Send(node, then, adjoint with { Active = adjoint.Active & condition });
            Send(node, otherwise, adjoint with { Active = adjoint.Active & !condition });
        }
        else
        {
            for (int i = 0; i < node.Operands.Length; i++)
            {
                if (node.Operands[i].DependsOn(Variable))
                {
                    Send(node, node.Operands[i], adjoint with { Value = Partials.Times(adjoint.Value, node, i) });
                }
            }
        }
    }

    /// <summary>An operand that is the same for all groups of a variable receives the sum over them.</summary>
    private void Send(Node from, Node to, Adjoint adjoint)
    {
        ulong spread = from.Free & ~to.Free;
        if (to.DependsOn(Variable))
        {
            pending.GetOrAdd(to, () => []).Add((adjoint.Active.Free & spread) == 0
                ? adjoint with { Value = graph.Sum(graph.Variables.In(spread), adjoint.Value) }
                : new(graph.True, graph.Sum(graph.Variables.In(spread), adjoint.Total)));
        }
    }

    private Adjoint Merge(List<Adjoint> adjoints)
    {
        // Reversed, they stand in the order in which the modeller wrote their uses.
        Adjoint[] parts =
        [
            .. Enumerable.Reverse(adjoints).GroupBy(part => part.Active, part => part.Value)
            .Select(same => new Adjoint(same.Key, graph.Total(same))),
        ];
        return parts.Length == 1
            ? parts[0]
            : new(parts.Aggregate(graph.False, (any, part) => any | part.Active), graph.Total(parts.Select(part => part.Total)));
    }

    /// <summary>
    /// A derivative that counts only where the node is in a branch that is taken. The condition travels apart from the value
    /// down to the leaves, since 0 times the NaN of a branch not taken would still be NaN.
    /// </summary>
    private readonly record struct Adjoint(Node Active, Node Value)
    {
        public Node Total => Value.Where(Active);
    }
}

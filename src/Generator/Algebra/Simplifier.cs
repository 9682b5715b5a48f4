namespace EpiDsl.Generator.Algebra;

/// <summary>
/// The rules applied as a node is made. They keep the modeller's order of operands, move signs outwards, and never cancel a
/// quotient, so that 0/0 still fails.
/// </summary>
internal static class Simplifier
{
    /// <summary>A simpler equal of the operation; null if there is none.</summary>
    public static Node? Apply(Op op, Node a, Node b, Node c) => Fold(op, a, b, c) ?? op switch
    {
        Op.Negate or Op.Not => a.Op == op ? a.A : null,
        Op.Add => a.IsZero ? b : b.IsZero ? a : IsNegative(b) ? a - (-b) : IsNegative(a) ? b - (-a) : null,
        Op.Subtract => b.IsZero ? a : a.IsZero ? -b : IsNegative(b) ? a + (-b) : null,
        Op.Multiply => a.IsZero || b.Is(1) ? a : b.IsZero || a.Is(1) ? b : IsNegative(a) ? -(-a * b) : IsNegative(b) ? -(a * -b) : null,
        Op.Divide => b.Is(1) ? a : IsNegative(a) ? -(-a / b) : IsNegative(b) ? -(a / -b) : null,
        Op.Power => b.Is(1) ? a : b.IsZero ? a.Graph.One : null,
        Op.Select => Select(a, b, c),
        Op.And => Junction(a, b, a.Graph.False, a.Graph.True),
        Op.Or => Junction(a, b, a.Graph.True, a.Graph.False),
        >= Op.Less => a == b ? Truth(a.Graph, op is not (Op.Less or Op.Greater)) : null,
        _ => null,
    };

    private static Node? Fold(Op op, Node a, Node? b, Node? c)
    {
        if (op == Op.Not && a.Op is Op.True or Op.False)
        {
            return Truth(a.Graph, a.Op == Op.False);
        }

        if (a.Op != Op.Constant || b is { Op: not Op.Constant } || c is { Op: not Op.Constant })
        {
            return null;
        }

        double value = Evaluator.Apply(op, a.Value, b?.Value ?? 0, c?.Value ?? 0);
        return op >= Op.True ? Truth(a.Graph, value != 0) : a.Graph.Constant(value);
    }

    private static Node Truth(Graph graph, bool holds) => holds ? graph.True : graph.False;

    private static bool IsNegative(Node node) => node.Op == Op.Negate || node is { Op: Op.Constant, Value: < 0 };

    private static Node? Select(Node condition, Node then, Node otherwise) => condition.Op switch
    {
        _ when then == otherwise => then,
        Op.True => then,
        Op.False => otherwise,
        Op.Not => condition.Graph.Make(Op.Select, condition.A, otherwise, then),
        _ => null,
    };

    private static Node? Junction(Node a, Node b, Node decisive, Node neutral) =>
        a == decisive || b == decisive || IsNot(a, b) || IsNot(b, a) ? decisive : a == neutral || a == b ? b : b == neutral ? a : null;

    private static bool IsNot(Node a, Node b) => a.Op == Op.Not && a.A == b;
}

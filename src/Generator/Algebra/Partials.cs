namespace EpiDsl.Generator.Algebra;

/// <summary>The derivative of each operation in its operands, shared by the forward and the reverse mode.</summary>
internal static class Partials
{
    /// <summary>For an operation that picks one of two values: the condition, and what it picks when that holds and when not.</summary>
    public static (Node Condition, Node Then, Node Otherwise)? Choice(Node node) => node.Op switch
    {
        Op.Select => (node.A, node.B, node.C),
        Op.Min => (node.Graph.Make(Op.LessOrEqual, node.A, node.B), node.A, node.B),
        Op.Max => (node.Graph.Make(Op.GreaterOrEqual, node.A, node.B), node.A, node.B),
        _ => null,
    };

    /// <summary>The derivative in an operand, times a factor.</summary>
    public static Node Times(Node factor, Node node, int operand) => (node.Op, operand) switch
    {
        (Op.Add, _) or (Op.Subtract, 0) => factor,
        (Op.Negate or Op.Subtract, _) => -factor,
        (Op.Multiply, 0) => factor * node.B,
        (Op.Multiply, _) => node.A * factor,
        (Op.Divide, 0) => factor / node.B,
        (Op.Divide, _) => -(factor * node / node.B),
        (Op.Power, 0) => factor * InBase(node.A, node.B),
        (Op.Power, _) => factor * (node * Function.Log.Of(node.A)).Where(!IsZero(node.A)),
        (Op.Abs, _) => factor * Sign(node.A),
        _ => factor * node.Function.Slope(node),
    };

    /// <summary>Whether the derivative may be infinite where the value is not, as that of sqrt(I) at 0.</summary>
    public static bool IsSingular(Node node) =>
        node is { Op: Op.Call, Function.IsSingular: true } or { Op: Op.Power, B: not { Op: Op.Constant, Value: >= 1 } };

    public static Node IsZero(Node node) => node.Graph.Make(Op.Equal, node, node.Graph.Zero);

    private static Node InBase(Node x, Node p) => (p * x.Graph.Make(Op.Power, x, p - x.Graph.One)).Where(!IsZero(p));

    private static Node Sign(Node x) =>
        x.Graph.Make(
            Op.Select, x.Graph.Make(Op.Less, x, x.Graph.Zero), -x.Graph.One, x.Graph.One.Where(x.Graph.Make(Op.Greater, x, x.Graph.Zero)));
}

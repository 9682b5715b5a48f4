namespace EpiDsl.Generator.Algebra;

/// <summary>Computes expressions without generating code. A condition is 1 or 0.</summary>
internal static class Evaluator
{
    /// <summary>The value where all groups are alike; null if <paramref name="leaf"/> gives null for any leaf.</summary>
    public static double? Evaluate(Node root, Func<Node, double?> leaf)
    {
        Dictionary<Node, double> values = [];
        foreach (Node node in root.Graph.Order([root]))
        {
            double? value = node.Op switch
            {
                Op.Constant => node.Value,
                Op.Leaf => node.Role == Role.Pi ? Math.PI : leaf(node),
                Op.Call => node.Function.Value(Operand(0)),
                Op.Sum => node.Bound.Dimension.Count * Operand(0),
                _ => Apply(node.Op, Operand(0), Operand(1), Operand(2)),
            };
            if (value is null)
            {
                return null;
            }

            values[node] = value.Value;

            double Operand(int i) => i < node.Operands.Length ? values[node.Operands[i]] : 0;
        }

        return values[root];
    }

    public static double Apply(Op op, double a, double b, double c) => op switch
    {
        Op.Negate => -a,
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Power => Math.Pow(a, b),
        Op.MultiplyAdd => (a * b) + c,
        Op.NegatedMultiplyAdd => c - (a * b),
        Op.Abs => Math.Abs(a),
        Op.Min => Math.Min(a, b),
        Op.Max => Math.Max(a, b),
        Op.Select => a != 0 ? b : c,
        _ => Holds(op, a, b) ? 1 : 0,
    };

    private static bool Holds(Op op, double a, double b) => op switch
    {
        Op.Not => a == 0,
        Op.And => a != 0 && b != 0,
        Op.Or => a != 0 || b != 0,
        Op.Empty => a == 0 && b == 0,
        Op.Less => a < b,
        Op.LessOrEqual => a <= b,
        Op.Greater => a > b,
        Op.GreaterOrEqual => a >= b,
        Op.Equal => a == b,
        _ => op == Op.True,
    };
}

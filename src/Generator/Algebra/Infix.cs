using System.Globalization;

namespace EpiDsl.Generator.Algebra;

/// <summary>Writes expressions in the modeller's language, for comments. What is too long for a line is cut short.</summary>
internal static class Infix
{
    private const int Longest = 200;

    private enum Binding
    {
        Or,
        And,
        Comparison,
        Sum,
        Product,
        Power,
        Atom,
    }

    /// <param name="graph">Their graph.</param>
    /// <param name="roots">The expressions.</param>
    /// <param name="index">The name of an index variable.</param>
    /// <param name="byLabel">Whether a part that the modeller has named goes by that name.</param>
    public static string[] Of(Graph graph, IReadOnlyList<Node> roots, Func<IndexVariable, string> index, bool byLabel = false)
    {
        Dictionary<Node, (string Text, Binding Binding)> written = [];
        foreach (Node node in graph.Order(roots))
        {
            (string text, Binding binding) = byLabel && node is { Label: { } label, Free: 0, Operands.Length: > 0 }
                ? (label, Binding.Atom)
                : Write(node);
            written[node] = (text.Length > Longest ? text[..Longest] + "…" : text, binding);
        }

        return [.. roots.Select(root => written[root].Text)];

        (string, Binding) Write(Node node) => node.Op switch
        {
            Op.Constant => (node.Value.ToString("G15", CultureInfo.InvariantCulture), node.Value < 0 ? Binding.Sum : Binding.Atom),
            Op.Leaf => (Leaf(node, index), Binding.Atom),
            Op.Negate => ($"-{Within(node.A, Binding.Product)}", Binding.Sum),
            Op.Add => Binary(node, " + ", Binding.Sum, right: Binding.Sum),
            Op.Subtract => Binary(node, " - ", Binding.Sum, right: Binding.Product),
            Op.Multiply => Binary(node, "*", Binding.Product, right: Binding.Product),
            Op.Divide => Binary(node, "/", Binding.Product, right: Binding.Power),
            Op.Power => ($"{Within(node.A, Binding.Atom)}^{Within(node.B, Binding.Atom)}", Binding.Power),
            Op.MultiplyAdd => ($"{Within(node.C, Binding.Sum)} + {Binary(node, "*", Binding.Product, Binding.Product).Item1}", Binding.Sum),
            Op.NegatedMultiplyAdd =>
                ($"{Within(node.C, Binding.Sum)} - {Binary(node, "*", Binding.Product, Binding.Product).Item1}", Binding.Sum),
            Op.Call => Call(node.Function.Name, node),
            Op.Select => Call("if", node),
            Op.Sum => ($"sum({index(node.Bound)}, {written[node.A].Text})", Binding.Atom),
            Op.And => Binary(node, " && ", Binding.And, right: Binding.And),
            Op.Or => Binary(node, " || ", Binding.Or, right: Binding.Or),
            Op.Less => Binary(node, " < ", Binding.Comparison, right: Binding.Sum),
            Op.LessOrEqual => Binary(node, " <= ", Binding.Comparison, right: Binding.Sum),
            Op.Greater => Binary(node, " > ", Binding.Comparison, right: Binding.Sum),
            Op.GreaterOrEqual => Binary(node, " >= ", Binding.Comparison, right: Binding.Sum),
            Op.Equal => Binary(node, " == ", Binding.Comparison, right: Binding.Sum),
            _ => Call(node.Op.ToString().ToLowerInvariant(), node),
        };

        string Within(Node node, Binding least) => written[node].Binding < least ? $"({written[node].Text})" : written[node].Text;

        (string, Binding) Binary(Node node, string sign, Binding own, Binding right) =>
            (Within(node.A, own) + sign + Within(node.B, right), own);

        (string, Binding) Call(string name, Node node) =>
            ($"{name}({node.Operands.Select(operand => written[operand].Text).Join(", ")})", Binding.Atom);
    }

    private static string Leaf(Node leaf, Func<IndexVariable, string> index)
    {
        return leaf.Role switch
        {
            Role.Time => "t",
            Role.Pi => "pi",
            Role.Position => Group(leaf.Indices[0], 0),
            Role.Costate => "λ" + Element(),
            Role.State or Role.Control or Role.Parameter or Role.Input or Role.Table => Element(),
            _ => $"{leaf.Role}({Element()})",
        };

        string Element() => leaf.Quantity?.Name + (leaf.Indices.Count == 0 ? "" : $"[{leaf.Indices.Select(Group).Join(", ")}]");

        string Group(GroupIndex group, int place) => group.Variable is { } variable
            ? index(variable) + group.Offset.ToString(" + 0; - 0;''", CultureInfo.InvariantCulture)
            : leaf.Quantity!.Shape[place].LabelAt(group.Offset);
    }
}

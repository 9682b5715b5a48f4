using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Tool.Derivations;

using Dimension = Generator.Algebra.Dimension;

/// <summary>Turns the generator's nodes into formulas.</summary>
internal sealed class Transcriber(BoundModel model, Vocabulary vocabulary)
{
    private const int LargestWholePower = 12;

    private readonly Graph graph = model.Graph;

    /// <summary>The tests for zero that the modeller wrote. Any other only guards a derivative against 0 times infinity.</summary>
    private readonly HashSet<Node> declaredTests =
    [
        .. model.Graph.Order(
            model.Transfers.Concat(model.Pulses.Select(pulse => pulse.Transfer)).Select(transfer => transfer.Amount)
                .Concat(model.Triggers.SelectMany(trigger => trigger.Changes.Select(change => change.Amount).Append(trigger.Condition)))
                .Concat(model.Lets.Concat(model.Inputs).Select(definition => definition.Value))
                .Concat(model.Constraints.Select(constraint => constraint.Value).Append(model.Objective).OfType<Functional>()
                    .SelectMany(functional => (Node[])[functional.Running, functional.Final])))
            .Where(node => node.Op == Op.Equal),
    ];

    private readonly Dictionary<string, Definition> lets = model.Lets.ToDictionary(let => let.Quantity.Name);

    /// <summary>With each let by its name.</summary>
    public Formula Write(Node root) => Write(root, LetAt);

    /// <summary>A let's own definition, with the others by their names.</summary>
    public Formula Define(Node value) => Write(value, node => node == value ? null : LetAt(node));

    /// <summary>With the lets written out.</summary>
    public Formula Inline(Node root) => Write(root, _ => null);

    public Formula Sum(IndexVariable index, Formula body) => body.IsZero ? body
        : body.Terms.All(term => term.IsNegative) ? -Sum(index, -body)
        : Operation.Of(Op.Sum, vocabulary.Index(index), body);

    private static bool HoldsForEveryGroup(Node test) =>
        test is { Op: Op.Less or Op.GreaterOrEqual, A.Role: Role.Position, B.Op: Op.Constant }
        && test.A.Indices is [{ Variable.Dimension.Count: var count, Offset: var offset }]
        && (test.Op == Op.Less ? count - 1 + offset < test.B.Value : offset >= test.B.Value);

    private static Formula Negated(Formula condition) => (Operation)condition.Atom! switch
    {
        { Op: Op.Not } not => not.Operands[0],
        { Op: Op.And or Op.Or } both => Operation.Of(both.Op == Op.And ? Op.Or : Op.And, [.. both.Operands.Select(Negated)]),
        { Op: Op.Equal } => Operation.Of(Op.Not, condition),
        var order => Operation.Of(
            order.Op switch { Op.Less => Op.GreaterOrEqual, Op.LessOrEqual => Op.Greater, Op.Greater => Op.LessOrEqual, _ => Op.Less },
            order.Operands),
    };

    private Formula Write(Node root, Func<Node, Symbol?> name)
    {
        Dictionary<Node, Formula> written = [];
        foreach (Node node in graph.Order([root], node => name(node) is null))
        {
            written[node] = name(node) is { } symbol ? symbol : Write(node, [.. node.Operands.Select(operand => written[operand])]);
        }

        return written[root];
    }

    private Formula Write(Node node, Formula[] operands) => node.Op switch
    {
        Op.Constant => node.Value,
        Op.Leaf => Leaf(node),
        Op.Negate => -operands[0],
        Op.Add => operands[0] + operands[1],
        Op.Subtract => operands[0] - operands[1],
        Op.Multiply => operands[0] * operands[1],
        Op.Divide => operands[0] / operands[1],
        Op.Power when operands[1].Number is { } exponent && double.IsInteger(exponent) && Math.Abs(exponent) <= LargestWholePower =>
            exponent == 0 ? Formula.One : operands[0].Power((int)exponent),
        Op.Power when operands[0].IsZero && operands[1].Atom is Symbol => Formula.Zero,
        Op.Call => Operation.Of(node.Function, operands[0]),
        Op.Equal when LabelIn(node) is { } label => Operation.Of(Op.Equal, operands[0], label),
        Op.Not => Negated(operands[0]),
        Op.Select when HoldsForEveryGroup(node.A) => operands[1],
        Op.Select when IsGuard(node) || operands[1].Key == operands[2].Key => operands[2],
        Op.Select when operands[1].Terms.Concat(operands[2].Terms).All(term => term.IsNegative) =>
            -Operation.Of(Op.Select, operands[0], -operands[1], -operands[2]),
        Op.Sum => Sum(node.Bound, operands[0]),
        _ => Operation.Of(node.Op, operands),
    };

    /// <summary>The label that an index is compared with, where the language can spell it.</summary>
    private Symbol? LabelIn(Node equality) =>
        equality is { A: { Role: Role.Position, Indices: [{ Offset: 0, Variable.Dimension.Labels: var labels }] }, B.Op: Op.Constant }
        && double.IsInteger(equality.B.Value) && labels.ElementAtOrDefault((int)equality.B.Value) is { } label
        && Names.IsName(label) && !vocabulary.IsDeclared(label)
            ? new(label) { Lettering = new(label) }
            : null;

    private bool IsGuard(Node select) => select is { A: { Op: Op.Equal, B.IsZero: true } test, B.IsZero: true }
        && test.A.Role != Role.Position && !declaredTests.Any(declared => declared == test || declared.Free != 0);

    private Formula Leaf(Node leaf) => leaf.Role switch
    {
        Role.Position => (Formula)vocabulary.Index(leaf.Indices[0].Variable!) + leaf.Indices[0].Offset,
        Role.Table when leaf.Free == 0 => leaf.Quantity.Table![WrittenOut.Element(leaf)],
        _ => vocabulary.Of(leaf),
    };

    /// <summary>The let that a node is, at whichever groups. A label is only a hint, since rewriting carries labels along.</summary>
    private Symbol? LetAt(Node node)
    {
        if (node.Operands is [] || node.Label is null || !lets.TryGetValue(node.Label, out Definition? let))
        {
            return null;
        }

        IEnumerable<GroupIndex[]> candidates = [[]];
        foreach (Dimension dimension in let.Quantity.Shape)
        {
            GroupIndex[] free = GroupIndex.Of(graph.Variables.In(node.Free).Where(variable => variable.Dimension == dimension));
            IEnumerable<GroupIndex> choices = free is []
                ? Enumerable.Range(0, Math.Min(dimension.Count, 8)).Select(i => new GroupIndex(null, i))
                : free;
            candidates = candidates.SelectMany(_ => choices, (start, next) => (GroupIndex[])[.. start, next]);
        }

        return candidates.Take(64).FirstOrDefault(at => graph.Renaming.At(let.Value, let.Quantity.Shape, at) == node) is { } groups
            ? vocabulary.Element(let.Quantity.Name, let.Quantity, groups, node.Dependence)
            : null;
    }
}

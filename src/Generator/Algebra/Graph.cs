using EpiDsl.Generator.Diagnostics;

namespace EpiDsl.Generator.Algebra;

/// <summary>Makes the nodes of one model, simplified and each once. One thread uses one graph.</summary>
internal sealed class Graph
{
    private readonly Dictionary<NodeKey, Node> nodes = [];
    private readonly CancellationToken cancellation;
    private int walks;
    private int work;

    public Graph(CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        Renaming = new(this);
        (Zero, One, True, False) = (Constant(0), Constant(1), Intern(new(Op.True)), Intern(new(Op.False)));
    }

    public IndexVariables Variables { get; } = new();

    public Renaming Renaming { get; }

    public Node Zero { get; }

    public Node One { get; }

    public Node True { get; }

    public Node False { get; }

    public Node Invalid => Leaf(Role.Invalid);

    public Node Constant(double value) => Intern(new(Op.Constant, Value: value == 0 ? 0 : value));

    /// <summary>A quantity's numbers, in the variables of its own shape.</summary>
    public Node Leaf(Role role, Quantity? quantity = null) => Leaf(role, quantity, GroupIndex.Of(Variables.For(quantity?.Shape ?? [])));

    public Node Leaf(Role role, Quantity? quantity, IEnumerable<GroupIndex> indices) =>
        Intern(new(Op.Leaf, Subject: quantity, Role: role, Indices: new(indices)));

    public Node Position(GroupIndex index) => index.Variable is null ? Constant(index.Offset) : Leaf(Role.Position, null, [index]);

    /// <summary>The condition that an index stays within its dimension.</summary>
    public Node InRange(GroupIndex index) => index switch
    {
        { Variable: { } variable, Offset: > 0 } =>
            Make(Op.Less, Position(new(variable)), Constant(variable.Dimension.Count - index.Offset)),
        { Variable: { } variable, Offset: < 0 } => Make(Op.GreaterOrEqual, Position(new(variable)), Constant(-index.Offset)),
        _ => True,
    };

    public Node Make(Op op, Node a, Node? b = null, Node? c = null) => Simplifier.Apply(op, a, b!, c!) ?? Intern(new(op, a, b, c));

    /// <summary>A call of a constant stays a call unless its value is whole, so that log(2) is printed as such.</summary>
    public Node Call(Function function, Node argument) =>
        argument.Op == Op.Constant && function.Value(argument.Value) is var value && value % 1 == 0
            ? Constant(value)
            : Intern(new(Op.Call, argument, Subject: function));

    public Node Total(IEnumerable<Node> terms) => terms.Aggregate(Zero, (total, term) => total + term);

    public Node Sum(IEnumerable<IndexVariable> variables, Node body) =>
        variables.Reverse().Aggregate(body, (inner, variable) => Sum(variable, inner));

    public Node Sum(IndexVariable variable, Node body)
    {
        if (!body.Uses(variable))
        {
            return Constant(variable.Dimension.Count) * body;
        }

        if (body.Op == Op.Negate)
        {
            return -Sum(variable, body.A);
        }

        IndexVariable bound = Variables.Fresh(variable.Dimension, body.Free & ~variable.Bit);
        body = Renaming.Apply(body, [(variable, new(bound))]);
        return body.Uses(bound) ? Intern(new(Op.Sum, body, Subject: bound)) : Sum(bound, body);
    }

    /// <summary>The same operation on other operands.</summary>
    public Node With(Node node, Func<Node, Node> operand)
    {
        Node result = node.Op switch
        {
            _ when node.Operands.Length == 0 => node,
            Op.Call => Call(node.Function, operand(node.A)),
            Op.Sum => Sum(node.Bound, operand(node.A)),
            _ => Make(
                node.Op,
                operand(node.A),
                node.Operands.Length > 1 ? operand(node.B) : null,
                node.Operands.Length > 2 ? operand(node.C) : null),
        };
        result.Label ??= node.Label;
        return result;
    }

    /// <summary>
    /// Rebuilds expressions from the leaves up. <paramref name="change"/> sees each node with its operands already changed.
    /// </summary>
    public Node[] Rewrite(IReadOnlyList<Node> roots, Func<Node, Node> change)
    {
        Dictionary<Node, Node> changed = [];
        foreach (Node node in Order(roots))
        {
            (changed[node] = change(With(node, operand => changed[operand]))).Label ??= node.Label;
        }

        return [.. roots.Select(root => changed[root])];
    }

    /// <summary>
    /// The nodes under some roots, each after its operands. The walk goes below a node only if <paramref name="enter"/> allows.
    /// </summary>
    public List<Node> Order(IEnumerable<Node> roots, Func<Node, bool>? enter = null)
    {
        cancellation.ThrowIfCancellationRequested();
        var pending = new Stack<Node>(roots);
        List<Node> found = [];
        int walk = ++walks;
        while (pending.Count > 0)
        {
            Node node = pending.Pop();
            if (node.Visit != walk)
            {
                node.Visit = walk;
                found.Add(node);
                Array.ForEach(enter is null || enter(node) ? node.Operands : [], pending.Push);
            }
        }

        work += found.Count + 1;
        found.Sort((a, b) => a.Id - b.Id);
        return work <= Limits.Work ? found : throw LimitException.TooComplex();
    }

    private static Dependence DependenceOf(Role role) => role switch
    {
        Role.Invalid => Dependence.Invalid,
        <= Role.HasSeries => Dependence.Setting,
        Role.Time => Dependence.Time,
        <= Role.SeriesSlope => Dependence.Input,
        Role.State => Dependence.State,
        Role.Control => Dependence.Control,
        _ => Dependence.Multiplier,
    };

    private Node Intern(NodeKey key)
    {
        if (nodes.TryGetValue(key, out Node? known))
        {
            return known;
        }

        ulong free = key.Indices?.Aggregate(0UL, (set, index) => set | (index.Variable?.Bit ?? 0)) ?? 0;
        free |= (key.A?.Free ?? 0) | (key.B?.Free ?? 0) | (key.C?.Free ?? 0);
        return nodes[key] = new(this, nodes.Count < Limits.Nodes ? nodes.Count : throw LimitException.TooComplex(), key)
        {
            Free = key.Subject is IndexVariable bound ? free & ~bound.Bit : free,
            Dependence = key.Op == Op.Leaf
                ? DependenceOf(key.Role)
                : (key.A?.Dependence ?? 0) | (key.B?.Dependence ?? 0) | (key.C?.Dependence ?? 0),
        };
    }
}

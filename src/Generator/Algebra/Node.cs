namespace EpiDsl.Generator.Algebra;

/// <summary>
/// An expression in a <see cref="Graph"/>; equal expressions are one object. A node with free index variables stands for one
/// number at each combination of their groups. Graphs may be very deep, so passes walk <see cref="Graph.Order"/> and never recurse.
/// </summary>
internal sealed class Node(Graph graph, int id, NodeKey key)
{
    public Graph Graph => graph;

    /// <summary>Greater than that of any operand.</summary>
    public int Id => id;

    public Op Op => key.Op;

    public Node A => key.A!;

    public Node B => key.B!;

    public Node C => key.C!;

    public Node[] Operands { get; } = key.A is null ? [] : key.B is null ? [key.A] : key.C is null ? [key.A, key.B] : [key.A, key.B, key.C];

    public double Value => key.Value;

    public Function Function => (Function)key.Subject!;

    public IndexVariable Bound => (IndexVariable)key.Subject!;

    /// <summary>A leaf's role; null for other nodes.</summary>
    public Role? Role => key.Op == Op.Leaf ? key.Role : null;

    public Quantity Quantity => (Quantity)key.Subject!;

    public IReadOnlyList<GroupIndex> Indices => key.Indices ?? (IReadOnlyList<GroupIndex>)[];

    public required Dependence Dependence { get; init; }

    /// <summary>The set of index variables that it varies with.</summary>
    public required ulong Free { get; init; }

    /// <summary>Whether it stays the same throughout a solve.</summary>
    public bool IsFixed => (Dependence & ~Dependence.Setting) == 0;

    public bool IsCondition => Op >= Op.True;

    public bool IsComparison => Op >= Op.Less;

    public bool IsZero => Is(0);

    /// <summary>The modeller's name for it, for generated code.</summary>
    public string? Label { get; set; }

    /// <summary>The last walk that visited it.</summary>
    public int Visit { get; set; }

    public static Node operator -(Node a) => a.Graph.Make(Op.Negate, a);

    public static Node operator !(Node a) => a.Graph.Make(Op.Not, a);

    public static Node operator +(Node a, Node b) => a.Graph.Make(Op.Add, a, b);

    public static Node operator -(Node a, Node b) => a.Graph.Make(Op.Subtract, a, b);

    public static Node operator *(Node a, Node b) => a.Graph.Make(Op.Multiply, a, b);

    public static Node operator /(Node a, Node b) => a.Graph.Make(Op.Divide, a, b);

    public static Node operator &(Node a, Node b) => a.Graph.Make(Op.And, a, b);

    public static Node operator |(Node a, Node b) => a.Graph.Make(Op.Or, a, b);

    public bool Is(double value) => Op == Op.Constant && Value == value;

    public bool DependsOn(Dependence any) => (Dependence & any) != 0;

    public bool Uses(IndexVariable variable) => (Free & variable.Bit) != 0;

    /// <summary>This where the condition holds, and 0 elsewhere.</summary>
    public Node Where(Node condition) => graph.Make(Op.Select, condition, this, graph.Zero);

    public override int GetHashCode() => id;
}

/// <summary>All that makes a node what it is. The subject is a function, a bound variable or a quantity.</summary>
internal readonly record struct NodeKey(
    Op Op,
    Node? A = null,
    Node? B = null,
    Node? C = null,
    double Value = 0,
    object? Subject = null,
    Role Role = default,
    EquatableArray<GroupIndex>? Indices = null);

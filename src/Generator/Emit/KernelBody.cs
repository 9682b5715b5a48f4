using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Diagnostics;

namespace EpiDsl.Generator.Emit;

/// <summary>
/// Schedules the statements of one method. A loop nest computes only the nodes that vary with all of its variables; a node
/// that varies with fewer was computed before it, into a local or into working memory. So nothing is computed twice in a loop,
/// and the code is the same for any number of groups.
/// </summary>
internal sealed partial class KernelBody
{
    /// <summary>Longer code gets a local, which also keeps the C# compiler's recursion shallow.</summary>
    private const int LongestInline = 100;

    private readonly Frame frame;
    private readonly bool usesFields;
    private readonly CodeWriter prologue = new();
    private readonly CodeWriter body = new();
    private readonly LeafReader leaves;
    private readonly Dictionary<Node, Code> scalars = [];
    private readonly Dictionary<Node, string> arrays = [];
    private readonly HashSet<string> labels = [];
    private int locals;
    private long scratch;

    public KernelBody(Frame frame, bool usesFields)
    {
        (this.frame, this.usesFields) = (frame, usesFields);

        // While the settings are being filled, each is read no sooner than it is needed.
        leaves = new(frame, frame.Storage == Storage.Settings ? body : prologue);
    }

    private Graph Graph => frame.Graph;

    /// <summary>The body of a kernel that takes its fixed values from the frame's fields.</summary>
    public static CodeWriter Of(Frame frame, IEnumerable<Assignment> assignments)
    {
        Assignment[] all = [.. assignments];
        var lowered = new Queue<Node>(Lowering.Apply(frame.Graph, [.. all.SelectMany(assignment => assignment.Values)]));
        var kernel = new KernelBody(frame, usesFields: true);
        kernel.Write([.. all.Select(assignment => assignment with { Values = [.. assignment.Values.Select(_ => lowered.Dequeue())] })]);
        return kernel.Finish();
    }

    /// <summary>Writes statements that do not depend on each other. Those without loops come last, in their order.</summary>
    public void Write(IEnumerable<Assignment> assignments)
    {
        Assignment[] all = [.. assignments];
        Node[] roots = [.. all.SelectMany(assignment => assignment.Values)];
        Node[] order = Pending(roots, _ => true);
        HashSet<Node> shared = Shared(order, roots);
        HashSet<Node> kept =
        [
            .. order.SelectMany(node => node.Operands.Where(operand => operand.Free != (node.Op == Op.Sum ? node.A.Free : node.Free))),
            .. order.Select(node => DotOperands(node)?.Varying).OfType<Node>(),
            .. all.SelectMany(assignment => assignment.Values.Where(value => value.Free != IndexVariables.Set(assignment.Loops))),
        ];
        foreach (Node node in order)
        {
            if (node.Op == Op.Sum)
            {
                WriteSum(node);
            }
            else if (node.Free == 0)
            {
                Compute(node, scalars, body, keep: shared.Contains(node) || kept.Contains(node));
            }
            else if (kept.Contains(node))
            {
                WriteArray(node);
            }
        }

        var nests = all.GroupBy(assignment => new EquatableArray<IndexVariable>(assignment.Loops));
        foreach (IGrouping<EquatableArray<IndexVariable>, Assignment> nest in nests.OrderBy(nest => nest.Key.Count == 0))
        {
            WriteNest([.. nest.Key], [.. nest], body);
        }
    }

    public CodeWriter Finish()
    {
        var code = new CodeWriter();
        if (scratch > 0)
        {
            long length = scratch <= Limits.Numbers ? scratch : throw LimitException.TooComplex();
            code.Line(Invariant($"using var scratch = new Scratch({length});"));
        }

        code.Append(prologue);
        code.Append(body);
        return code;
    }

    private static HashSet<Node> Shared(Node[] order, Node[] roots)
    {
        HashSet<Node> seen = [];
        return [.. order.SelectMany(node => node.Operands).Concat(roots).Where(node => !seen.Add(node))];
    }

    private Node[] Pending(Node[] roots, Func<Node, bool> within)
    {
        return [.. Graph.Order(roots, IsPending).Where(IsPending)];

        bool IsPending(Node node) =>
            node.Operands.Length > 0 && within(node) && !IsField(node) && !scalars.ContainsKey(node) && !arrays.ContainsKey(node);
    }

    private bool IsField(Node node) =>
        usesFields && node.Op != Op.Constant && node.Role != Role.Pi && frame.CanHold(node)
        && (node.Free == 0 || !(node.Op == Op.Leaf || node.IsCondition));

    /// <summary>Writes loops around statements. <paramref name="outer"/> are the variables of the loops around those.</summary>
    private void WriteNest(IndexVariable[] loops, Assignment[] assignments, CodeWriter target, ulong outer = 0)
    {
        (var inner, Dictionary<Node, Code> block) = (new CodeWriter(), []);
        Node[] roots = [.. assignments.SelectMany(assignment => assignment.Values)];
        ulong variables = outer | IndexVariables.Set(loops);
        Node[] order = Pending(roots, node => node.Free == variables);
        HashSet<Node> shared = Shared(order, roots);
        Array.ForEach(order, node => Compute(node, block, inner, shared.Contains(node)));
        foreach (Assignment assignment in assignments)
        {
            Code[] values = [.. assignment.Values.Select(value => Read(value, block))];
            inner.Lines(assignment.Comment is { } comment ? [$"// {CSharp.Comment(comment)}"] : []);
            inner.Line(assignment.Statement(frame.Names.Position(assignment.Offset, loops), values));
        }

        WriteLoops(loops, inner, target);
    }

    private void WriteLoops(IndexVariable[] loops, CodeWriter inner, CodeWriter target) => target.Blocks(
        loops.Select(loop => (Name: frame.Names.Of(loop), loop.Dimension.Count))
            .Select(loop => Invariant($"for (int {loop.Name} = 0; {loop.Name} < {loop.Count}; {loop.Name}++)")),
        () => target.Append(inner));

    private void WriteArray(Node node)
    {
        string name = Allocate(node);
        string asNumber = node.IsCondition ? " ? 1 : 0" : "";
        WriteNest(frame.Layout(node), [new([], [node], (at, code) => $"{name}[{at}] = {code[0]}{asNumber};")], body);
        arrays[node] = name;
    }

    private void WriteSum(Node sum)
    {
        IndexVariable[] loops = frame.Layout(sum);
        string name = loops.Length == 0 ? NewLocal(sum) : Allocate(sum);
        string element = loops.Length == 0 ? $"double {name}" : $"{name}[{frame.Names.Position(0, loops)}]";
        var inner = new CodeWriter();
        if (DotOperands(sum) is var (weights, varying))
        {
            inner.Line($"{element} = KernelMath.Dot({Row(weights, sum.Bound)}, {Row(varying, sum.Bound)});");
        }
        else
        {
            string total = loops.Length == 0 ? name : NewLocal(null);
            inner.Line($"double {total} = 0;");
            WriteNest([sum.Bound], [Assignment.Single(sum.A, term => $"{total} += {term};")], inner, sum.Free);
            inner.Lines(loops.Length == 0 ? [] : [$"{element} = {total};"]);
        }

        WriteLoops(loops, inner, body);
        if (loops.Length == 0)
        {
            scalars[sum] = new(name);
        }
        else
        {
            arrays[sum] = name;
        }
    }

    /// <summary>The two rows of a sum of fixed weights times something that varies along the sum alone.</summary>
    private (Node Weights, Node Varying)? DotOperands(Node sum) =>
        usesFields && sum is { Op: Op.Sum, A: { Op: Op.Multiply, A: { IsFixed: true } weights, B: { IsFixed: false } varying } }
        && weights.Uses(sum.Bound) && (LeafReader.IsRow(weights, sum.Bound) || frame.CanHold(weights))
        && varying.Free == sum.Bound.Bit && (varying.Op != Op.Leaf || LeafReader.IsRow(varying, sum.Bound))
            ? (weights, varying)
            : null;

    private string Row(Node node, IndexVariable along)
    {
        IndexVariable[] layout = frame.Layout(node, along);
        string start = frame.Names.Position(
            0, [.. layout.Select(variable => variable.Dimension)], [.. GroupIndex.Of(layout.Take(layout.Length - 1)), new(null)]);
        return LeafReader.IsRow(node, along) ? leaves.Row(node)
            : node.IsFixed ? Invariant($"{frame.Field(node, along)}.AsSpan({start}, {along.Dimension.Count})")
            : arrays[node];
    }

    private void Compute(Node node, Dictionary<Node, Code> block, CodeWriter target, bool keep)
    {
        Code code = frame.Dialect.Operation(node, [.. node.Operands.Select(operand => Read(operand, block))]);
        if (keep || code.Text.Length > LongestInline || (usesFields && node.Label is not null))
        {
            string name = NewLocal(node);
            target.Line($"{frame.Dialect.TypeOf(node)} {name} = {code};");
            code = new(name);
        }

        block[node] = code;
    }

    private Code Read(Node node, Dictionary<Node, Code> block)
    {
        if (block.TryGetValue(node, out Code code) || scalars.TryGetValue(node, out code))
        {
            return code;
        }

        if ((IsField(node) ? frame.Field(node) : arrays.Find(node)) is { } name)
        {
            string element = node.Free == 0 ? name : $"{name}[{frame.Names.Position(0, frame.Layout(node))}]";
            return node.IsCondition && node.Free != 0 ? new($"{element} != 0", Rank.Comparison) : new(element);
        }

        return node.Op == Op.Constant ? frame.Dialect.Constant(node.Value) : leaves.Read(node);
    }

    private string Allocate(Node node)
    {
        string name = NewLocal(node);
        prologue.Line(Invariant($"Span<double> {name} = scratch.Span.Slice({scratch}, {frame.Extent(node)});"));
        scratch += frame.Extent(node);
        return name;
    }

    private string NewLocal(Node? node) => usesFields && node is not null && frame.LocalLabel(node) is { } label && labels.Add(label)
        ? label
        : frame.Names.LocalPrefix + CSharp.Integer(++locals < Limits.Locals ? locals : throw LimitException.TooComplex());
}

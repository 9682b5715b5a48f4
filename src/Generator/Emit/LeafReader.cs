using EpiDsl.Generator.Algebra;

namespace EpiDsl.Generator.Emit;

/// <summary>
/// Reads leaves in one method. On first use, a quantity becomes a local under its own name: a number, or a span of groups.
/// </summary>
internal sealed class LeafReader(Frame frame, CodeWriter prologue)
{
    private readonly HashSet<string> declared = [];

    /// <summary>Whether a leaf's groups along a variable lie side by side in memory.</summary>
    public static bool IsRow(Node leaf, IndexVariable along) =>
        leaf.Role is not (null or Role.Position or Role.HasSeries or Role.Series or Role.SeriesSlope or Role.Weight or Role.Table)
        && leaf.Indices[^1] == new GroupIndex(along) && leaf.Indices.Count(index => index.Variable == along) == 1;

    public string Row(Node leaf)
    {
        Dimension[] shape = leaf.Quantity.Shape;
        string start = frame.Names.Position(0, shape, [.. leaf.Indices.Take(shape.Length - 1), new(null)]);
        return shape.Length == 1 ? Local(leaf) : Invariant($"{Local(leaf)}.Slice({start}, {shape[^1].Count})");
    }

    public Code Read(Node leaf) => leaf.Role switch
    {
        Role.Pi => frame.Dialect.Broadcast(new("Math.PI")),
        Role.Position => Position(leaf.Indices[0]),
        Role.Time => new("t"),
        Role.TimeChange => new("direction.Time"),
        Role.HasSeries => frame.Dialect.Broadcast(new($"inputs[{At(leaf, leaf.Quantity.Offset)}] is null ? 0.0 : 1.0", Rank.Choice)),
        Role.Series => new($"KernelMath.Value(inputs[{At(leaf, leaf.Quantity.Offset)}], t)"),
        Role.SeriesSlope => new($"KernelMath.Slope(inputs[{At(leaf, leaf.Quantity.Offset)}], t)"),
        Role.Weight => new($"w[{At(leaf, 1 + leaf.Quantity.Offset)}]"),
        Role.Table => new($"{frame.Table(leaf.Quantity)}[{At(leaf, 0)}]"),
        _ => new(leaf.Indices.Count == 0 ? Local(leaf) : $"{Local(leaf)}[{At(leaf, 0)}]"),
    };

    private Code Position(GroupIndex index) =>
        new(
            index.Offset == 0
                ? $"(double){frame.Names.Of(index.Variable!)}"
                : Invariant($"(double)({frame.Names.Of(index.Variable!)} + {index.Offset})"),
            Rank.Unary);

    private string At(Node leaf, int offset) => frame.Names.Position(offset, leaf.Quantity.Shape, leaf.Indices);

    private string Local(Node leaf)
    {
        (Role role, Quantity quantity) = (leaf.Role!.Value, leaf.Quantity);
        string name = frame.Names.Of(role, quantity);
        if (declared.Add(name))
        {
            (string vector, int start) = Vector(role);
            string slice = leaf.IsFixed && frame.Storage == Storage.Spans ? "AsSpan" : "Slice";
            prologue.Line((quantity.Shape.Length, frame.Storage == Storage.Structs && !leaf.IsFixed) switch
            {
                (0, true) =>
                    $"{frame.Dialect.Number} {name} = {vector}.{frame.Names.Of(role == Role.Costate ? Role.State : role, quantity)};",
                (0, false) => Invariant($"{frame.Dialect.Number} {name} = {vector}[{start + quantity.Offset}];"),
                _ => Invariant($"ReadOnlySpan<double> {name} = {vector}.{slice}({start + quantity.Offset}, {quantity.Count});"),
            });
        }

        return name;
    }

    private (string Vector, int Start) Vector(Role role) => role switch
    {
        Role.State => ("x", 0),
        Role.Control => ("u", 0),
        Role.Costate => ("λ", 0),
        Role.StateChange => ("direction.State", 0),
        Role.ControlChange => ("direction.Controls", 0),
        Role.ParameterChange => ("direction.Parameters", 0),
        _ => ("settings", role == Role.Lower ? frame.Slots.Lower : role == Role.Upper ? frame.Slots.Upper : 0),
    };
}

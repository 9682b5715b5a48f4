using EpiDsl.Common;
using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Diagnostics;

namespace EpiDsl.Generator.Emit;

/// <summary>How the methods of a generated type receive their vectors and settings.</summary>
internal enum Storage
{
    /// <summary>Vectors are spans, and the settings an array.</summary>
    Spans,

    /// <summary>Vectors are structs of named fields.</summary>
    Structs,

    /// <summary>There are only the settings, as a span that is being filled.</summary>
    Settings,
}

/// <summary>One generated type: what its methods share, above all the fields that hold what is computed once a solve.</summary>
internal sealed class Frame(Graph graph, Identifiers names, SettingSlots slots, Dialect dialect, Storage storage)
{
    /// <summary>Larger arrays of fixed values are computed where they are used, since memory would cost more than time.</summary>
    private const int LargestField = 4_000_000;

    private readonly Dictionary<(Node Value, IndexVariable? Last), string> fields = [];
    private readonly Dictionary<Quantity, string> tables = [];
    private readonly Dictionary<string, bool> labelIsField = [];
    private int numbered;

    public Graph Graph => graph;

    public Identifiers Names => names;

    public SettingSlots Slots => slots;

    public Dialect Dialect => dialect;

    public Storage Storage => storage;

    public bool CanHold(Node node) => node.IsFixed && Extent(node) <= LargestField;

    public int Extent(Node node) => Dimension.Extent(graph.Variables.In(node.Free).Select(variable => variable.Dimension));

    /// <summary>The order in which a node's numbers are stored, with one variable last if it is to be summed.</summary>
    public IndexVariable[] Layout(Node node, IndexVariable? last = null) =>
        [.. graph.Variables.In(node.Free).OrderBy(variable => variable == last)];

    public string Field(Node node, IndexVariable? last = null) => fields.GetOrAdd(
        (node, Layout(node, last).LastOrDefault()),
        () => node is { Role: Role.Parameter or Role.Lower or Role.Upper, Indices.Count: 0 } ? names.Of(node.Role.Value, node.Quantity)
            : names.LabelOf(node) is { } label && !labelIsField.ContainsKey(label) && labelIsField.GetOrAdd(label, () => true) ? label
            : names.FieldPrefix + CSharp.Integer(++numbered < Limits.Locals ? numbered : throw LimitException.TooComplex()));

    /// <summary>The modeller's name for a node, unless a field has it.</summary>
    public string? LocalLabel(Node node) => names.LabelOf(node) is { } label && !labelIsField.GetOrAdd(label, () => false) ? label : null;

    public string Table(Quantity table) => tables.GetOrAdd(table, () => names.TablePrefix + CSharp.Integer(tables.Count + 1));

    /// <summary>
    /// Writes the fields, and a constructor that computes them. It is called last, once the methods have asked for theirs.
    /// </summary>
    public void WriteConstructor(CodeWriter code, string header, params string[] kept)
    {
        var body = new KernelBody(this, usesFields: false);
        body.Write(fields.Select(field => Initialiser(field.Key.Value, field.Key.Last, field.Value)));
        WriteTables(code);
        Node[] values = [.. fields.Keys.Select(key => key.Value)];
        code.Lines(fields.Zip(Infix.Of(graph, values, names.Of), (field, meaning) => Declaration(field.Key.Value, field.Value, meaning)));
        code.Gap().Block(header, () => code.Lines(kept.Select(name => $"this.{name} = {name};")).Append(body.Finish()));
    }

    public void WriteTables(CodeWriter code)
    {
        const int NumbersALine = 10;
        foreach ((double[] numbers, string name) in tables.Select(table => (table.Key.Table!, table.Value)))
        {
            code.Line($"private static readonly double[] {name} =").Line("[");
            for (int first = 0; first < numbers.Length; first += NumbersALine)
            {
                code.Line(
                    "    " + new ArraySegment<double>(numbers, first, Math.Min(NumbersALine, numbers.Length - first))
                        .Select(CSharp.Number).Join(", ") + ",");
            }

            code.Line("];").Gap();
        }
    }

    private string Declaration(Node value, string field, string meaning) => (value.Free == 0
            ? $"private readonly {dialect.TypeOf(value)} {field};"
            : Invariant($"private readonly double[] {field} = new double[{Extent(value)}];"))
        + (meaning == field ? "" : $" // {CSharp.Comment(meaning)}");

    private Assignment Initialiser(Node value, IndexVariable? last, string field) =>
        new(Layout(value, last), [value], (at, code) => $"this.{field}{(value.Free == 0 ? "" : $"[{at}]")} = {code[0]};");
}

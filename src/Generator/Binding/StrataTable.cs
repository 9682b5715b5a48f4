using System.Globalization;
using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Binding;

/// <summary>The dimensions of a model, and their labels.</summary>
internal sealed class StrataTable
{
    private readonly Dictionary<(Dimension, string), int> positions = [];
    private readonly Dictionary<string, Dimension> owners = [];

    public List<Dimension> All { get; } = [];

    /// <summary>The dimension of an index that nothing else settles.</summary>
    public Dimension? Only => All.Count == 1 ? All[0] : null;

    public Dimension? Find(string name) => All.Find(dimension => dimension.Name == name);

    /// <summary>A dimension that has this label.</summary>
    public Dimension? OwnerOf(string label) => owners.Find(label);

    /// <summary>A group by its label or number; or counted from the end, as <c>^1</c> is in C#.</summary>
    public int? PositionOf(Dimension dimension, string label) => label switch
    {
        _ when positions.TryGetValue((dimension, label), out int position) => position,
        ['^', .. var back] when Number(back) is > 0 and int count && count <= dimension.Count => dimension.Count - count,
        _ when dimension.Labels.Length == 0 && Number(label) < dimension.Count => Number(label),
        _ => null,
    };

    public void Declare(Entry entry)
    {
        Snippet source = entry.Text("name");
        if (Parser.Name(source) is not { Name.Text: var name } head)
        {
            return;
        }

        string[] labels = [.. (entry.Raw("labels") as EquatableArray<object?> ?? new([])).Select(label => (label as string ?? "").Trim())];
        int count = entry.Raw("count") is double given ? (int)given : labels.Length;
        if (Find(name) is not null)
        {
            source.Report(Rule.Duplicate, null, $"The dimension '{name}' is already declared.");
            return;
        }

        if (count > Limits.States)
        {
            entry.Report(Rule.Limit, Invariant($"'{name}' has {count:N0} groups, and the limit is {Limits.States:N0} states."));
        }
        else if (Fault(head, count, labels) is { } fault)
        {
            entry.Report(Rule.Strata, fault);
        }

        var dimension = new Dimension(name, Math.Max(count, 1), labels);
        All.Add(dimension);
        for (int position = 0; position < labels.Length; position++)
        {
            string label = Lexer.Plain(labels[position]);
            (positions[(dimension, label)], owners[label]) = (position, dimension);
        }
    }

    private static int? Number(string text) =>
        int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;

    private static string? Fault(NameExpr head, int count, string[] labels) => (head, count) switch
    {
        ({ Subscripts.Length: > 0 } or { Name.Text: "t" }, _) => "A dimension has a plain name other than 't', such as \"age\".",
        (_, < 1) => "A dimension has at least one group. Give their labels, or their number.",
        _ when labels.FirstOrDefault(label => label.Length == 0 || label.IndexOfAny([',', '[', ']']) >= 0) is { } label =>
            $"A label is not empty, and has no comma or square bracket, unlike \"{label}\". Give each label as its own string.",
        _ when labels.Append(head.Name.Text).GroupBy(Lexer.Plain).FirstOrDefault(same => same.Count() > 1) is { } twice =>
            $"\"{twice.Key}\" stands twice. Each group has a label of its own, which is not the dimension's name.",
        _ => null,
    };
}

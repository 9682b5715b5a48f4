using System.Globalization;

namespace EpiDsl.Tool.Tables;

/// <summary>A dimension as a file has it: the model's own, or finer bands of it.</summary>
internal sealed record Stratum(string Name, IReadOnlyList<string> Labels)
{
    public static Stratum Of(Dimension dimension) => new(dimension.Name, dimension.Labels);
}

/// <summary>The name and the dimensions of the values that are looked for in a file.</summary>
internal sealed record GroupShape(string Name, IReadOnlyList<Stratum> Strata)
{
    public int Count => new GroupAxis(Strata).Count;

    public static GroupShape Of(Quantity quantity) => new(quantity.Name, [.. quantity.Strata.Select(Stratum.Of)]);

    public override string ToString() => Strata.Count == 0 ? Name : $"{Name}[{string.Join(", ", Strata.Select(d => d.Name))}]";
}

/// <summary>The groups that run along the rows, or along the columns, of a table of stratified values.</summary>
internal sealed class GroupAxis(IEnumerable<Stratum> strata)
{
    public Stratum[] Strata { get; } = [.. strata];

    public int Count => Strata.Aggregate(1, (count, dimension) => count * dimension.Labels.Count);

    /// <summary>Each combination of labels, in row-major order.</summary>
    public string[] Groups => field ??=
    [
        .. Strata.Aggregate<Stratum, IEnumerable<string>>(
            [""], (groups, next) => groups.SelectMany(group => next.Labels.Select(label => group == "" ? label : $"{group},{label}"))),
    ];

    /// <summary>Whether the groups were declared by their count, so that a file can have no wrong names for them.</summary>
    public bool IsNumbered => Strata.Length == 1 && Counts(Groups, from: 0);

    public static bool Counts(IEnumerable<string> labels, int from) =>
        labels.Index().All(label => label.Item == (label.Index + from).ToString(CultureInfo.InvariantCulture));

    /// <summary>Whether labels that are all numbers name these groups, as against being values.</summary>
    public bool IsLabelledBy(string[] labels) => Labels.Match(Groups, labels) is not null || Counts(labels, 0) || Counts(labels, 1);

    public override string ToString() => $"'{string.Join(", ", Strata.Select(dimension => dimension.Name))}' ({Labels.List(Groups)})";
}

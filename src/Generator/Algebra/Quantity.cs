using System.Globalization;

namespace EpiDsl.Generator.Algebra;

/// <summary>A declared array of numbers; one without dimensions is a single number.</summary>
internal sealed class Quantity(string name, Dimension[] shape, string? description = null)
{
    public string Name => name;

    public Dimension[] Shape => shape;

    public string? Description => description;

    /// <summary>How many numbers it has; <see cref="int.MaxValue"/> if more.</summary>
    public int Count { get; } = Dimension.Extent(shape);

    /// <summary>Where it starts in the vector of its kind.</summary>
    public int Offset { get; set; }

    /// <summary>The numbers of an array written in an attribute.</summary>
    public double[]? Table { get; init; }

    public override string ToString() => shape.Length == 0 ? name : $"{name}[{shape.Select(dimension => dimension.Name).Join(", ")}]";
}

/// <summary>A dimension of strata. Without labels, its groups are numbered from 0.</summary>
internal sealed class Dimension(string name, int count, string[] labels)
{
    public string Name => name;

    public int Count => count;

    public string[] Labels => labels;

    public static int Extent(IEnumerable<Dimension> shape) =>
        (int)Math.Min(shape.Aggregate(1.0, (size, next) => size * next.Count), int.MaxValue);

    public string LabelAt(int position) => labels.Length > 0 ? labels[position] : position.ToString(CultureInfo.InvariantCulture);
}

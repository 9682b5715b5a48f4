namespace EpiDsl.Tool.Plots;

/// <param name="Title">The quantity, with its unit in brackets if it has one.</param>
internal sealed record Axis(string Title)
{
    /// <summary>Values that are not positive are then left out.</summary>
    public bool Logarithmic { get; init; }

    /// <summary>The lower end; by default, the data decide.</summary>
    public double? Min { get; init; }

    /// <summary>The upper end; by default, the data decide.</summary>
    public double? Max { get; init; }

    /// <summary>Whether it holds the model's time, which may be cut to a window or shown as dates.</summary>
    public bool IsTime { get; init; }

    public static Axis Time(ModelInfo info) => new(info.TimeUnit is { } unit ? $"time ({unit})" : "time") { IsTime = true };

    /// <summary>For one number of a layout: its name, and its description if it has one.</summary>
    public static Axis Of(Quantity quantity, int element = 0) =>
        new(quantity.ElementName(element) + (quantity.Description is { } description ? $" ({description})" : ""));
}

namespace EpiDsl.Tool.Plots;

/// <summary>A pair of axes and what is drawn between them, the first mark lowest.</summary>
internal sealed record Panel(Axis X, Axis Y, params IReadOnlyList<Mark> Marks)
{
    /// <summary>A few words above the panel.</summary>
    public string? Title { get; init; }
}

namespace EpiDsl.Tool.Plots;

/// <summary>A pair of axes and what is drawn between them, the first mark lowest.</summary>
internal sealed record Panel(Axis X, Axis Y, params IReadOnlyList<Mark> Marks)
{
    /// <summary>A few words above the panel.</summary>
    public string? Title { get; init; }

    /// <summary>The name of the quantity that it shows, by which a user may choose it.</summary>
    public string Subject { get => field ?? Y.Title; init; }

    /// <summary>The same against another horizontal axis, which a user may prefer.</summary>
    public Panel? Alternative { get; init; }
}

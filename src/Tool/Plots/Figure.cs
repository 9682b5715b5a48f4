namespace EpiDsl.Tool.Plots;

/// <summary>One panel, or several small ones that share a legend. Marks with the same label look the same in every panel.</summary>
/// <param name="Name">A word or two for its files, such as <c>phase-plane</c>.</param>
/// <param name="Title">What it shows, in a line.</param>
/// <param name="Panels">Give each quantity a panel of its own, so that a large one does not flatten a small one.</param>
internal sealed record Figure(string Name, string Title, params IReadOnlyList<Panel> Panels)
{
    private const int MostPanels = 24;

    /// <summary>A sentence or two on how to read it, for the report.</summary>
    public string? Caption { get; init; }

    /// <summary>With no more panels than a page holds.</summary>
    public Figure Abridged() => Panels.Count <= MostPanels ? this : this with
    {
        Panels = [.. Panels.Take(MostPanels)],
        Caption = Invariant($"{Caption} These are the first {MostPanels} of {Panels.Count} panels.").TrimStart(),
    };

    /// <summary>The numbers that it shows, one row a point.</summary>
    public Table ToTable() => new(
        ["panel", "series", "x", "y", "low", "high", "value"],
        from panel in Panels
        from mark in panel.Marks
        from point in mark.Data
        select (IReadOnlyList<object?>)[panel.Title ?? panel.Y.Title, mark.Label, point.X, point.Y, point.Low, point.High, point.Value]);
}

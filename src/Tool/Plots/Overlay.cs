namespace EpiDsl.Tool.Plots;

/// <summary>
/// Puts several panels on one pair of axes. Colour then says which panel a curve came from, and dashes keep their meaning.
/// </summary>
internal static class Overlay
{
    /// <summary>The figures of several runs of one verb, each with a curve for each run.</summary>
    public static Figure[] OfRuns(IEnumerable<(string Label, IReadOnlyList<Figure> Figures)> runs) =>
    [
        .. from run in runs
           from figure in run.Figures
           group (run.Label, Figure: figure) by figure.Name into alike
           select alike.First().Figure with { Panels = [.. Matched(alike).Select(Merged)] },
    ];

    public static Figure OnOneAxes(Figure figure) => figure with
    {
        Panels =
        [
            .. figure.Panels.GroupBy(panel => (panel.X.Title, CanShare(panel) ? null : panel)).Select(alike => alike.Count() == 1
                ? alike.First()
                : Merged([.. alike.SelectMany(ByGroup).SelectMany(ByColour)]) with { Y = new(SharedTitle(figure)), Title = null }),
        ],
    };

    private static string SharedTitle(Figure figure) =>
        figure.Name is "compartments" or "controlled" or "strategy-compartments" ? "size" : "value";

    private static bool CanShare(Panel panel) => !panel.Marks.Any(mark => mark is Bars or HeatMap);

    /// <summary>Panels that show the same thing, each with the label of its run.</summary>
    private static IEnumerable<(string Label, Panel Panel)[]> Matched(IEnumerable<(string Label, Figure Figure)> runs) =>
        from run in runs
        from twins in run.Figure.Panels.SelectMany(ByGroup).GroupBy(panel => (panel.X.Title, panel.Y.Title))
        from one in twins.Index()
        let isMap = one.Item.Marks.Any(mark => mark is HeatMap)
        group (run.Label, isMap ? one.Item with { Title = run.Label } : one.Item)
            by (twins.Key, one.Index, isMap ? run.Label : null) into alike
        select alike.ToArray();

    /// <summary>Colour cannot tell both groups and runs apart, so each group gets a panel.</summary>
    private static IEnumerable<Panel> ByGroup(Panel panel) => panel.Marks.OfType<Line>().Where(line => line.IsGroup).ToArray() switch
    {
        [] => [panel],
        var groups => groups.Select(line => panel with
        {
            Y = panel.Y with { Title = $"{panel.Y.Title}[{line.Label}]" },
            Subject = $"{panel.Subject}[{line.Label}]",
            Marks = [.. panel.Marks.Except(groups), line with { Label = null, IsGroup = false }],
        }),
    };

    /// <summary>
    /// A panel under the name of its quantity; or, if colour tells its curves apart already, each of them under both names.
    /// </summary>
    private static IEnumerable<(string Label, Panel Panel)> ByColour(Panel panel)
    {
        IGrouping<string?, Mark>[] series =
            [.. panel.Marks.Where(mark => mark is Line { Label: not null, Colour: null, Muted: false }).GroupBy(mark => mark.Label)];
        return series.Length < 2
            ? [(panel.Subject, panel)]
            : series.Select(one =>
                ($"{panel.Subject}, {one.Key}", panel with { Marks = [.. one.Select(mark => mark with { Label = null })] }));
    }

    private static Panel Merged((string Label, Panel Panel)[] parts)
    {
        Mark[] all = [.. parts.SelectMany(part => part.Panel.Marks)];
        IEnumerable<Mark> dashes = all.OfType<Line>().Any(line => line.Dashed)
            ? all.OfType<Line>().Where(line => line is { Label: not null } && (line.Dashed || line.Colour is not null))
                .DistinctBy(line => line.Label).Select(line => new Line(line.Label, [], []) { Dashed = line.Dashed, Muted = true })
            : [];
        Panel first = parts[0].Panel;
        return first with
        {
            Marks = [.. parts.SelectMany(part => part.Panel.Marks.Select(mark => Relabelled(mark, part.Label))).Distinct(), .. dashes],
            X = parts.All(part => part.Panel.X == first.X) ? first.X : first.X with { Min = null, Max = null },
            Title = parts.All(part => part.Panel.Title == first.Title) ? first.Title : null,
            Alternative = parts.All(part => part.Panel.Alternative is not null)
                ? Merged([.. parts.Select(part => (part.Label, part.Panel.Alternative!))])
                : null,
        };
    }

    private static Mark Relabelled(Mark mark, string label) =>
        mark is Rule or HeatMap or Points { Colour: not null, Label: not null }
            ? mark
            : mark with { Label = label, Colour = null, Muted = false };
}

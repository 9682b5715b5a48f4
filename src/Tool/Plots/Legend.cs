using System.Xml.Linq;
using OxyPlot;

namespace EpiDsl.Tool.Plots;

/// <summary>The key to a figure. It stands outside the panels, so it never covers data.</summary>
internal static class Legend
{
    public const double RowHeight = 20;
    private const double FontSize = 12;
    private const int MostEntries = 20;

    /// <summary>One small picture a label. Of very many labels, evenly spaced ones stand for the run of colours.</summary>
    public static XElement[] Entries(Figure figure, Palette palette, Typesetter typesetter)
    {
        IEnumerable<Mark> all = figure.Panels.SelectMany(panel => panel.Marks);
        Mark[] marks =
        [
            .. all.Where(mark => mark is { Label: not null } and not HeatMap).GroupBy(mark => mark.Label)
                .Select(alike => alike.MinBy(mark => mark is not Line { Dashed: false })!),
        ];
        int stride = (marks.Length + MostEntries - 1) / MostEntries;
        return [.. marks.Where((_, i) => i % stride == 0 || i == marks.Length - 1)
            .Select(mark => Entry(mark, palette.Of(mark), typesetter))];
    }

    private static XElement Entry(Mark mark, OxyColor colour, Typesetter typesetter)
    {
        List<TextRun> label = typesetter.Runs(Svg.Fit(mark.Label!, 280, FontSize));
        return Svg.Canvas(42 + Svg.TextWidth(label, FontSize), RowHeight).With(Swatch(mark, colour), Svg.Text(label, 30, 14, FontSize));
    }

    private static string Outline(MarkerType shape) => shape switch
    {
        MarkerType.Square => "M9.8 6.8h6.4v6.4h-6.4Z",
        MarkerType.Diamond => "M13 5.5l4.5 4.5l-4.5 4.5l-4.5 -4.5Z",
        MarkerType.Triangle => "M13 5.5l4 7h-8Z",
        _ => "M9.5 10a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0Z",
    };

    private static XElement Swatch(Mark mark, OxyColor colour) => mark switch
    {
        Points points => Svg.Element(
            "path", ("d", Outline(points.Shape)), ("stroke", colour), ("stroke-width", 1.5), ("fill", points.Hollow ? "white" : colour)),
        Band or Bars => Svg.Element(
            "rect", ("x", 2), ("y", 4), ("width", 22), ("height", 12), ("fill", colour), ("fill-opacity", mark is Band ? 0.25 : 1)),
        _ => Svg.Element(
            "path",
            ("d", "M1 10H25"),
            ("stroke", colour),
            ("stroke-width", mark is Rule ? 1 : 2),
            ("stroke-dasharray", mark switch { Rule => "2 3", Line { Dashed: true } => "6 3", _ => null })),
    };
}

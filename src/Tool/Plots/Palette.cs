using OxyPlot;

namespace EpiDsl.Tool.Plots;

/// <summary>
/// The colours of the figures of one page, on which a label keeps its colour. They are Okabe and Ito's and then Tol's, which
/// colour-blind readers can tell apart, or viridis for many groups. What needs no telling apart is neutral.
/// </summary>
internal sealed class Palette
{
    /// <summary>The <see cref="Mark.Colour"/> of the controls, and of all that happens under them.</summary>
    public const int Controlled = 0;

    /// <summary>The neutral <see cref="Mark.Colour"/>.</summary>
    public const int Black = 6;

    public static readonly OxyColor Ink = OxyColor.Parse("#222222");
    public static readonly OxyColor Grey = OxyColor.Parse("#777777");
    public static readonly OxyColor Grid = OxyColor.Parse("#ebebeb");
    public static readonly OxyColor Blue = OxyColor.Parse("#0072b2");
    public static readonly OxyColor Vermilion = OxyColor.Parse("#d55e00");

    private const int MostInFigure = 8;

    private static readonly OxyColor[] Colours =
    [
        Blue,
        Vermilion,
        .. Array.ConvertAll(
            ["#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#3a3f47", "#882255", "#999933", "#332288"], OxyColor.Parse),
        .. Array.ConvertAll(["#8c510a", "#117733", "#aa4499", "#44aa99", "#cc6677"], OxyColor.Parse),
    ];

    private readonly Dictionary<string, OxyColor> byLabel = [];

    /// <param name="figures">Those of one page.</param>
    /// <param name="besideDiagram">Whether the page has a flow diagram, in which blue is control and vermilion infection.</param>
    public Palette(IReadOnlyList<Figure> figures, bool besideDiagram = false)
    {
        int[] reserved = besideDiagram ? [Black, Controlled, Array.IndexOf(Colours, Vermilion)] : [Black];
        HashSet<int> chosen = [.. reserved, .. figures.SelectMany(MarksOf).Select(mark => mark.Colour).OfType<int>()];
        OxyColor[] free = [.. Colours.Where((_, i) => !chosen.Contains(i))];
        int next = 0;
        foreach (string[] labels in figures.Select(Labels))
        {
            foreach ((int i, string label) in labels.Index().Where(label => !byLabel.ContainsKey(label.Item)))
            {
                // The last tenth of viridis is too pale on white.
                byLabel[label] = labels.Length > Math.Min(MostInFigure, free.Length)
                    ? OxyPalettes.Viridis().Colors[230 * i / Math.Max(labels.Length - 1, 1)]
                    : free[next++ % free.Length];
            }
        }
    }

    public OxyColor Of(Mark mark) => mark switch
    {
        { Muted: true } => Grey,
        { Colour: { } chosen } => Colours[chosen % Colours.Length],
        Rule or HeatMap => Ink,
        Bars { Label: null } => Grey,
        { Label: null } => Colours[Black],
        _ => byLabel[mark.Label],
    };

    private static IEnumerable<Mark> MarksOf(Figure figure) => figure.Panels.SelectMany(panel => panel.Marks);

    private static string[] Labels(Figure figure) =>
    [
        .. MarksOf(figure).Where(mark => mark is { Label: not null, Colour: null, Muted: false } and not (Rule or HeatMap))
            .Select(mark => mark.Label!)
            .Distinct(),
    ];
}

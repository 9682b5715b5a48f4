using System.Xml.Linq;
using EpiDsl.Tool.Output;
using OxyPlot;

namespace EpiDsl.Tool.Plots;

/// <summary>Writes each note beside its point, on the side where it hides least. One that would cover another is left out.</summary>
internal sealed class Notes
{
    private const double FontSize = 11;
    private const double Gap = 6;

    private static readonly (int Right, int Down)[] Sides = [(0, -1), (1, -1), (-1, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (0, 1)];

    private readonly List<OxyRect> taken = [];
    private readonly PlotModel plot;
    private readonly Typesetter typesetter;

    /// <param name="plot">Drawn already, so that its axes know their places.</param>
    /// <param name="typesetter">Sets the names in a note.</param>
    public Notes(PlotModel plot, Typesetter typesetter) => (this.plot, this.typesetter) = (plot, typesetter);

    public IEnumerable<XElement> Beside(Panel panel)
    {
        var ink = new Lazy<ScreenPoint[]>(() => [.. panel.Marks.SelectMany(Ink)]);
        foreach (Points points in panel.Marks.OfType<Points>().Where(points => points.Notes is not null))
        {
            foreach ((double x, double y, string note) in points.X.Zip(points.Y, points.Notes!))
            {
                if (panel.X.Shows(x) && panel.Y.Shows(y)
                    && Place(Svg.Fit(note, 140, FontSize), OnScreen(x, y), Sides, ink.Value) is { } text)
                {
                    yield return text;
                }
            }
        }
    }

    /// <summary>The level of each contour, on it and as near to the middle of the panel as there is room.</summary>
    public IEnumerable<XElement> OnContours(Panel panel) =>
        from map in panel.Marks.OfType<HeatMap>()
        from level in map.Contours.OrderBy(level => level != map.Threshold)
        from text in map.Crossings(level).Select(point => OnScreen(point.X, point.Y))
            .OrderBy(point => point.DistanceTo(plot.PlotArea.Center))
            .Select(point => Place(Format.Number(level, 4), point, [(0, 0)], [])).OfType<XElement>().Take(1)
        select text;

    /// <summary>The value of each bar, past its end.</summary>
    public IEnumerable<XElement> After(BarChart bars) => bars.Ends
        .Select(end => Place(Format.Number(end.X, 3), OnScreen(end.X, end.Y), [(end.X < 0 ? -1 : 1, 0)], []))
        .OfType<XElement>();

    private ScreenPoint OnScreen(double x, double y) => plot.Axes[0].Transform(x, y, plot.Axes[1]);

    /// <summary>Points on a mark, a few pixels apart.</summary>
    private IEnumerable<ScreenPoint> Ink(Mark mark) => mark switch
    {
        Points points => points.X.Zip(points.Y, OnScreen),
        Line line when line.X.Zip(line.Y, OnScreen).ToArray() is var path =>
            from stretch in path.Zip(path.Skip(1))
            let count = (int)Math.Min(200, 1 + ((stretch.Second - stretch.First).Length / 3))
            from i in Enumerable.Range(0, Math.Max(count, 0))
            select stretch.First + ((stretch.Second - stretch.First) * ((double)i / count)),
        _ => [],
    };

    private XElement? Place(string note, ScreenPoint at, (int Right, int Down)[] sides, ScreenPoint[] ink)
    {
        List<TextRun> runs = typesetter.Runs(note);
        double width = Svg.TextWidth(runs, FontSize);
        OxyRect room = new(plot.PlotArea.Left, plot.PlotArea.Top - 6, plot.PlotArea.Width + 14, plot.PlotArea.Height + 6);
        OxyRect[] free =
        [
            .. from side in sides
               let centre = at + new ScreenVector(side.Right * ((width / 2) + Gap), side.Down * ((FontSize / 2) + Gap))
               let box = new OxyRect(centre.X - (width / 2), centre.Y - (FontSize / 2), width, FontSize)
               where room.Contains(box.TopLeft) && room.Contains(box.BottomRight)
                   && taken.TrueForAll(other => other.Intersect(box).Width == 0)
               orderby ink.Count(box.Inflate(1, 1).Contains)
               select box,
        ];
        if (free is not [var best, ..])
        {
            return null;
        }

        taken.Add(best.Inflate(2, 1));
        return Svg.Text(runs, best.Center.X, best.Bottom - 1.5, FontSize, ("text-anchor", "middle")).WithHalo();
    }
}

using System.Xml.Linq;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Plots;

/// <summary>
/// Lays figures out for a journal, one below another: each a legend and a grid of lettered panels. The title is left to the caption.
/// </summary>
internal static class FigureSheet
{
    /// <summary>The usual widths of one column and of a page, in millimetres.</summary>
    public const double Column = 85, Page = 174;

    /// <summary>At this scale the text of a panel is 8 points.</summary>
    public const double PixelsPerMillimetre = 12 / 8.0 * 72 / 25.4;

    private const double NarrowestPanel = 230;
    private const double Margin = 3;
    private const double LetterSize = 12;
    private const int Letters = 26;

    /// <param name="figures">Those without panels are left out.</param>
    /// <param name="typesetter">Sets the names.</param>
    /// <param name="palette">The colours of a whole page; null for those of these figures alone.</param>
    /// <param name="millimetres">The width; null for a column or a page, as the panels need.</param>
    public static XElement Of(IReadOnlyList<Figure> figures, Typesetter typesetter, Palette? palette = null, double? millimetres = null)
    {
        Figure[] drawn = [.. figures.Where(figure => figure.Panels.Count > 0).Select(figure => figure.Abridged())];
        if (drawn is [])
        {
            throw new InputException("There is nothing to plot for this model. Leave out --plot.");
        }

        int count = drawn.Sum(figure => figure.Panels.Count);
        double whole = PixelsPerMillimetre * (millimetres ?? (drawn.All(figure => figure.Panels.Count == 1) ? Column : Page));
        double width = whole - (2 * Margin);
        palette ??= new(drawn);
        int lettered = 0;
        List<XElement> parts = [];
        double height = Flow([.. drawn.Select(Picture)], (Margin, Margin), width, parts) + Margin;
        return Svg.Canvas(whole, height).With(Svg.Element("title").With(Format.Printable(drawn[0].Title)), Paper(), parts);

        XElement Picture(Figure figure, int index)
        {
            (double Width, double Height) size = PanelSize(figure, width, count > 1);
            XElement[] panels = Panels(figure, palette, typesetter, Invariant($"f{index}"), size);
            XElement[] legend = Legend.Entries(figure, palette, typesetter);
            double own = panels.Length == 1 ? size.Width : width;
            List<XElement> content = [];
            double top = Flow(legend, (Math.Max(0, (own - legend.Sum(entry => entry.Width())) / 2), 0), own, content);
            panels = count is > 1 and <= Letters ? [.. panels.Select(panel => Lettered(panel, lettered++))] : panels;
            return Svg.Canvas(own, Flow(panels, (0, top), own, content)).With(content);
        }
    }

    /// <summary>A drawing that is no plot, no wider than a page.</summary>
    public static XElement Of(XElement drawing)
    {
        double scale = Math.Min(1, PixelsPerMillimetre * Page / drawing.Width());
        return Svg.Canvas(scale * drawing.Width(), scale * drawing.Height())
            .With(Paper(), Svg.Element("g", ("transform", Invariant($"scale({scale:0.####})"))).With(drawing.Elements()));
    }

    /// <summary>Each panel as a picture of its own. The prefix keeps their ids apart from others in one document.</summary>
    public static XElement[] Panels(
        Figure figure, Palette palette, Typesetter typesetter, string idPrefix, (double Width, double Height) size) =>
        [.. figure.Panels.Select((panel, i) => PanelDrawing.Draw(panel, palette, typesetter, size, Invariant($"{idPrefix}p{i}")))];

    private static XElement Paper() => Svg.Element("rect", ("width", "100%"), ("height", "100%"), ("fill", "white"));

    private static XElement Lettered(XElement panel, int position) =>
        panel.With(Svg.Text([new($"({(char)('a' + position)})")], 1, LetterSize, LetterSize));

    private static (double Width, double Height) PanelSize(Figure figure, double width, bool hasCompany)
    {
        int wanted = figure.Panels.Count switch { 1 when !hasCompany => 1, 1 or 2 or 4 => 2, _ => 3 };
        int columns = Math.Clamp((int)(width / NarrowestPanel), 1, wanted);
        double each = Math.Floor(width / columns);
        return (each, Math.Round(110 + (0.36 * each) + (figure.Panels.Any(panel => panel.Marks.Any(mark => mark is HeatMap)) ? 30 : 0)));
    }

    /// <summary>Places pictures left to right in rows, and returns where the last row ends.</summary>
    private static double Flow(XElement[] pictures, (double X, double Y) corner, double width, List<XElement> parts)
    {
        (double x, double top, double bottom) = (0, corner.Y, corner.Y);
        foreach (XElement picture in pictures)
        {
            if (x > 0 && x + picture.Width() > width + 1)
            {
                (x, top) = (0, bottom);
            }

            parts.Add(picture.MovedTo(corner.X + x, top));
            (x, bottom) = (x + picture.Width(), Math.Max(bottom, top + picture.Height()));
        }

        return bottom;
    }
}

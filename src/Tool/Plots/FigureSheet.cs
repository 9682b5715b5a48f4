using System.Xml.Linq;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Plots;

/// <summary>Lays figures out as one SVG file, one below another: each a title, a legend and a grid of panels.</summary>
internal static class FigureSheet
{
    private const double Margin = 12;
    private const double TitleSize = 15;

    public static string ToSvg(Typesetter typesetter, params IReadOnlyList<Figure> figures)
    {
        Figure[] drawn = [.. figures.Where(figure => figure.Panels.Count > 0)];
        if (drawn is [])
        {
            throw new InputException("There is nothing to plot for this model. Leave out --plot.");
        }

        double width = drawn.Max(figure => Columns(figure) * PanelSize(figure).Width);
        List<XElement> parts = [];
        double y = Margin;
        foreach ((int index, Figure figure) in drawn.Index())
        {
            List<TextRun> heading = typesetter.Runs(Svg.Fit(figure.Title, width * 0.88, TitleSize));
            parts.Add(Svg.Text(heading, Margin, y + TitleSize, TitleSize, ("font-weight", "bold")));
            y = Flow(Legend.Entries(figure, typesetter), y + TitleSize + 10, width, parts);
            XElement[] panels = Panels(figure, typesetter, Invariant($"f{index}"), PanelSize(figure));
            y = Flow(panels, y, Columns(figure) * PanelSize(figure).Width, parts) + Margin;
        }

        XElement title = Svg.Element("title").With(Format.Printable(drawn[0].Title));
        return Svg.Canvas(width + (2 * Margin), y).With(title, Paper(), parts).ToString(SaveOptions.DisableFormatting) + "\n";
    }

    /// <summary>A drawing that is no plot, as a file.</summary>
    public static string ToSvg(XElement drawing) =>
        Svg.Canvas(drawing.Width(), drawing.Height()).With(Paper(), drawing.Elements()).ToString(SaveOptions.DisableFormatting) + "\n";

    /// <summary>Each panel as a picture of its own. The prefix keeps their ids apart from others in one document.</summary>
    public static XElement[] Panels(Figure figure, Typesetter typesetter, string idPrefix, (double Width, double Height) size)
    {
        var palette = new Palette(figure);
        return [.. figure.Panels.Select((panel, i) => PanelDrawing.Draw(panel, palette, typesetter, size, Invariant($"{idPrefix}p{i}")))];
    }

    private static XElement Paper() => Svg.Element("rect", ("width", "100%"), ("height", "100%"), ("fill", "white"));

    private static int Columns(Figure figure) => figure.Panels.Count switch { 1 => 1, 2 or 4 => 2, _ => 3 };

    private static (double Width, double Height) PanelSize(Figure figure) =>
        Columns(figure) switch { 1 => (600, 360), 2 => (360, 240), _ => (320, 230) };

    /// <summary>Places pictures left to right in rows, and returns where the last row ends.</summary>
    private static double Flow(XElement[] pictures, double top, double width, List<XElement> parts)
    {
        (double x, double bottom) = (0, top);
        foreach (XElement picture in pictures)
        {
            if (x > 0 && x + picture.Width() > width)
            {
                (x, top) = (0, bottom);
            }

            parts.Add(picture.MovedTo(Margin + x, top));
            (x, bottom) = (x + picture.Width(), Math.Max(bottom, top + picture.Height()));
        }

        return bottom;
    }
}

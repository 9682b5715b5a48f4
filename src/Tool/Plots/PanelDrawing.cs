using System.Globalization;
using System.Xml.Linq;
using OxyPlot;

namespace EpiDsl.Tool.Plots;

/// <summary>Has OxyPlot draw one panel.</summary>
internal static class PanelDrawing
{
    public const double FontSize = 12;

    public static XElement Draw(Panel panel, Palette palette, (double Width, double Height) size, string id)
    {
        var bars = new BarChart(panel);
        double height = bars.Height ?? size.Height;
        var plot = new PlotModel
        {
            Title = panel.Title is null ? null : PanelAxes.Plain(panel.Title, size.Width - 70),
            TitleFontSize = FontSize + 1,
            TitleFontWeight = FontWeights.Normal,
            TitlePadding = 2,
            ClipTitle = false,
            DefaultFontSize = FontSize,
            TextColor = Palette.Ink,
            Culture = CultureInfo.InvariantCulture,
            PlotAreaBorderThickness = new(0),
            Padding = new(6, 8, 16, 6),
        };
        PanelAxes.Add(plot, panel, bars, (size.Width, height));
        bars.Draw(plot, palette);
        foreach (Mark mark in panel.Marks)
        {
            MarkDrawing.Add(plot, panel, mark, palette.Of(mark));
        }

        XElement drawn = XElement.Parse(SvgExporter.ExportToString(plot, size.Width, height, isDocument: false, new TextMeasure()));
        Tidy(drawn, id);
        return Svg.Canvas(size.Width, height).With(drawn.Elements());
    }

    /// <summary>OxyPlot numbers its clip paths from 1 in every picture, and names a font that only Windows has.</summary>
    private static void Tidy(XElement drawn, string id)
    {
        drawn.Descendants().Attributes("font-family").Remove();
        foreach (XAttribute attribute in drawn.Descendants().Attributes())
        {
            attribute.Value = attribute.Name.LocalName switch
            {
                "id" => id + attribute.Value,
                "clip-path" => attribute.Value.Replace("#", "#" + id, StringComparison.Ordinal),
                _ => attribute.Value,
            };
        }
    }

    /// <summary>OxyPlot asks a render context how wide a text is. This one draws nothing.</summary>
    private sealed class TextMeasure() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(Svg.TextWidth(text ?? "", fontSize), 1.2 * fontSize);
    }
}

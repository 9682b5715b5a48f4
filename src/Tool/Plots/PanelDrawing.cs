using System.Globalization;
using System.Xml.Linq;
using OxyPlot;

namespace EpiDsl.Tool.Plots;

/// <summary>Has OxyPlot draw one panel.</summary>
internal static class PanelDrawing
{
    public const double FontSize = 12;

    public static XElement Draw(Panel panel, Palette palette, Typesetter typesetter, (double Width, double Height) size, string id)
    {
        panel = PanelAxes.WithSpikesTamed(panel);
        var bars = new BarChart(panel);
        double height = bars.Height ?? size.Height;
        string[] title = Svg.Wrap(panel.Title ?? "", size.Width - 80, FontSize + 1, mostLines: 2);
        var plot = new PlotModel
        {
            Title = title is [] ? null : string.Join('\n', title.Select(line => PanelAxes.Plain(line, size.Width))),
            TitleFontSize = FontSize + 1,
            TitleFontWeight = FontWeights.Normal,
            TitlePadding = 2,
            ClipTitle = false,
            DefaultFontSize = FontSize,
            TextColor = Palette.Ink,
            Culture = CultureInfo.InvariantCulture,
            PlotAreaBorderThickness = new(0),
            Padding = new(6, 8, 22, 8),
        };
        PanelAxes.Add(plot, panel, bars, (size.Width, height));
        bars.Draw(plot, palette);
        foreach (Mark mark in panel.Marks)
        {
            MarkDrawing.Add(plot, panel, mark, palette.Of(mark));
        }

        XElement drawn =
            XElement.Parse(SvgExporter.ExportToString(plot, size.Width, height, isDocument: false, new TextMeasure(typesetter)));
        Tidy(drawn, id);
        foreach (XElement text in drawn.Descendants(Svg.Namespace + "text").ToList())
        {
            Typeset(text, typesetter);
        }

        var notes = new Notes(plot, typesetter);
        return Svg.Canvas(size.Width, height).With(drawn.Elements(), notes.Beside(panel), notes.After(bars), notes.OnContours(panel));
    }

    /// <summary>The text moves to its ordinary baseline, from which scripts are measured and which every viewer knows.</summary>
    private static void Typeset(XElement text, Typesetter typesetter)
    {
        double size = (double)text.Attribute("font-size")!;
        double drop = (string?)text.Attribute("dominant-baseline") switch { "hanging" => 0.85, "middle" => 0.35, _ => -0.15 };
        text.SetAttributeValue("dominant-baseline", null);
        text.SetAttributeValue("y", Math.Round(drop * size, 2));
        text.ReplaceNodes(Svg.Spans(typesetter.Runs(text.Value), size).ToList());
    }

    /// <summary>OxyPlot numbers its clip paths from 1 in every picture, and names a font that only Windows has.</summary>
    private static void Tidy(XElement drawn, string id)
    {
        drawn.Descendants().Attributes("font-family").Remove();
        drawn.Descendants(Svg.Namespace + "text").Where(text => (string?)text.Attribute("fill") is null or "none").Remove();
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
    private sealed class TextMeasure(Typesetter typesetter) : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            string[] lines = (text ?? "").Split('\n');
            return new(lines.Max(line => Svg.TextWidth(typesetter.Runs(line), fontSize)), 1.2 * fontSize * lines.Length);
        }
    }
}

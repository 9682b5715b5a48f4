using System.Xml.Linq;
using EpiDsl.Tool.Output;
using OxyPlot;

namespace EpiDsl.Tool.Plots;

/// <summary>Builds SVG as a tree, so that users' text can only ever be text.</summary>
internal static class Svg
{
    public const string Font = "Helvetica, Arial, 'Liberation Sans', sans-serif";

    public static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    private const double ScriptScale = 0.75;

    /// <summary>Of attributes of one name the first holds, and null leaves it out. Numbers are rounded to 0.01 pixel.</summary>
    public static XElement Element(string name, params (string Name, object? Value)[] attributes) => new(
        Namespace + name,
        attributes.DistinctBy(pair => pair.Name).Where(pair => pair.Value is not null)
            .Select(pair => new XAttribute(pair.Name, pair.Value switch
            {
                double number => Math.Round(number, 2),
                OxyColor colour => Invariant($"#{colour.R:x2}{colour.G:x2}{colour.B:x2}"),
                var other => other!,
            })));

    public static XElement Canvas(double width, double height) => Element(
        "svg", ("width", width), ("height", height), ("viewBox", Invariant($"0 0 {width:0.##} {height:0.##}")), ("font-family", Font));

    public static XElement Text(IEnumerable<TextRun> runs, double x, double y, double size, params (string, object?)[] attributes) =>
        Element("text", [("x", x), ("y", y), ("font-size", size), .. attributes, ("fill", Palette.Ink)]).With(Spans(runs, size));

    /// <summary>Scripts move by dy, since not every viewer knows baseline-shift.</summary>
    public static IEnumerable<object> Spans(IEnumerable<TextRun> runs, double size)
    {
        double drop = 0;
        foreach (TextRun run in runs)
        {
            double step = (size * run.Script switch { Script.Sub => 0.25, Script.Super => -0.38, _ => 0 }) - drop;
            drop += step;
            XElement span = Element(
                "tspan",
                ("dy", step == 0 ? null : step),
                ("font-size", run.Script == Script.None ? null : ScriptScale * size),
                ("font-style", run.Italic ? "italic" : null));
            yield return span.HasAttributes ? span.With(Format.Printable(run.Text)) : Format.Printable(run.Text);
        }
    }

    /// <summary>A text with a white edge, which keeps it legible where a line crosses it. Not every viewer knows paint-order.</summary>
    public static XElement WithHalo(this XElement text)
    {
        var edge = new XElement(text);
        edge.SetAttributeValue("fill", "white");
        return Element("g").With(
            Element("g", ("stroke", "white"), ("stroke-width", 3), ("stroke-linejoin", "round"), ("aria-hidden", "true")).With(edge), text);
    }

    public static XElement With(this XElement element, params object?[] content)
    {
        element.Add(content);
        return element;
    }

    public static XElement MovedTo(this XElement canvas, double x, double y) =>
        canvas.With(new XAttribute("x", Math.Round(x, 2)), new XAttribute("y", Math.Round(y, 2)));

    public static double Width(this XElement canvas) => (double)canvas.Attribute("width")!;

    public static double Height(this XElement canvas) => (double)canvas.Attribute("height")!;

    /// <summary>The reader's font is not known, so this follows the widest likely one, DejaVu Sans.</summary>
    public static double TextWidth(string text, double size) => size * text.Sum(c => c switch
    {
        'i' or 'l' or 'j' or 'I' or ' ' or '\u2009' or '.' or ',' or '/' => 0.31,
        't' or 'f' or 'r' or '(' or ')' or '[' or ']' => 0.39,
        'm' or 'w' or 'M' or 'W' or '%' or '+' or '−' or '=' or '<' or '>' or '&' or '×' or '…' => 0.9,
        >= '\u0300' and <= '\u036f' => 0,
        >= '\u2e80' => 1,
        _ => char.IsUpper(c) ? 0.71 : 0.63,
    });

    public static double TextWidth(IEnumerable<TextRun> runs, double size) =>
        runs.Sum(run => TextWidth(run.Text, run.Script == Script.None ? size : ScriptScale * size));

    /// <summary>The text broken at spaces; what does not fit on the last line is cut.</summary>
    public static string[] Wrap(string text, double width, double size, int mostLines)
    {
        List<string> lines = [];
        foreach (string word in text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines is [.., var last] && (lines.Count == mostLines || TextWidth($"{last} {word}", size) <= width))
            {
                lines[^1] = $"{last} {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        return [.. lines.Select(line => Fit(line, width, size))];
    }

    /// <summary>The text on one line, cut with an ellipsis if it would be wider than this.</summary>
    public static string Fit(string text, double width, double size)
    {
        string line = Format.Printable(text).ReplaceLineEndings(" ");
        int length = Math.Min(line.Length, (int)width);
        while (length > 1 && TextWidth(line[..length], size) > width - (length < line.Length ? size : 0))
        {
            length--;
        }

        return length == line.Length ? line : Format.Printable(line[..length].TrimEnd()) + "…";
    }
}

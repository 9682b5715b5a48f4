using System.Xml.Linq;
using EpiDsl.Tool.Output;
using OxyPlot;

namespace EpiDsl.Tool.Plots;

/// <summary>Builds SVG as a tree, so that users' text can only ever be text.</summary>
internal static class Svg
{
    public const string Font = "Helvetica, Arial, 'Liberation Sans', sans-serif";

    public static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    /// <summary>An element with attributes given as pairs. Numbers are rounded to a hundredth of a pixel; null leaves one out.</summary>
    public static XElement Element(string name, params (string Name, object? Value)[] attributes) => new(
        Namespace + name,
        attributes.Where(pair => pair.Value is not null).Select(pair => new XAttribute(pair.Name, pair.Value switch
        {
            double number => Math.Round(number, 2),
            OxyColor colour => Invariant($"#{colour.R:x2}{colour.G:x2}{colour.B:x2}"),
            var other => other!,
        })));

    public static XElement Canvas(double width, double height) => Element(
        "svg", ("width", width), ("height", height), ("viewBox", Invariant($"0 0 {width:0.##} {height:0.##}")), ("font-family", Font));

    public static XElement Text(string text, double x, double y, double size, params (string, object?)[] attributes) =>
        Element("text", [("x", x), ("y", y), ("font-size", size), ("fill", Palette.Ink), .. attributes]).With(Format.Printable(text));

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
        'i' or 'l' or 'j' or 'I' or ' ' or '.' or ',' or '/' => 0.31,
        't' or 'f' or 'r' or '(' or ')' or '[' or ']' => 0.39,
        'm' or 'w' or 'M' or 'W' or '%' or '+' or '−' or '=' or '<' or '>' or '&' => 0.9,
        >= '\u2e80' => 1,
        _ => char.IsUpper(c) ? 0.71 : 0.63,
    });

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

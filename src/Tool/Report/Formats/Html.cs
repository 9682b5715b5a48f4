using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Xml.Linq;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>
/// Markup, written as an interpolated string. Whatever fills a hole is escaped, unless it is markup itself: more
/// <see cref="Html"/>, or a tree of SVG or MathML.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength = 0, int formattedCount = 0)
{
    private readonly StringBuilder markup = new(literalLength + (16 * formattedCount));

    public static Html Of(Html markup) => markup;

    public static Html Text(string? text) => $"{text}";

    public static Html Typeset(IEnumerable<TextRun> runs) => $"{runs.Select(Html (run) => run switch
    {
        { Script: Script.Sub } => $"<sub>{run.Text}</sub>",
        { Script: Script.Super } => $"<sup>{run.Text}</sup>",
        { IsCode: true } => $"<code>{run.Text}</code>",
        { Italic: true } => $"<i>{run.Text}</i>",
        _ => Text(run.Text),
    })}";

    public void AppendLiteral(string literal) => markup.Append(literal);

    public void AppendFormatted(object? value)
    {
        switch (value)
        {
            case Html html:
                markup.Append(html.markup);
                break;
            case Prose prose:
                AppendFormatted(Typeset(prose.Runs));
                break;
            case XElement tree:
                markup.Append(tree.ToString(SaveOptions.DisableFormatting));
                break;
            case IEnumerable<object?> parts:
                parts.ToList().ForEach(AppendFormatted);
                break;
            default:
                markup.Append(Escape(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""));
                break;
        }
    }

    public override string ToString() => markup.ToString();

    private static string Escape(string text) => System.Security.SecurityElement.Escape(Format.Printable(text));
}

using System.Text.RegularExpressions;
using System.Xml.Linq;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>A numbered part of the report, with what it adds to the findings at the top and to the methods at the end.</summary>
internal sealed partial class Section(string id, string title)
{
    private const int MostRows = 120;

    public string Id => id;

    public string Title => title;

    /// <summary>A section that stays empty does not apply, and is left out.</summary>
    public List<Html> Blocks { get; } = [];

    public List<string> Findings { get; } = [];

    public List<string> Warnings { get; } = [];

    public List<(string Result, string Method)> Methods { get; } = [];

    public List<Figure> Figures { get; } = [];

    /// <summary>Drawings that are not plots, by the names of their files.</summary>
    public List<(string Name, XElement Svg)> Drawings { get; } = [];

    /// <summary>Plain text, with R0 set as a paper sets it.</summary>
    public static Html Prose(string? text) => $"{R0().Split(text ?? "").Select(part => part == "R0" ? Html.Of($"<i>R</i><sub>0</sub>") : Html.Text(part))}";

    /// <summary>Writes one part. If it fails, the page says why in its place, and goes on.</summary>
    public void Attempt(string part, Action write)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (failure is not (OperationCanceledException or InputException))
        {
            Fail(part, failure.Message);
        }
    }

    public void Fail(string part, string reason)
    {
        Blocks.Add($"<p class='failure'><b>{Prose(part)} could not be computed.</b> {Prose(reason)}</p>");
        Warnings.Add($"{part} could not be computed. {reason}");
    }

    public void Heading(string text) => Blocks.Add($"<h3>{Prose(text)}</h3>");

    public void Paragraph(string text) => Blocks.Add($"<p>{Prose(text)}</p>");

    /// <summary>A table whose cells may also be markup. Columns that are empty throughout are left out.</summary>
    public void Table(string caption, Table table)
    {
        IReadOnlyList<object?>[] rows = [.. table.Rows.Take(MostRows + 1)];
        int[] columns = [.. Enumerable.Range(0, table.Columns.Count).Where(i => rows.Any(row => row[i] is not (null or "" or double.NaN)))];
        string[] kinds = [.. table.Columns.Select((_, i) => rows.Any(row => row[i] is double or int or long) ? "number" : "text")];
        IEnumerable<Html> headers = columns.Select(Html (i) => $"<th class='{kinds[i]}'>{Prose(table.Columns[i])}</th>");
        IEnumerable<Html> body = rows.Take(MostRows).Select(Html (row) =>
            $"<tr>{columns.Select(Html (i) => $"<td class='{kinds[i]}' data-label='{table.Columns[i]}'>{Cell(row[i])}</td>")}</tr>\n");
        string cut = rows.Length > MostRows ? Invariant($" These are the first {MostRows} rows.") : "";
        string shape = (rows.Length > 16 ? " long" : "") + (columns.Length > 4 ? " broad" : "");
        if (rows is not [])
        {
            Blocks.Add($"""
                <figure class='table{shape}'><figcaption>{Prose(caption + cut)}</figcaption>
                <div class='scroll'><table><thead><tr>{headers}</tr></thead><tbody>{body}</tbody></table></div></figure>
                """);
        }
    }

    public void Table(string caption, IReadOnlyList<string> columns, IEnumerable<IReadOnlyList<object?>> rows) =>
        Table(caption, new Table(columns, rows));

    /// <summary>Each panel is a picture of its own, so that they can stand side by side on a page and one below another on a phone.</summary>
    public void Plot(params IEnumerable<Figure?> figures)
    {
        foreach (Figure figure in figures.OfType<Figure>().Where(figure => figure.Panels.Count > 0))
        {
            string prefix = Invariant($"{id}{Figures.Count}");
            Html panels = figure.Panels.Count switch
            {
                1 => WideAndNarrow(FigureSheet.Panels(figure, prefix, (600, 330))[0], FigureSheet.Panels(figure, prefix + "n", (360, 270))[0]),
                2 or 4 => $"<div class='panels of-2'>{FigureSheet.Panels(figure, prefix, (380, 250))}</div>",
                _ => $"<div class='panels of-3'>{FigureSheet.Panels(figure, prefix, (320, 225))}</div>",
            };
            Picture($"<div class='legend'>{Legend.Entries(figure)}</div>{panels}", figure.Title, figure.Caption, figure.Panels.Count > 12);
            Figures.Add(figure);
        }
    }

    public void Picture(Html content, string name, string? caption, bool spansPages = false) => Blocks.Add($"""
        <figure class='picture{(spansPages ? " long" : "")}'><div role='img' aria-label='{name}'>{content}</div>
        <figcaption>{Prose(name)}. {Prose(caption)}</figcaption></figure>
        """);

    /// <summary>One picture for a page, and another for a phone.</summary>
    public static Html WideAndNarrow(XElement wide, XElement narrow) =>
        $"<div class='panels wide'>{wide}</div><div class='panels narrow'>{narrow}</div>";

    private static object Cell(object? value) => value switch
    {
        Html or XElement => value,
        double number => Number(Format.Cell(number)),
        _ => Prose(Format.Cell(value)),
    };

    private static Html Number(string plain) => plain.Replace('-', '−').Split('e') is [var digits, var exponent]
        ? $"{digits}&#8201;×&#8201;10<sup>{exponent}</sup>"
        : Html.Text(plain.Replace('-', '−'));

    [GeneratedRegex(@"\b(R0)\b")]
    private static partial Regex R0();
}

using System.Xml.Linq;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>A report as one HTML file that needs no script, no font and no network.</summary>
internal sealed class Page(Document report)
{
    /// <summary>The characters in a row of a table that a phone can show side by side.</summary>
    private const int PhoneColumns = 48;

    public override string ToString() => Html.Of($"""
        <!DOCTYPE html>
        <html lang='en'>
        <head>
        <meta charset='utf-8'/>
        <meta name='viewport' content='width=device-width, initial-scale=1'/>
        <meta name='generator' content='EpiDsl {Document.Version}'/>
        <title>{report.Info.Title}</title>
        <style>
        {StyleSheet()}</style>
        </head>
        <body>
        <header><h1>{report.Info.Title}</h1>{(report.Info.Description is { } text ? Html.Of($"<p>{text}</p>") : null)}</header>
        <aside id='findings'><h2>Findings</h2><ul>
        {report.Findings.Select(Html (finding) => $"<li>{Html.Typeset(report.Typesetter.Runs(finding))}</li>\n")}
        {report.Cautions.Select(Html (warning) => $"<li class='warning'><b>Warning.</b> {warning}</li>\n")}
        </ul></aside>
        <nav>{report.Sections.Select(Html (section) => $"<a href='#{section.Id}'>{section.Title}</a>")}</nav>
        <main>
        {report.Sections.Select(Markup)}</main>
        </body>
        </html>

        """).ToString();

    private static Html StyleSheet()
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(typeof(Page), "report.css")!);
        var css = new Html();
        css.AppendLiteral(reader.ReadToEnd());
        return css;
    }

    private static Html Markup(TableBlock table)
    {
        string[] kinds = [.. table.Columns.Select(column => column.IsNumeric ? "number" : "text")];
        IEnumerable<Html> headers = table.Columns.Select(Html (column, i) => $"<th class='{kinds[i]}'>{column.Heading}</th>");
        IEnumerable<Html> body = table.Rows.Select(Html (row) =>
            $"<tr>{row.Select(Html (cell, i) => $"<td class='{kinds[i]}' data-label='{table.Columns[i].Name}'>{Cell(cell)}</td>")}</tr>\n");
        int width = table.Columns.Select((column, i) => 2 + table.Rows.Select(row => row[i].ToString()).Append(column.Name)
            .Max(cell => cell.Split(' ', '\n').Max(word => word.Length))).Sum();
        string shape = (table.Rows.Count > 16 ? " long" : "") + (width > PhoneColumns ? " broad" : "");
        return $"""
            <figure class='table{shape}'><figcaption>{table.Caption}</figcaption>
            <div class='scroll'>
            <table style='--characters:{width}'><thead><tr>{headers}</tr></thead><tbody>{body}</tbody></table></div></figure>
            """;
    }

    private static Html Cell(Prose cell) =>
        cell.Lines() is { Length: > 1 } lines ? Html.Of($"{lines.Select(Html (line) => $"<div>{line}</div>")}") : Html.Of($"{cell}");

    private Html Markup(Section section, int position) => $"""
        <section id='{section.Id}'><h2><span>{position + 1}</span>{section.Title}</h2>
        {section.Blocks.Select(Html (block) => $"{Markup(block)}\n")}</section>

        """;

    private Html Markup(Block block) => block switch
    {
        HeadingBlock heading => $"<h3>{heading.Text}</h3>",
        ParagraphBlock paragraph => $"<p>{paragraph.Text}</p>",
        FailureBlock failure => $"<p class='failure'><b>{failure.Part} could not be computed.</b> {failure.Reason}</p>",
        CodeBlock code => $"<pre>{code.Text}</pre>",
        FormulaBlock formulas => $"{formulas.Chapter.Statements.Select(Html (statement) => $"{Mathematics.Of(statement)}\n")}",
        TableBlock table => Markup(table),
        DiagramBlock diagram => Picture(diagram, $"""
            <div class='panels diagram wide'>{diagram.Wide}</div>
            <div class='panels diagram narrow' style='--width:{diagram.Narrow.Width()}'>{diagram.Narrow}</div>
            """),
        PlotBlock plot =>
            Picture(plot, $"<div class='legend'>{Legend.Entries(plot.Figure, report.Palette, report.Typesetter)}</div>{Panels(plot)}"),
        _ => throw new ArgumentOutOfRangeException(nameof(block)),
    };

    private Html Picture(PictureBlock picture, Html content) => $"""
        <figure class='picture{(picture is PlotBlock { Figure.Panels.Count: > 12 } ? " long" : "")}'>
        <div role='img' aria-label='{picture.Title}'>{content}</div>
        <figcaption>{report.Caption(picture)}</figcaption></figure>
        """;

    /// <summary>Each panel is a picture of its own, so that they stand side by side on a page and one below another on a phone.</summary>
    private Html Panels(PlotBlock plot)
    {
        string id = report.Pictures[plot].Replace('-', '_');
        return plot.Figure.Panels.Count switch
        {
            1 => $"<div class='panels wide'>{Draw(600, 320)}</div><div class='panels narrow'>{Draw(360, 260)}</div>",
            2 or 4 => $"<div class='panels of-2'>{Draw(390, 250)}</div>",
            _ => $"<div class='panels of-3'>{Draw(320, 220)}</div>",
        };

        XElement[] Draw(double width, double height) =>
            FigureSheet.Panels(plot.Figure, report.Palette, report.Typesetter, Invariant($"{id}_w{width}"), (width, height));
    }
}

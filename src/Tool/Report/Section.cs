using System.Xml.Linq;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>A numbered part of the report, with what it adds to the findings at the top and to the methods at the end.</summary>
internal sealed class Section(string id, string title, Typesetter typesetter)
{
    private const int MostRows = 120;

    /// <summary>The characters in a row of a table that a phone can show side by side.</summary>
    private const int PhoneColumns = 48;

    public string Id => id;

    public string Title => title;

    public Typesetter Typesetter => typesetter;

    /// <summary>A section that stays empty does not apply, and is left out.</summary>
    public List<Html> Blocks { get; } = [];

    public List<string> Findings { get; } = [];

    public List<string> Warnings { get; } = [];

    public List<(string Result, string Method)> Methods { get; } = [];

    public List<Figure> Figures { get; } = [];

    /// <summary>Drawings that are not plots, by the names of their files.</summary>
    public List<(string Name, XElement Svg)> Drawings { get; } = [];

    /// <summary>One picture for a page, and another for a phone.</summary>
    public static Html WideAndNarrow(XElement wide, XElement narrow) =>
        $"<div class='panels wide'>{wide}</div><div class='panels narrow'>{narrow}</div>";

    public Html Prose(string? text) => Html.Typeset(typesetter.Runs(text ?? ""));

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

    /// <summary>The reason may quote code and flags, so it is not typeset.</summary>
    public void Fail(string part, string reason)
    {
        Blocks.Add($"<p class='failure'><b>{Prose(part)} could not be computed.</b> {FlagWording.Of(reason)}</p>");
        Warnings.Add($"{part} could not be computed. {reason}");
    }

    public void Heading(string text) => Blocks.Add($"<h3>{Prose(text)}</h3>");

    public void Paragraph(string text) => Blocks.Add($"<p>{Prose(text)}</p>");

    /// <summary>A table whose cells may also be markup. Columns that are empty throughout are left out.</summary>
    public void Table(string caption, Table table)
    {
        IReadOnlyList<object?>[] rows = [.. table.Rows.Take(MostRows + 1)];
        if (rows is [])
        {
            return;
        }

        int[] columns = [.. Enumerable.Range(0, table.Columns.Count).Where(i => rows.Any(row => row[i] is not (null or "" or double.NaN)))];
        string[] kinds = [.. table.Columns.Select((_, i) => rows.Any(row => row[i] is double or int or long) ? "number" : "text")];
        IEnumerable<Html> headers = columns.Select(Html (i) => $"<th class='{kinds[i]}'>{Prose(table.Columns[i])}</th>");
        IEnumerable<Html> body = rows.Take(MostRows).Select(Html (row) =>
            $"<tr>{columns.Select(Html (i) => $"<td class='{kinds[i]}' data-label='{table.Columns[i]}'>{Cell(row[i])}</td>")}</tr>\n");
        string cut = rows.Length > MostRows ? Invariant($" These are the first {MostRows} rows.") : "";
        int width = columns.Sum(i => 2 + rows.Select(row => row[i]).Append(table.Columns[i]).Max(LongestWord));
        string shape = (rows.Length > 16 ? " long" : "") + (width > PhoneColumns ? " broad" : "");
        Blocks.Add($"""
            <figure class='table{shape}'><figcaption>{Prose(caption + cut)}</figcaption>
            <div class='scroll'>
            <table style='--characters:{width}'><thead><tr>{headers}</tr></thead><tbody>{body}</tbody></table></div></figure>
            """);
    }

    public void Table(string caption, IReadOnlyList<string> columns, IEnumerable<IReadOnlyList<object?>> rows) =>
        Table(caption, new Table(columns, rows));

    /// <summary>
    /// Each panel is a picture of its own, so that they can stand side by side on a page and one below another on a phone.
    /// </summary>
    public void Plot(params IEnumerable<Figure?> figures)
    {
        foreach (Figure figure in figures.OfType<Figure>().Where(figure => figure.Panels.Count > 0))
        {
            Html panels = figure.Panels.Count switch
            {
                1 => WideAndNarrow(Draw(figure, 600, 320)[0], Draw(figure, 360, 260)[0]),
                2 or 4 => $"<div class='panels of-2'>{Draw(figure, 390, 250)}</div>",
                _ => $"<div class='panels of-3'>{Draw(figure, 320, 220)}</div>",
            };
            Html legend = $"<div class='legend'>{Legend.Entries(figure, new(figure), typesetter)}</div>";
            Picture($"{legend}{panels}", figure.Title, figure.Caption, figure.Panels.Count > 12);
            Figures.Add(figure);
        }
    }

    public void Picture(Html content, string name, string? caption, bool spansPages = false) => Blocks.Add($"""
        <figure class='picture{(spansPages ? " long" : "")}'><div role='img' aria-label='{name}'>{content}</div>
        <figcaption>{Prose(name)}. {Prose(caption)}</figcaption></figure>
        """);

    private static int LongestWord(object? cell) =>
        (cell is Html markup ? markup.PlainText : Format.Cell(cell)).Split(' ').Max(word => word.Length);

    private XElement[] Draw(Figure figure, double width, double height) =>
        FigureSheet.Panels(figure, new(figure), typesetter, Invariant($"{id}{Figures.Count}w{width}"), (width, height));

    private Html Cell(object? value) => value as Html ?? Prose(Format.Cell(value));
}

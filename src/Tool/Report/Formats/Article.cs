using System.Xml.Linq;
using EpiDsl.Tool.Derivations;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>A report as an article for pdflatex. Equations, tables and figures have labels, and no macro is defined.</summary>
/// <param name="report">What it says.</param>
/// <param name="stem">The name of its file, with which those of its figures start.</param>
internal sealed class Article(Document report, string stem)
{
    /// <summary>A longer table may break across pages.</summary>
    private const int MostLinesFloating = 40;

    // In characters of the small font.
    private const int LineLength = 112;
    private const int LongestUnwrapped = 30;

    private readonly LatexEquations equations = new();
    private readonly Dictionary<string, XElement> sheets = [];

    /// <summary>The figures that <see cref="Write()"/> has referred to, by the names of their files.</summary>
    public IReadOnlyDictionary<string, XElement> Figures => sheets;

    public string Write() => string.Join('\n', (IEnumerable<string>)
    [
        .. LatexDocument.Preamble,
        @"\extrafloats{200}",
        @"\setlength{\extrarowheight}{2pt}",
        $@"\title{{{LatexText.Escape(report.Info.Title)}}}",
        @"\author{}",
        @"\date{}",
        @"\begin{document}",
        @"\maketitle",
        report.Info.Description is { } about ? $@"\begin{{abstract}}{LatexText.Escape(about)}\end{{abstract}}" : "",
        .. Findings(),
        .. report.Sections.SelectMany(Write),
        @"\end{document}",
        "",
    ]);

    /// <summary>A symbol and its scripts are one formula.</summary>
    private static string Text(Prose prose)
    {
        LatexNotation latex = LatexNotation.Instance;
        return string.Concat(prose.Runs.Select(run => run switch
        {
            { IsCode: true } => LatexText.Code(run.Text),
            { Script: Script.Sub } => Math($"_{{{latex.Glyphs(run.Text)}}}"),
            { Script: Script.Super } => Math($"^{{{latex.Glyphs(run.Text.Replace('−', '-'))}}}"),
            { IsSymbol: true, Text: ['*' or '′', ..] } => Math($"^{{{latex.Glyphs(run.Text)}}}"),
            { IsSymbol: true } => Math(latex.Glyphs(run.Text)),
            _ => LatexText.Escape(run.Text),
        })).Replace("\u0002\u0001", "", StringComparison.Ordinal).Replace('\u0001', '$').Replace('\u0002', '$');

        // Escaped text holds no control character, so these can mark where a formula opens and closes.
        static string Math(string formula) => $"\u0001{formula}\u0002";
    }

    private static string Table(TableBlock table, string label)
    {
        int[] lengths = [.. table.Columns.Select((column, i) => 3 + table.Rows.SelectMany(row => row[i].Lines()).Append(column.Heading)
            .Max(line => line.ToString().Length))];
        string[] columns = [.. table.Columns.Select((column, i) => Wrapped(lengths, i) ?? (column.IsNumeric ? "r" : "l"))];
        string head = $"\\hline\n{Row(table.Columns.Select(column => column.Heading))}\n\\hline";
        string body = string.Join('\n', table.Rows.Select(Row)) + "\n\\hline";
        string caption = $@"\caption{{{Text(table.Caption)}}}\label{{{label}}}";
        string tabular = $"\\begin{{tabular}}{{{string.Concat(columns)}}}\n{head}\n{body}\n\\end{{tabular}}";
        bool isWide = lengths.Sum() > 0.7 * LineLength;
        string[] lines = table.Rows.Sum(row => row.Max(cell => cell.Lines().Length)) > MostLinesFloating
            ?
            [
                isWide ? @"{\scriptsize" : @"{\small", $@"\begin{{longtable}}{{{string.Concat(columns)}}}", $@"{caption} \\",
                head, @"\endfirsthead", head, @"\endhead", body, @"\end{longtable}}",
            ]
            :
            [
                @"\begin{table}[!htbp]", @"\centering", caption, @"\smallskip\small",
                isWide ? LatexEquations.Shrunk(tabular) : tabular, @"\end{table}",
            ];
        return string.Join('\n', lines);
    }

    /// <summary>Where a table is too wide, its long columns share what the others leave. Null for a column that need not wrap.</summary>
    private static string? Wrapped(int[] lengths, int column)
    {
        int[] wrapping = Array.FindAll(lengths, length => length > LongestUnwrapped);
        double left = Math.Max(0.3, 0.9 - ((double)(lengths.Sum() - wrapping.Sum()) / LineLength));
        return lengths.Sum() > LineLength && lengths[column] > LongestUnwrapped
            ? Invariant($@">{{\raggedright\arraybackslash}}p{{{left / wrapping.Length:0.##}\linewidth}}")
            : null;
    }

    /// <summary>A star that started a row would be read as part of the line break before it.</summary>
    private static string Row(IEnumerable<Prose> cells)
    {
        string row = string.Join(" & ", cells.Select(cell => cell.Lines() is { Length: > 1 } lines
            ? $@"\begin{{tabular}}[t]{{@{{}}r@{{}}}}{string.Join(@" \\{} ", lines.Select(Text))}\end{{tabular}}"
            : Text(cell)));
        return $@"{(row.TrimStart().StartsWith('*') ? "{}" : "")}{row} \\";
    }

    private static string Listing(string code) => "\\begin{flushleft}\\footnotesize\n"
        + string.Concat(code.Split('\n').Select(line => $"\\mbox{{}}{LatexText.Code(line)}\\par\n")) + @"\end{flushleft}";

    private IEnumerable<string> Findings()
    {
        string[] items =
        [
            .. report.Findings.Select(finding => Text(new(report.Typesetter.Runs(finding)))),
            .. report.Cautions.Select(warning => $@"\textbf{{Warning.}} {LatexText.Escape(warning)}"),
        ];
        return items is []
            ? []
            : [@"\section*{Findings}", @"\begin{itemize}", .. items.Select(item => $@"\item[$\bullet$] {item}"), @"\end{itemize}"];
    }

    private IEnumerable<string> Write(Section section)
    {
        string start = section == report.Sections[^1] ? "\n\\clearpage\n\\appendix" : "";
        yield return $"{start}\n\\section{{{LatexText.Escape(section.Title)}}}\\label{{sec:{section.Id}}}";
        TableBlock[] tables = [.. section.Blocks.OfType<TableBlock>()];
        foreach ((int i, Block block) in section.Blocks.Index())
        {
            // Tables and figures float away, so the text points to each run of them.
            if (IsFloat(block) && (i == 0 || !IsFloat(section.Blocks[i - 1])))
            {
                IEnumerable<string> references = section.Blocks.Skip(i).TakeWhile(IsFloat)
                    .Select(item => $@"{(item is TableBlock ? "Table" : "Figure")}~\ref{{{Label(item)}}}");
                yield return $"\nSee {Format.List(references)}.\n";
            }

            yield return block switch
            {
                HeadingBlock heading => $"\n\\subsection{{{Text(heading.Text)}}}",
                ParagraphBlock paragraph => $"\n{Text(paragraph.Text)}\n",
                FailureBlock failure => $"\n\\textbf{{{Text(failure.Part)} could not be computed.}} {LatexText.Escape(failure.Reason)}\n",
                CodeBlock code => Listing(code.Text),
                FormulaBlock formulas => string.Join('\n', equations.Write(formulas.Chapter)),
                TableBlock table => Table(table, Label(table)),
                _ => Figure((PictureBlock)block, Label(block)),
            };
        }

        static bool IsFloat(Block block) => block is TableBlock or PictureBlock;

        string Label(Block block) => block is PictureBlock picture
            ? $"fig:{report.Pictures[picture]}"
            : Invariant($"tab:{section.Id}-{Array.IndexOf(tables, block) + 1}");
    }

    private string Figure(PictureBlock picture, string label)
    {
        string file = $"{LatexEquations.Slug(stem)}-{report.Pictures[picture]}.pdf";
        double width = Math.Min((sheets[file] = report.Sheet(picture)).Width() / FigureSheet.PixelsPerMillimetre, FigureSheet.Page);
        string share = width > FigureSheet.Page - 1 ? "" : Invariant($"{width / FigureSheet.Page:0.##}");
        return $$"""
            \begin{figure}[!htbp]
            \centering
            \includegraphics[width={{share}}\linewidth,height=0.85\textheight,keepaspectratio]{{{file}}}
            \caption{{{Text(report.Caption(picture)).TrimEnd()}}}\label{{{label}}}
            \end{figure}
            """.ReplaceLineEndings("\n");
    }
}

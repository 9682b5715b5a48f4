namespace EpiDsl.Tool.Derivations;

/// <summary>A derivation as a whole LaTeX document, for pdflatex with amsmath and graphicx alone.</summary>
internal static class LatexDocument
{
    /// <summary>In names and numbers.</summary>
    private const int LineLength = 22;

    private const string Preamble = """
        \documentclass[fleqn]{article}
        \usepackage{amsmath,graphicx}
        \addtolength{\textwidth}{4cm}
        \addtolength{\oddsidemargin}{-2cm}
        \addtolength{\textheight}{3cm}
        \addtolength{\topmargin}{-2cm}
        \setlength{\parindent}{0pt}
        \setlength{\mathindent}{1em}
        % A display that is scaled down if it is wider than the page.
        \newsavebox{\formula}
        \newcommand{\display}[1]{\sbox{\formula}{$\displaystyle #1$}\par\medskip\hspace*{\mathindent}%
          \ifdim\wd\formula>0.95\linewidth\resizebox{0.95\linewidth}{!}{\usebox{\formula}}\else\usebox{\formula}\fi\par\medskip}
        \begin{document}
        \raggedright
        """;

    private static readonly LatexNotation Latex = LatexNotation.Instance;

    public static IEnumerable<string> Lines(string title, IEnumerable<Chapter> chapters) =>
    [
        .. Preamble.ReplaceLineEndings("\n").Split('\n'),
        $@"\section*{{{LatexText.Escape(title)}}}",
        .. chapters.SelectMany(chapter => chapter.Statements.SelectMany(Write).Prepend($"\n\\subsection*{{{chapter.Title}}}"))
            .SelectMany(block => block.Split('\n')),
        @"\end{document}",
    ];

    private static IEnumerable<string> Write(Statement statement) => statement switch
    {
        Remark remark => [string.Concat(remark.Write(LatexText.Escape, formula => $"${Latex.Write(formula)}$")) + @"\par"],
        Equation equation => [Display(Broken(equation))],
        MatrixEquation matrix when matrix.Fitted() is var (cells, apart) =>
            [Display($"{Latex.Write(matrix.Name)} = {Latex.Matrix(cells)}"), .. apart.SelectMany(Write)],
        MatrixEquation matrix => matrix.NonZero.SelectMany(Write),
        _ => throw new ArgumentOutOfRangeException(nameof(statement)),
    };

    private static string Display(string mathematics) => $@"\display{{{mathematics}}}";

    /// <summary>A long sum goes on several lines.</summary>
    private static string Broken(Equation equation)
    {
        List<string> lines = [""];
        int length = 0;
        foreach ((string piece, int size) in Latex.Pieces(equation.Right).Zip(equation.Right.Terms.Select(term => term.Size + 1).Append(1)))
        {
            if (length > 0 && length + size > LineLength)
            {
                lines.Add("");
                length = 0;
            }

            (lines[^1], length) = (lines[^1] + piece, length + size);
        }

        string start = Latex.Write(equation.Left) + Latex.Operator("=");
        return lines is [var only]
            ? start + only
            : $"\\begin{{aligned}}[t]\n  {start}{{}}& {string.Join(" \\\\\n  &", lines)}\n\\end{{aligned}}";
    }
}

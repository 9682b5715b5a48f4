namespace EpiDsl.Tool.Derivations;

/// <summary>
/// A derivation as a whole LaTeX document. It defines no macro, so that any part can be pasted into a journal's template.
/// </summary>
internal static class LatexDocument
{
    /// <summary>Its text is 174 mm wide, as the widest figures are. Every TeX distribution has these packages.</summary>
    public static readonly string[] Preamble =
    [
        @"\documentclass[a4paper]{article}",
        @"\usepackage[hmargin=18mm,vmargin=24mm]{geometry}",
        @"\usepackage{amsmath,graphicx,array,longtable}",
        @"\allowdisplaybreaks",
        @"\sloppy",
    ];

    public static IEnumerable<string> Lines(string title, IEnumerable<Chapter> chapters)
    {
        var equations = new LatexEquations();
        return
        [
            .. Preamble,
            @"\begin{document}",
            $@"\section*{{{LatexText.Escape(title)}}}",
            .. chapters.SelectMany(chapter => equations.Write(chapter).Prepend($"\n\\subsection*{{{LatexText.Escape(chapter.Title)}}}"))
                .SelectMany(block => block.Split('\n')),
            @"\end{document}",
        ];
    }
}

using System.Text.RegularExpressions;

namespace EpiDsl.Tool.Derivations;

/// <summary>Statements in the environments of amsmath. Each equation has a number and a label, such as <c>eq:costates-2</c>.</summary>
internal sealed partial class LatexEquations
{
    /// <summary>In ems as <see cref="MathWidth"/> guesses them: the width of the text, less the equation's number.</summary>
    private const double Line = 46;

    /// <summary>A wider left side would crowd the equations that are aligned with it.</summary>
    private const double WidestAligned = 8;

    private const double CodePoint = 4;

    private static readonly LatexNotation Latex = LatexNotation.Instance;

    private readonly Dictionary<string, int> counts = [];

    /// <summary>Only letters, digits and hyphens, as labels and the names of files need.</summary>
    public static string Slug(string text) => NoLetters().Replace(text, "-").Trim('-') is { Length: > 0 } slug ? slug : "x";

    /// <summary>What is wider than this share of the text is scaled down to it.</summary>
    public static string Shrunk(string box, string share = "") =>
        $@"\resizebox{{\ifdim\width>{share}\linewidth {share}\linewidth\else\width\fi}}{{!}}{{{box}}}";

    /// <summary>Equations that follow one another share an environment.</summary>
    public List<string> Write(Chapter chapter)
    {
        string topic = Slug(chapter.Title).ToLowerInvariant();
        List<string> blocks = [];
        List<Equation> run = [];
        foreach (Statement statement in chapter.Statements.SelectMany(Unfolded))
        {
            if (statement is Equation equation && FitsAligned(equation))
            {
                run.Add(equation);
                continue;
            }

            EndRun();
            blocks.Add(statement switch
            {
                Remark remark => string.Concat(remark.Write(LatexText.Escape, Inline)),
                Equation wide => Numbered(Alone(wide), topic),
                MatrixEquation matrix => Numbered(Whole(matrix), topic),
                _ => throw new ArgumentOutOfRangeException(nameof(chapter)),
            });
        }

        EndRun();
        return blocks;

        void EndRun()
        {
            blocks.AddRange(run is [] ? [] : [Aligned(run, topic)]);
            run.Clear();
        }
    }

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex NoLetters();

    /// <summary>A matrix is followed by the entries that are too long for it, or gives way to its entries.</summary>
    private static IEnumerable<Statement> Unfolded(Statement statement) => statement switch
    {
        MatrixEquation matrix when matrix.Fitted() is var (_, apart) => [matrix, .. apart],
        MatrixEquation matrix => matrix.NonZero,
        _ => [statement],
    };

    private static string Inline(Formula formula) =>
        Width(formula) > Line ? Shrunk($"${Latex.Write(formula)}$", "0.95") : $"${Latex.Write(formula)}$";

    private static double Width(Formula formula) => Widths(formula).Sum();

    /// <summary>Of each term. A character that LaTeX lacks is as wide as its code point.</summary>
    private static double[] Widths(Formula formula) =>
    [
        .. MathMLNotation.Instance.Pieces(formula).Zip(
            Latex.Pieces(formula),
            (markup, latex) => MathWidth.Ems(MathMLNotation.Element(markup)) + (CodePoint * latex.AsSpan().Count("[U+"))),
    ];

    private static bool FitsAligned(Equation equation) =>
        Width(equation.Left) <= WidestAligned && Widths(equation.Right).Max() <= Line - WidestAligned;

    /// <summary>A long sum goes on several lines.</summary>
    private static List<string> Lines(Formula sum, double room)
    {
        List<string> lines = [""];
        double length = 0;
        foreach ((string piece, double width) in Latex.Pieces(sum).Zip(Widths(sum)))
        {
            if (length > 0 && length + width > room)
            {
                lines.Add("");
                length = 0;
            }

            (lines[^1], length) = (lines[^1] + piece, length + width);
        }

        return lines;
    }

    private static string Alone(Equation equation)
    {
        double room = Line - Width(equation.Left);
        string left = Latex.Write(equation.Left);
        string mathematics = Lines(equation.Right, room) switch
        {
            [var only] => $"{left} = {only}",
            var lines => $"\\begin{{aligned}}\n  {left} &= {string.Join(" \\\\\n  &\\quad", lines)}\n  \\end{{aligned}}",
        };
        return Widths(equation.Right).Max() > room ? Scaled(mathematics) : mathematics;
    }

    private static string Whole(MatrixEquation matrix)
    {
        Formula[][] cells = matrix.Fitted()!.Value.Cells;
        string mathematics = $"{Latex.Write(matrix.Name)} = {Latex.Matrix(cells)}";
        double width = 4 + Enumerable.Range(0, cells[0].Length).Sum(j => 1 + cells.Max(row => Width(row[j])));
        return width > Line ? Scaled(mathematics) : mathematics;
    }

    private static string Scaled(string mathematics) => Shrunk($@"$\displaystyle {mathematics}$", "0.92");

    private string Aligned(List<Equation> run, string topic)
    {
        double room = Line - 2 - run.Max(equation => Width(equation.Left));
        if (run is [var single] && Lines(single.Right, room) is [var line])
        {
            return Numbered($"{Latex.Write(single.Left)} = {line}", topic);
        }

        IEnumerable<string> rows = run.Select(equation =>
            $"  {Latex.Write(equation.Left)} &= {string.Join(" \\notag \\\\\n  &\\quad", Lines(equation.Right, room))} {Label(topic)}");
        return $"\\begin{{align}}\n{string.Join(" \\\\\n", rows)}\n\\end{{align}}";
    }

    private string Numbered(string mathematics, string topic) => $"\\begin{{equation}}\n  {mathematics} {Label(topic)}\n\\end{{equation}}";

    private string Label(string topic) => Invariant($@"\label{{eq:{topic}-{counts[topic] = counts.GetValueOrDefault(topic) + 1}}}");
}

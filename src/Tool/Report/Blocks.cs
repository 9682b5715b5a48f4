using System.Xml.Linq;
using EpiDsl.Tool.Derivations;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>Typeset text. A line feed in it breaks the line.</summary>
internal sealed record Prose(params IReadOnlyList<TextRun> Runs)
{
    public Prose[] Lines()
    {
        List<List<TextRun>> lines = [[]];
        foreach (TextRun run in Runs)
        {
            string[] parts = run.Text.Split('\n');
            lines[^1].Add(run with { Text = parts[0] });
            lines.AddRange(parts.Skip(1).Select(part => (List<TextRun>)[run with { Text = part }]));
        }

        return [.. lines.Select(line => new Prose(line))];
    }

    public override string ToString() => string.Concat(Runs.Select(run => run.Text));
}

/// <summary>One item of a report, in no format yet.</summary>
internal abstract record Block;

internal sealed record HeadingBlock(Prose Text) : Block;

internal sealed record ParagraphBlock(Prose Text) : Block;

/// <summary>What stands in the place of a part that could not be computed.</summary>
internal sealed record FailureBlock(Prose Part, string Reason) : Block;

internal sealed record CodeBlock(string Text) : Block;

internal sealed record FormulaBlock(Chapter Chapter) : Block;

internal sealed record TableBlock(Prose Caption, IReadOnlyList<TableColumn> Columns, IReadOnlyList<Prose[]> Rows) : Block;

internal sealed record TableColumn(string Name, Prose Heading, bool IsNumeric);

/// <param name="Name">A word or two for its files.</param>
/// <param name="Title">What it shows, in a line.</param>
/// <param name="Caption">How to read it.</param>
internal abstract record PictureBlock(string Name, string Title, string? Caption) : Block;

internal sealed record PlotBlock(Figure Figure) : PictureBlock(Figure.Name, Figure.Title, Figure.Caption);

/// <summary>The flow diagram, laid out for a page and for a phone.</summary>
internal sealed record DiagramBlock(XElement Wide, XElement Narrow, string Key) : PictureBlock("diagram", "The flows", Key);

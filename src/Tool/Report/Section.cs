using EpiDsl.Tool.Derivations;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>A numbered part of the report, with what it adds to the findings at the top and to the methods at the end.</summary>
internal sealed class Section(string id, string title, Typesetter typesetter)
{
    private const int MostRows = 120;

    public string Id => id;

    public string Title => title;

    public Typesetter Typesetter => typesetter;

    /// <summary>A section that stays empty does not apply, and is left out.</summary>
    public List<Block> Blocks { get; } = [];

    public List<string> Findings { get; } = [];

    public List<string> Warnings { get; } = [];

    public List<(string Result, string Method)> Methods { get; } = [];

    public Prose Prose(string? text) => new(typesetter.Runs(text ?? ""));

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
        Blocks.Add(new FailureBlock(Prose(part), FlagWording.Of(reason)));
        Warnings.Add($"{part} could not be computed. {reason}");
    }

    public void Heading(string text) => Blocks.Add(new HeadingBlock(Prose(text)));

    public void Paragraph(string text) => Blocks.Add(new ParagraphBlock(Prose(text)));

    /// <summary>A paragraph that may quote code and flags, and so is not typeset.</summary>
    public void Remark(string text) => Blocks.Add(new ParagraphBlock(new(new TextRun(FlagWording.Of(text)))));

    public void Statements(IEnumerable<Statement> statements, string? topic = null) =>
        Blocks.Add(new FormulaBlock(new(topic ?? id, [.. statements])));

    /// <summary>Writes a chapter under its own title. One that does not apply is null.</summary>
    public void Derive(Study study, string part, Func<ModelDerivation, Chapter?> derive) => Attempt(part, () =>
    {
        if (study.Derive(derive) is { } chapter)
        {
            Heading(chapter.Title);
            Statements(chapter.Statements, chapter.Title);
        }
    });

    /// <summary>A table whose cells may also be typeset already. Columns that are empty throughout are left out.</summary>
    public void Table(string caption, Table table)
    {
        IReadOnlyList<object?>[] rows = [.. table.Rows.Take(MostRows + 1)];
        int[] columns = [.. Enumerable.Range(0, table.Columns.Count).Where(i => rows.Any(row => row[i] is not (null or "" or double.NaN)))];
        if (columns is [])
        {
            return;
        }

        bool IsNumeric(int column) => rows.Any(row => row[column] is double or int or long);
        Blocks.Add(new TableBlock(
            Prose(caption + (rows.Length > MostRows ? Invariant($" These are the first {MostRows} rows.") : "")),
            [.. columns.Select(i => new TableColumn(table.Columns[i], Prose(table.Columns[i]), IsNumeric(i)))],
            [.. rows.Take(MostRows).Select(row => Array.ConvertAll(columns, i => row[i] as Prose ?? Prose(Format.Cell(row[i]))))]));
    }

    public void Table(string caption, IReadOnlyList<string> columns, IEnumerable<IReadOnlyList<object?>> rows) =>
        Table(caption, new Table(columns, rows));

    public void Plot(params IEnumerable<Figure?> figures) =>
        Blocks.AddRange(
            figures.OfType<Figure>().Where(figure => figure.Panels.Count > 0).Select(figure => new PlotBlock(figure.Abridged())));
}

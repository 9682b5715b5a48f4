using System.Xml.Linq;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Derivations;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>The whole report, from which both the page and the article are written.</summary>
internal sealed class Document
{
    /// <param name="loaded">The model.</param>
    /// <param name="sections">In their order.</param>
    /// <param name="command">The command line that asked for it.</param>
    /// <param name="fileWarnings">What was said of the user's files.</param>
    public Document(LoadedModel loaded, IReadOnlyList<Section> sections, string command, IEnumerable<string> fileWarnings)
    {
        (Info, Typesetter) = (loaded.Info, sections[0].Typesetter);
        IEnumerable<Section> byWeight = sections.OrderBy(section => section.Id switch { "fit" => 0, "r0" => 1, _ => 2 });
        Findings = [.. byWeight.SelectMany(section => section.Findings)];

        // A reason that a failed part has given need not be given again.
        string[] warnings = [.. sections.SelectMany(section => section.Warnings).Select(FlagWording.Of).Distinct()];
        Warnings = Array.FindAll(warnings, warning => warnings.Count(other => other.EndsWith(warning, StringComparison.Ordinal)) == 1);
        Cautions = [.. fileWarnings, .. Warnings];
        Sections = [.. sections.Where(section => section.Blocks.Count > 0), Colophon(loaded, sections, command)];
        Pictures = Named([.. Sections.SelectMany(section => section.Blocks).OfType<PictureBlock>()]);
        Palette = new([.. Pictures.Keys.OfType<PlotBlock>().Select(plot => plot.Figure)], besideDiagram: true);
    }

    public static string Version => typeof(Document).Assembly.GetName().Version!.ToString(3);

    public ModelInfo Info { get; }

    public Typesetter Typesetter { get; }

    public Palette Palette { get; }

    public IReadOnlyList<string> Findings { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The warnings, after those about the user's files.</summary>
    public IReadOnlyList<string> Cautions { get; }

    public IReadOnlyList<Section> Sections { get; }

    /// <summary>Each picture with a name of its own, which any file system and LaTeX accept.</summary>
    public IReadOnlyDictionary<PictureBlock, string> Pictures { get; }

    public Prose Caption(PictureBlock picture) =>
        new([.. Typesetter.Runs($"{picture.Title}. "), .. Typesetter.Runs(picture.Caption ?? "")]);

    /// <summary>A picture as it goes into a file.</summary>
    public XElement Sheet(PictureBlock picture) =>
        picture is PlotBlock plot ? FigureSheet.Of([plot.Figure], Typesetter, Palette) : FigureSheet.Of(((DiagramBlock)picture).Wide);

    private static OrderedDictionary<PictureBlock, string> Named(PictureBlock[] pictures)
    {
        HashSet<string> used = new(StringComparer.OrdinalIgnoreCase);
        OrderedDictionary<PictureBlock, string> names = new(ReferenceEqualityComparer.Instance);
        foreach (PictureBlock picture in pictures)
        {
            string stem = LatexEquations.Slug(picture.Name);
            names[picture] = Enumerable.Range(2, used.Count).Select(i => Invariant($"{stem}-{i}")).Prepend(stem).First(used.Add);
        }

        return names;
    }

    private Section Colophon(LoadedModel loaded, IEnumerable<Section> sections, string command)
    {
        var section = new Section("methods", "How it was computed", Typesetter);
        section.Remark($"By EpiDsl {Version} on .NET {Environment.Version}, with this command:");
        section.Blocks.Add(new CodeBlock(command));
        IEnumerable<object?[]> methods = sections.SelectMany(part => part.Methods).Select(row => (object?[])[row.Result, row.Method]);
        section.Table("The methods.", ["result", "method"], methods);
        section.Blocks.Add(new HeadingBlock(new(new TextRun($"The source, {Path.GetFileName(loaded.Path)}"))));
        section.Blocks.Add(new CodeBlock(loaded.Source.ReplaceLineEndings("\n").Trim('\n')));
        return section;
    }
}

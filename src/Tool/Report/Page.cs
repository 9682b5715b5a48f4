using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>The whole report: one HTML file that needs no script, no font and no network.</summary>
internal sealed class Page
{
    private readonly LoadedModel loaded;
    private readonly Typesetter typesetter;

    /// <param name="loaded">The model.</param>
    /// <param name="sections">In the order of the page.</param>
    /// <param name="command">The command line that asked for it.</param>
    /// <param name="fileWarnings">What was said of the user's files.</param>
    public Page(LoadedModel loaded, IReadOnlyList<Section> sections, string command, IEnumerable<string> fileWarnings)
    {
        (this.loaded, typesetter) = (loaded, sections[0].Typesetter);
        IEnumerable<Section> byWeight = sections.OrderBy(section => section.Id switch { "fit" => 0, "r0" => 1, _ => 2 });
        Findings = [.. byWeight.SelectMany(section => section.Findings)];

        // A reason that a failed part has given need not be given again.
        string[] warnings = [.. sections.SelectMany(section => section.Warnings).Select(FlagWording.Of).Distinct()];
        Warnings = Array.FindAll(warnings, warning => warnings.Count(other => other.EndsWith(warning, StringComparison.Ordinal)) == 1);
        Cautions = [.. fileWarnings, .. Warnings];
        Sections = [.. sections.Where(section => section.Blocks.Count > 0), Colophon(sections, command)];
    }

    public IReadOnlyList<string> Findings { get; }

    public IReadOnlyList<string> Warnings { get; }

    public IReadOnlyList<Section> Sections { get; }

    private IReadOnlyList<string> Cautions { get; }

    private static string Version => typeof(Page).Assembly.GetName().Version!.ToString(3);

    public override string ToString() => Html.Of($"""
        <!DOCTYPE html>
        <html lang='en'>
        <head>
        <meta charset='utf-8'/>
        <meta name='viewport' content='width=device-width, initial-scale=1'/>
        <meta name='generator' content='EpiDsl {Version}'/>
        <title>{loaded.Info.Title}</title>
        <style>
        {StyleSheet()}</style>
        </head>
        <body>
        <header><h1>{loaded.Info.Title}</h1>{(loaded.Info.Description is { } text ? Html.Of($"<p>{text}</p>") : null)}</header>
        <aside id='findings'><h2>Findings</h2><ul>
        {Findings.Select(Html (finding) => $"<li>{Html.Typeset(typesetter.Runs(finding))}</li>\n")}
        {Cautions.Select(Html (warning) => $"<li class='warning'><b>Warning.</b> {warning}</li>\n")}
        </ul></aside>
        <nav>{Sections.Select(Html (section) => $"<a href='#{section.Id}'>{section.Title}</a>")}</nav>
        <main>
        {Sections.Select(Markup)}</main>
        </body>
        </html>

        """).ToString();

    private static Html Markup(Section section, int position) => $"""
        <section id='{section.Id}'><h2><span>{position + 1}</span>{section.Title}</h2>
        {section.Blocks.Select(Html (block) => $"{block}\n")}</section>

        """;

    private static Html StyleSheet()
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(typeof(Page), "report.css")!);
        var css = new Html();
        css.AppendLiteral(reader.ReadToEnd());
        return css;
    }

    private Section Colophon(IEnumerable<Section> sections, string command)
    {
        var section = new Section("methods", "How it was computed", typesetter);
        section.Blocks.Add($"<p>By EpiDsl {Version} on .NET {Environment.Version}, with this command:</p><pre>{command}</pre>");
        IEnumerable<object?[]> methods = sections.SelectMany(part => part.Methods).Select(row => (object?[])[row.Result, row.Method]);
        section.Table("The methods.", ["result", "method"], methods);
        string source = loaded.Source.ReplaceLineEndings("\n").Trim('\n');
        section.Blocks.Add($"<h3>The source, {Path.GetFileName(loaded.Path)}</h3><pre>{source}</pre>");
        return section;
    }
}

using System.Reflection;
using System.Text.RegularExpressions;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Tests;
using Microsoft.CodeAnalysis;

namespace EpiDsl.Generator.Tests;

/// <summary>Compiles the C# of the manual. The tutorial has a script of its own.</summary>
public partial class ManualTests
{
    private static readonly string Page = File.ReadAllText(Repository.PathOf("docs/diagnostics.md"));

    private static readonly Rule[] Rules =
        [.. typeof(Rule).GetFields(BindingFlags.Public | BindingFlags.Static).Select(field => (Rule)field.GetValue(null)!)];

    public static TheoryData<string> Codes => [.. Rules.Where(rule => rule != Rule.Fault).Select(rule => rule.Id)];

    [Fact]
    public void Every_code_has_its_entry() => Assert.Equal(
        Rules.Select(rule => $"### {rule.Id} {rule.Title}"),
        Page.ReplaceLineEndings("\n").Split('\n').Where(line => line.StartsWith("### ", StringComparison.Ordinal)));

    [Theory, MemberData(nameof(Codes))]
    public void The_wrong_example_gives_its_code_and_no_other(string code)
    {
        Diagnostic diagnostic = Assert.Single(Example(code, without: "// mended").Diagnostics);
        Assert.Equal(code, diagnostic.Id);
        Assert.Equal(Array.Find(Rules, rule => rule.Id == code)!.IsError, diagnostic.Severity == DiagnosticSeverity.Error);
    }

    [Theory, MemberData(nameof(Codes))]
    public void The_mended_example_is_clean(string code) => Assert.Empty(Example(code, without: "// wrong").Diagnostics);

    [Fact]
    public void The_language_page_compiles_and_runs()
    {
        string[] blocks =
            [.. CodeBlock().Matches(File.ReadAllText(Repository.PathOf("docs/language.md"))).Select(match => match.Groups[1].Value)];
        string program =
            $"static class Program {{ public static object Run() {{ {blocks[^1]} return new[] {{ infected, recovered }}; }} }}";
        var build = new Build([.. blocks[..^1].Select(block => "#pragma warning disable CS1591\n" + block), program]);
        Assert.Empty(build.Diagnostics);
        Assert.All((double[])build.Run()!, people => Assert.InRange(people, 1, 10_000));
    }

    [Fact]
    public void The_statements_of_the_other_pages_run_on_the_samples()
    {
        string[] pages = ["README", .. "solvers stochastic control analysis fitting ensembles".Split(' ').Select(page => $"docs/{page}")];
        string[] blocks =
        [
            .. pages.SelectMany(page => CodeBlock().Matches(File.ReadAllText(Repository.PathOf($"{page}.md"))))
                .Select(match => match.Groups[1].Value.Trim())
                .Where(block => block.StartsWith("var ", StringComparison.Ordinal)),
        ];
        string program = "using System; using System.Collections.Generic; using System.Linq; using EpiDsl; using Samples;"
            + "static class Program { static readonly System.IO.TextWriter Out = new System.IO.StringWriter();"
            + "public static object Run() { int ran = 0;"
            + string.Concat(blocks.Select(block => $"{{ {block.Replace("Console.Out", "Out").Replace("Console.", "Out.")}\n ran++; }}"))
            + "return ran; } }";
        IEnumerable<string> samples =
            Directory.GetFiles(Repository.PathOf("samples"), "*.cs").Where(file => Path.GetFileName(file) != "Program.cs");
        Assert.InRange((int)new Build([program, .. samples.Select(File.ReadAllText)]).Run()!, pages.Length, int.MaxValue);
    }

    private static Build Example(string code, string without)
    {
        string block = CodeBlock().Match(Page, Page.IndexOf($"### {code}", StringComparison.Ordinal)).Groups[1].Value;
        string lines = string.Join('\n', block.Split('\n').Where(line => !line.Contains(without)));
        return lines.Contains(" class ") ? new($"using EpiDsl;\n{lines}") : Build.Of(CodeBlock().Match(Page).Groups[1].Value + lines);
    }

    [GeneratedRegex("```csharp(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}

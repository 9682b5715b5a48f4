using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using EpiDsl.Tool.Derivations;

namespace EpiDsl.Tool.Tests;

/// <summary>That articles compile is for tests/latex.sh.</summary>
public sealed class ArticleTests : IDisposable
{
    /// <summary>It declares T, V and F, which a derivation would like to use itself.</summary>
    private const string Cholera = """
        [Compartment("S", 99), Compartment("V", 1, Infected = true), Compartment("T", 0), Compartment("B", 0, Reservoir = true)]
        [Parameter("betastar", 0.01, Symbol = "\\beta^*", Description = "\\input{secret} 5% & \\end{document}")]
        [Parameter("mean", 0.5, Symbol = "\\bar{\\sigma}"), Parameter("F", 0.3), Control("u", 0, 1)]
        [Flow("S -> V", "betastar*S*B"), Flow("V -> T", "(mean + betastar^2 + u)*V"), Flow("-> B", "F*V"), Flow("B ->", "B")]
        [Minimize("integral(V + u^2) + final(T)")]
        """;

    private readonly Workspace workspace = new();

    [Fact]
    public void The_article_and_the_page_hold_the_same_parts()
    {
        string model = workspace.WriteModel(Cholera);
        JsonElement json = workspace.Json("report", model, "--out", "my paper.tex");
        workspace.Json("report", model, "--out", "page.html");
        (string article, string page) = (workspace.Read("my paper.tex"), workspace.Read("page.html"));

        Assert.Equal(Found(page, "<section id='(.*?)'"), Found(article, @"\\label\{sec:(.*?)\}"));
        Assert.Equal(Found(page, "<figure class='(table)").Length, Found(article, @"\\label\{(tab):").Length);
        string[] figures = Found(article, @"\\includegraphics\[.*?\]\{(.*?)\}");
        Assert.Equal(Found(page, "<figure class='(picture)").Length, figures.Length);
        Assert.Equal(figures, json.At("figures").EnumerateArray().Select(name => name.GetString()));
        Assert.All(figures, name => Assert.DoesNotContain("/Type3", workspace.Read(name), StringComparison.Ordinal));
        string[] labels = Found(article, @"\\label\{(.*?)\}");
        Assert.Distinct(labels);
        Assert.Subset(labels.ToHashSet(), Found(article, @"\\ref\{(.*?)\}").Append("eq:costates-1").ToHashSet());
        Assert.Equal([@"\end{document}"], Found(article, @"(\\input|\\end\{document\}|\\(re)?newcommand|\\def|(?<!\\)%|[^\x00-\x7f])"));
        Assert.Contains(@"$\beta^{*}$ \texttt{betastar}", article, StringComparison.Ordinal);
    }

    [Fact]
    public void The_symbols_that_a_derivation_adds_avoid_the_modellers()
    {
        string latex = workspace.Run("derive", workspace.WriteModel(Cholera), "--format", "latex").Succeeded().Out;

        Assert.All(
            [@"\lambda_{T}(t_{f})", @"\int_{0}^{t_{f}}", @"\mathrm{Jac} =", "  J =", "  G =", "  W =", @"(\beta^{*})^{2}", @"\bar{\sigma}"],
            part => Assert.Contains(part, latex, StringComparison.Ordinal));
        Assert.DoesNotContain("(T)", latex, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Zika", 2)]
    [InlineData("AvianInfluenza", 2)]
    [InlineData("Ebola", 0)]
    [InlineData(null, 2)]
    public void Links_join_a_vector_or_a_reservoir_to_its_hosts(string? sample, int links)
    {
        string file = sample is null ? workspace.WriteModel(Cholera) : Workspace.Sample(sample);
        Compilation.LoadedModel loaded = Compilation.ModelFile
            .Compile(file, File.ReadAllText(workspace.PathOf(file)), Workspace.SharedCache, default).Load(null);
        var study = new Report.Study(loaded, default);
        var section = new Report.Section("model", "", study.Typesetter);

        Report.DiagramPart.Write(section, study);

        XElement diagram = section.Blocks.OfType<Report.DiagramBlock>().Single().Wide;
        Assert.Equal(links, diagram.Elements().Count(part => (string?)part.Attribute("class") == "link"));
    }

    [Theory]
    [InlineData(@"\beta^*", @"\beta^{*}")]
    [InlineData("β*", @"\beta^{*}")]
    [InlineData("σ\u0304", @"\bar{\sigma}")]
    [InlineData(@"\hat \mu_h", @"\hat{\mu}_{h}")]
    [InlineData(@"\tilde{R}^{+}_{h,v}", @"\tilde{R}_{h,v}^{+}")]
    [InlineData(@"\epsilon_\infty'", @"\epsilon_{\infty}^{\prime}")]
    [InlineData(@"\varphi_{\alpha}^2", @"\varphi_{\alpha}^{2}")]
    [InlineData("R0", "R_{0}")]
    public void A_declared_symbol_is_typeset_as_written(string declared, string latex)
    {
        var symbol = new Symbol("x") { Lettering = Lettering.Parse(declared) };

        Assert.Equal(latex, LatexNotation.Instance.Write(symbol));
        Assert.NotEmpty(MathMLBlocks.Inline(symbol).Value);
    }

    [Fact]
    public void No_two_names_get_one_symbol()
    {
        Dictionary<string, Lettering> all =
            Lettering.OfAll([("beta", null), ("rate", @"\beta"), ("S", null), ("well", "S"), ("one", @"\mu"), ("two", "μ")]);

        Assert.Equal(
            ["beta", "β", "S", "well", "one", "two"], ((string[])["beta", "rate", "S", "well", "one", "two"]).Select(n => all[n].Stem));
    }

    public void Dispose() => workspace.Dispose();

    private static string[] Found(string text, string pattern) => [.. Regex.Matches(text, pattern).Select(match => match.Groups[1].Value)];
}

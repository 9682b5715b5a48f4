using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using EpiDsl.Tests;

namespace EpiDsl.Tool.Tests;

public sealed class ReportTests : IDisposable
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void The_Ebola_report_holds_the_paper()
    {
        XElement page = Report(Workspace.Sample("Ebola"));

        Assert.Equal(["model", "course", "r0", "equilibria", "control", "methods"], Sections(page));
        Assert.All(["R0 = 11097046", "I = 1686", "from 64873 to 47633", "quarantine"], text =>
            Assert.Contains(text, Part(page, "findings").Value));
        Assert.All(["model", "r0", "equilibria", "control"], id => Assert.NotEmpty(Part(page, id).Descendants("math")));
        Assert.Contains("[Flow(\"S -> E\"", Part(page, "methods").Value);
        Assert.Empty(OfClass(page, "failure"));
        RequireSelfContained(page);
    }

    [Theory]
    [InlineData("EbolaWave", "model course r0 equilibria wave methods")]
    [InlineData("AvianInfluenza", "model course r0 equilibria control strategies methods")]
    public void Sections_appear_where_they_apply(string sample, string sections) =>
        Assert.Equal(sections.Split(' '), Sections(Report(Workspace.Sample(sample))));

    [Fact]
    public void A_part_that_fails_says_why_and_the_others_appear()
    {
        XElement page = Report(work.WriteModel("""[Compartment("x", 1), Derivative("x", "x^2")]"""));

        Assert.Contains("grows without bound", Assert.Single(OfClass(Part(page, "course"), "failure")).Value);
        Assert.Contains("grows without bound", Part(page, "findings").Value);
        Assert.NotEmpty(Part(page, "model").Descendants("math"));
        Assert.NotEmpty(Part(page, "equilibria").Descendants("table"));
    }

    [Fact]
    public void A_fit_comes_first_and_the_rest_uses_its_estimates()
    {
        string[] fit = ["--data", Repository.PathOf("samples/boarding-school.csv"), "--observe", "in_bed=I", "--estimate", "beta,gamma"];

        XElement page =
            Report([Workspace.Sample("BoardingSchool"), .. fit, "--vary", "gamma=0.4..0.5", "--measure", "r0", "--samples", "50"]);

        Assert.Matches(@"(?s)β = 1\.669.*R0 = 3\.764.*median 3\.7", Part(page, "findings").Value);
        Assert.NotEmpty(Part(page, "fit").Descendants(Svg + "svg"));
    }

    [Fact]
    public void The_diagram_marks_infection_and_control_and_folds_groups_and_deaths()
    {
        string model = work.WriteModel("""
            [Strata("age", 30), Parameter("mu", 0.01), Control("u", 0, 1)]
            [Compartment("S[age]", 99), Compartment("E[age]", 0, Infected = true), Compartment("I[age]", 1, Infected = true)]
            [Compartment("R[age]", 0)]
            [Flow("S[a] -> E[a]", "S[a]*I[a]/100"), Flow("E[a] -> I[a]", "E[a]"), Flow("I[a] -> R[a]", "(0.5 + u)*I[a]")]
            [Flow("S[a] ->", "mu*S[a]"), Flow("E[a] ->", "mu*E[a]"), Flow("I[a] ->", "mu*I[a]"), Flow("R[a] ->", "mu*R[a]")]
            """);

        XElement page = Report(model, "--figures", "figures");
        XElement diagram = XElement.Parse(work.Read("figures/diagram.svg"));

        Assert.Equal([false, true, true, false],
            OfClass(diagram, "box").Select(box => (string?)box.Elements().First().Attribute("fill") != "#ffffff"));
        XElement[] shafts = [.. OfClass(diagram, "flow").Select(flow => flow.Elements().First())];
        Assert.Equal([2.4, 1.2, 1.8], shafts.Select(shaft => (double)shaft.Attribute("stroke-width")!));
        Assert.Equal([false, false, true], shafts.Select(shaft => shaft.Attribute("stroke-dasharray") is not null));
        Assert.Contains("rate μ per head from every compartment", Part(page, "model").Value);
    }

    [Fact]
    public void Each_plot_is_saved_with_the_numbers_that_it_shows()
    {
        JsonElement json = work.Json("report", Workspace.Sample("Seir"), "--figures", "paper/figures");

        string[] files = [.. json.GetProperty("figures").EnumerateArray().Select(file => file.GetString()!)];
        Assert.All(files.Where(file => file.EndsWith(".svg", StringComparison.Ordinal)), file =>
        {
            Assert.Equal(Svg + "svg", XElement.Parse(work.Read(file)).Name);
            Assert.Equal(Path.GetFileName(file) != "diagram.svg", files.Contains(Path.ChangeExtension(file, ".csv")));
        });
        string last = work.Read("paper/figures/compartments.csv").TrimEnd().Split('\n')[^1];
        double recovered = work.Json("simulate", Workspace.Sample("Seir"), "--at", "100").Number("states/R/0");
        Assert.Equal(recovered, double.Parse(last.Split(',')[3], CultureInfo.InvariantCulture), 1e-4);
    }

    [Fact]
    public void The_modellers_text_stays_text()
    {
        const string Text = """<script>'x' & "y" 5% \input{z} ]]></text>""";
        string literal = JsonSerializer.Serialize(Text);
        string model = work.WriteModel(
            $"""
            [Compartment("x", 1, Description = {literal}), Control("u", 0, 1, Description = {literal})]
            [Flow("x ->", "u*x"), Minimize("integral(x + u^2)")]
            """,
            $"Horizon = 1, Title = {literal}, TimeUnit = {literal}, Description = {literal}");

        XElement page = Report(model, "--figures", ".");

        RequireSelfContained(page);
        Assert.Equal(Text, page.Descendants("h1").Single().Value);
        Assert.Contains(page.Descendants("td"), cell => cell.Value == Text);
        IEnumerable<XElement> lines = XElement.Parse(work.Read("compartments.svg")).Descendants(Svg + "text");
        Assert.Contains(Text, string.Join(' ', lines.Select(line => line.Value)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--only q", "'q'")]
    [InlineData("--scan bta=0..1", "Did you mean 'beta'?")]
    [InlineData("--phase S", "two compartments")]
    [InlineData("--phase-start X=1", "no compartment 'X'")]
    [InlineData("--out -", "needs a file")]
    public void A_wrong_flag_is_bad_input_and_not_a_failed_section(string flags, string remedy)
    {
        work.Run(["report", Workspace.Sample("Seir"), .. flags.Split(' ')]).Exited(2, remedy);

        Assert.Empty(Directory.GetFileSystemEntries(work.Folder));
    }

    private static IEnumerable<string> Sections(XElement page) => page.Descendants("section").Select(part => part.Attribute("id")!.Value);

    private static XElement Part(XElement page, string id) => page.Descendants().Single(part => (string?)part.Attribute("id") == id);

    private static IEnumerable<XElement> OfClass(XElement tree, string name) =>
        tree.Descendants().Where(part => (string?)part.Attribute("class") == name);

    private static void RequireSelfContained(XElement page)
    {
        string[] ids = [.. page.Descendants().Attributes("id").Select(id => id.Value)];
        Assert.Distinct(ids);
        Assert.DoesNotContain(page.Descendants(), part => part.Name.LocalName is "script" or "link" || part.Attribute("src") is not null);
        IEnumerable<XAttribute> links = page.Descendants().Attributes().Where(link => link.Name.LocalName is "href" or "clip-path");
        Assert.All(links, link => Assert.Contains(Regex.Match(link.Value, @"^(url\()?#(\w+)").Groups[2].Value, ids));
    }

    /// <summary>The page is also well-formed XML, which no text that escaped its place would leave it.</summary>
    private XElement Report(params string[] arguments)
    {
        work.Run(["report", .. arguments, "--out", "page.html"]).Succeeded();
        return XElement.Parse(work.Read("page.html").Replace("<!DOCTYPE html>", ""), LoadOptions.PreserveWhitespace);
    }
}

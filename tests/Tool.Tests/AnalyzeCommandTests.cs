using System.Text.Json;
using System.Xml.Linq;
using EpiDsl.Tests;

namespace EpiDsl.Tool.Tests;

public sealed class AnalyzeCommandTests : IDisposable
{
    private static readonly string Media = Workspace.Sample("MediaCoverage");
    private static readonly string Seir = Workspace.Sample("Seir");

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void The_JSON_has_the_fields_of_the_contract()
    {
        JsonElement json = workspace.Json("analyze", Media);
        Close.Absolute(0.8969526, json.Number("r0"), 5e-8);
        Close.Absolute(1, json.Number("r0Sensitivity/beta"), 1e-9);
        Assert.True(json.TryGetProperty("r0Formula", out _));
        Assert.Equal(
            [("disease-free", true), ("endemic", false), ("endemic", true)],
            json.At("equilibria").EnumerateArray().Select(state => (state.Text("kind")!, state.At("stable").GetBoolean())));
        Close.Absolute(0.06421924, json.Number("equilibria/2/state/I"), 5e-9);
        Assert.True(json.Number("equilibria/1/eigenvalues/0/0") > 0);
        Assert.True(json.Number("equilibria/2/sensitivity/I/beta") > 0);
        Close.Mixed([-0.09, 1.32], json.Numbers("nextGeneration/V/1"), 1e-14);
    }

    [Fact]
    public void The_summary_shows_the_matrices_the_verdicts_and_what_was_searched()
    {
        string summary = workspace.Run("analyze", Media, "--scan", "beta=150..300").Succeeded().Out;
        Assert.All(
            ["0.896952", "K = F V^-1", "endemic 1: unstable", "Routh-Hurwitz", "no proof", "187.70298", "backward"],
            phrase => Assert.Contains(phrase, summary));
    }

    [Fact]
    public void A_scan_lists_its_bifurcations_and_branches()
    {
        JsonElement scan = workspace.Json("analyze", Media, "--scan", "beta=150..300", "--steps", "10").At("scan");
        Assert.Equal(("fold", "backward"), (scan.Text("bifurcations/0/kind"), scan.Text("bifurcations/1/kind")));
        Close.Relative(300 / 256.42381, scan.Number("r0/10"), 1e-7);
        Assert.Equal(scan.Numbers("branches/1/values").Length, scan.Numbers("branches/1/states/I").Length);
    }

    [Fact]
    public void Two_scans_make_a_grid()
    {
        JsonElement json = workspace.Json("analyze", Seir, "--scan", "beta=0.1..0.5", "--scan", "gamma=0.1..0.2", "--steps", "1");
        Close.Mixed([1, 0.5, 5, 2.5], [.. json.Numbers("grid/r0/0"), .. json.Numbers("grid/r0/1")], 1e-13);
    }

    [Theory]
    [InlineData("part,quantity", "")]
    [InlineData("beta,R0,branch", "--scan beta=0..1")]
    [InlineData("beta,gamma,R0", "--scan beta=0..1 --scan gamma=0..1")]
    [InlineData("time,effective R", "--effective")]
    public void Each_question_has_a_table_and_a_figure(string header, string flags)
    {
        string[] question = flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        workspace.Run(["analyze", Seir, "--out", "out.csv", "--plot", "out.svg", .. question]).Succeeded();
        Assert.StartsWith(header, workspace.Read("out.csv"));
        Assert.Equal("svg", XDocument.Parse(workspace.Read("out.svg")).Root!.Name.LocalName);
    }

    [Fact]
    public void Rates_that_depend_on_time_get_a_reason_and_what_can_still_be_said()
    {
        string file = workspace.WriteModel("""
            [Compartment("S", 0.9), Compartment("I", 0.1, Infected = true)]
            [Flow("S -> I", "(2 + t)*S*I"), Flow("I -> S", "I")]
            """);
        JsonElement json = workspace.Json("analyze", file, "--effective");
        Assert.Equal(JsonValueKind.Null, json.At("r0").ValueKind);
        Assert.Contains("depends on the time", json.Text("warnings/0"));
        Close.Mixed([1.8, 1.8], [json.Number("initialEffectiveR"), json.Number("effective/r/0")], 1e-12);
        Close.Relative(5, workspace.Json("analyze", file, "--at", "3").Number("r0"), 1e-14);
    }

    [Fact]
    public void A_disease_free_state_can_be_supplied() =>
        Close.Relative(1.75, workspace.Json("analyze", Seir, "--disease-free", "S=500,R=500").Number("r0"), 1e-13);

    [Theory]
    [InlineData("--scan bet=0..1", "beta")]
    [InlineData("--scan beta=1..1", "two different")]
    [InlineData("--steps 5", "Add --scan")]
    [InlineData("--scan beta=0..1 --scan gamma=0..1 --scan sigma=0..1", "ensemble")]
    [InlineData("--disease-free S=1,S=2", "twice")]
    [InlineData("--indices S", "no parameter 'S'")]
    [InlineData("--starts -1", "negative")]
    public void Bad_flags_are_explained(string flags, string phrase) =>
        workspace.Run(["analyze", Seir, .. flags.Split(' ')]).Exited(2, phrase);
}

using System.Text.Json;
using System.Xml.Linq;

namespace EpiDsl.Tool.Tests;

public sealed class EachAndVaryTests : IDisposable
{
    private const string Decay = """
        [Compartment("X", "2*x0"), Parameter("x0", 50), Parameter("k", "1/10"), Parameter("rate", "k + none"), Parameter("none", 0)]
        [Strata("age", "young", "old"), Parameter("w[age]", new[] { 1.0, -2 }), Flow("X ->", "rate*X + 0*sum(a, w[a])")]
        """;

    private readonly Workspace workspace = new();

    [Fact]
    public void Each_combination_is_a_run_and_what_is_declared_in_terms_of_it_follows()
    {
        JsonElement json = workspace.Json(
            "simulate", workspace.WriteModel(Decay), "--each", "k=0.1,1/5", "--each", "x0=1,1e9", "--at", "5", "--out", "runs.csv");

        (double K, double Start)[] settings = [(0.1, 1), (0.1, 1e9), (0.2, 1), (0.2, 1e9)];
        Assert.Equal(settings, json.At("runs").EnumerateArray().Select(run => (run.Number("settings/k"), run.Number("settings/x0"))));
        Assert.All(settings, (set, i) => Assert.Equal(2 * Math.Exp(-5 * set.K), json.Number($"runs/{i}/states/X/0") / set.Start, 1e-7));
        Assert.StartsWith("k,x0,time,X\n0.1,1,5,1.213", workspace.Read("runs.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void R0_is_drawn_against_one_parameter_for_each_value_of_another()
    {
        JsonElement json = workspace.Json(
            "analyze", Workspace.Sample("Seir"), "--scan", "beta=0.1..0.5", "--steps", "4", "--each", "gamma=0.1,0.25", "--show", "R0",
            "--plot", "r0.svg");

        Assert.Equal([5, 2], [Math.Round(json.Number("runs/0/r0"), 9), Math.Round(json.Number("runs/1/r0"), 9)]);
        string[] texts = [.. XElement.Parse(workspace.Read("r0.svg")).Descendants(Plots.Svg.Namespace + "text").Select(text => text.Value)];
        Assert.Equal(
            ["γ = 0.1", "γ = 0.25", "R0 = 1"], texts.Where(text => text.Contains('=', StringComparison.Ordinal)).OrderBy(t => t[0] == 'R'));
    }

    [Theory]
    [InlineData("--each kk=1,2", "kk")]
    [InlineData("--each k=1 --each k=2", "twice")]
    [InlineData("--each k", "takes a name")]
    public void A_wrong_list_is_refused(string flags, string message) =>
        workspace.Run(["simulate", workspace.WriteModel(Decay), .. flags.Split(' ')]).Exited(2, message);

    [Fact]
    public void A_star_varies_each_parameter_that_is_free_and_not_named()
    {
        ToolRun run = workspace.Run(
            "ensemble", workspace.WriteModel(Decay), "--vary", "*=25%", "--vary", "x0=10%",
            "--measure", "final(X)", "--samples", "50", "--json");

        string varied = run.Exited(0, "rate (it follows others) and none (it is 0)").Json.At("vary").ToString();

        Assert.Equal(
            ["uniform(45, 55)", "uniform(0.075, 0.125)", "uniform(0.75, 1.25)", "uniform(-2.5, -1.5)"],
            System.Text.RegularExpressions.Regex.Matches(varied, @"uniform\(.*?\)").Select(match => match.Value));
    }

    [Theory]
    [InlineData("*=0.1..0.2", "takes a share")]
    [InlineData("*=150%", "up to 100%")]
    [InlineData("none=10%", "it is 0")]
    public void A_share_that_cannot_be_drawn_is_refused(string variation, string message) =>
        workspace.Run("ensemble", workspace.WriteModel(Decay), "--vary", variation).Exited(2, message);

    public void Dispose() => workspace.Dispose();
}

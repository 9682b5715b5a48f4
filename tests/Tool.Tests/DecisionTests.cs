using System.Text.Json;
using System.Text.RegularExpressions;
using EpiDsl.Tests;

namespace EpiDsl.Tool.Tests;

public sealed class DecisionTests : IDisposable
{
    private const string Growth = """
        [Strata("age", "young", "old"), Compartment("X", 0), Parameter("a", 1), Parameter("q[age]", 0), Input("push", 0)]
        [Flow("-> X", "a + sum(q) + push", Name = "inflow")]
        """;

    private readonly Workspace folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_manual_goes_from_weekly_counts_to_a_brief()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/decisions.md")).ReplaceLineEndings("\n");
        string Block(string kind) => Regex.Match(page, $"```{kind}\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;
        folder.Write("Winter.cs", Block("csharp"));
        folder.Write("weekly.csv", Block("csv"));

        JsonElement[] results =
            [.. Block("sh").Trim().Split('\n').Select(line => folder.Json([.. line.Replace("\"", "").Split(' ').Skip(1)]))];

        Assert.Equal(5, results.Length);
        Assert.Equal(1 + (4 * 23), folder.Read("hub.csv").Trim().Split('\n').Length);
        Assert.StartsWith("2025-11-30,infection,1,2025-12-07,quantile,0.01,", folder.Read("hub.csv").Split('\n')[1]);
        Assert.All([results[1], results[2].GetProperty("scenarios")[2], results[3]], result =>
            Assert.InRange(result.GetProperty("constraints")[0].GetProperty("chanceBroken").GetDouble(), 0.03, 0.05));
        Assert.All(["2025-11-30", "very likely growing", "masks", "I &lt;= 30000"], text =>
            Assert.Contains(text, folder.Read("Winter-brief.html")));
    }

    [Theory]
    [InlineData("a\n1\n3\n", 20)]
    [InlineData("# model = x\nlp__,a,q.2,y.1\n0,99,99,0\n# Adaptation terminated\n# 0.5, 0.2\n-1,1,1,7\n-2,3,1,8\n# Elapsed\n", 30)]
    [InlineData("\"\",\".chain\",\"a\",\"q[young]\"\n\"1\",1,1,2\n\"2\",1,3,2\n", 40)]
    [InlineData("push@0,push@10\n0,2\n0,6\n", 30)]
    public void Draws_are_read_as_we_and_other_samplers_write_them(string table, double mean)
    {
        JsonElement result =
            folder.Json("ensemble", folder.WriteModel(Growth), "--draws", folder.Write("d.csv", table), "--measure", "final(X)");

        Assert.Equal(2, result.GetProperty("samples").GetInt32());
        Close.Relative(mean, result.GetProperty("mean").GetDouble(), 1e-9);
    }

    [Theory]
    [InlineData("a,b\n1,2\nNA,3\n", "needs every value")]
    [InlineData("b\n1\n", "no column for a value")]
    [InlineData("a\n", "has no draws")]
    [InlineData("a,a\n1,2\n", "drawn twice")]
    [InlineData("a,b\n1,5,2,5\n", "beyond the last header")]
    public void Bad_draws_are_refused(string table, string cause) =>
        folder.Run("ensemble", folder.WriteModel(Growth), "--draws", folder.Write("d.csv", table)).Exited(2, cause);

    [Fact]
    public void Chains_that_have_not_mixed_save_nothing()
    {
        string model = folder.WriteModel("""[Compartment("X", 1000), Parameter("r", 1), Flow("X ->", "r^2*X")]""");
        string data = folder.Write("x.csv", "t,X\n1,779\n2,607\n3,472\n4,368\n");

        folder.Run("fit", model, "--data", data, "--estimate", "r=-2..2", "--loss", "poisson", "--posterior", "--samples", "400",
            "--out-draws", "d.csv")
            .Exited(1, "have not mixed");
        Assert.False(File.Exists(folder.PathOf("d.csv")));
    }

    [Fact]
    public void Scenarios_without_draws_are_single_runs()
    {
        JsonElement result = folder.Json("scenarios", folder.WriteModel(Growth), "--scenario", "more:a=2,q=1,3", "--measure", "final(X)");

        JsonElement difference = result.GetProperty("scenarios")[1].GetProperty("differences").GetProperty("final(X)");
        Close.Relative(50, difference.GetProperty("mean").GetDouble(), 1e-9);
    }
}

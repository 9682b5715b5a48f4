using System.Text.Json;
using EpiDsl.Tests;

namespace EpiDsl.Tool.Tests.Ensembles;

public sealed class MergeCommandTests : IDisposable
{
    private const string Decay = """[Compartment("x", 1), Parameter("k", 1), Parameter("r", "sqrt(k)"), Flow("x ->", "r*x")]""";

    private readonly Workspace workspace = new();
    private readonly string[] ensemble;

    public MergeCommandTests() => ensemble =
    [
        "ensemble", workspace.WriteModel(Decay, "Horizon = 1, TimeUnit = \"day\""), "--vary", "k=-0.01..2", "--vary", "x=beta(2,3)",
        "--measure", "integral(x^2)", "--measure", "final(x)", "--samples", "2500", "--sobol", "--band-points", "5",
    ];

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Merged_shards_give_the_very_output_of_a_local_run()
    {
        Solve(3, 1, 2);
        ToolRun merged = workspace.Run("merge", "Trial.shards", "--json", "--out", "merged.csv", "--plot", "merged.svg").Succeeded();
        ToolRun local = workspace.Run([.. ensemble, "--json", "--out", "local.csv", "--plot", "local.svg"]).Succeeded();
        Assert.InRange(local.Json.Number("failed"), 40, 60);
        Assert.Equal(local.Out, merged.Out);
        Assert.Equal(workspace.Read("local.csv"), workspace.Read("merged.csv"));
        Assert.Equal(workspace.Read("local.svg"), workspace.Read("merged.svg"));
    }

    [Fact]
    public void One_run_names_every_shard_that_is_missing_doubled_or_foreign()
    {
        Solve(1, 3);
        File.Copy(workspace.PathOf("Trial.shards/shard-1-of-3.shard"), workspace.PathOf("copy.shard"));
        workspace.Run([.. ensemble, "--seed", "5", "--shard", "2/3", "--out", "seed.shard"]).Succeeded();
        workspace.Run([.. ensemble, "--until", "2", "--shard", "2/3", "--out", "until.shard"]).Succeeded();
        workspace.WriteModel(Decay.Replace("r*x", "2*r*x", StringComparison.Ordinal), "Horizon = 1");
        workspace.Run([.. ensemble, "--shard", "2/3", "--out", "model.shard"]).Succeeded();
        workspace.Run("merge", "model.shard", "Trial.shards", "copy.shard", "seed.shard", "until.shard", "absent.shard").Exited(
            2,
            "(model.shard) is from another model",
            "(seed.shard) is from another design: its seed is 5, not 1",
            "(until.shard) is from another design: it ends at 2, not 1",
            "Shard 1/3 is doubled, in",
            "Shard 2/3 is missing",
            "no file 'absent.shard'");
        workspace.Run("merge", "Trial.cs", "copy.shard").Exited(2, "'copy.shard' is from another model than 'Trial.cs'");
    }

    [Fact]
    public void A_file_that_is_cut_short_or_changed_is_named()
    {
        byte[] whole = File.ReadAllBytes(Repository.PathOf("tests/Released/Stored/version-1.shard"));
        (byte[] Bytes, string Fault)[] cases =
        [
            ([], "is cut short"),
            (whole[..30], "is cut short"),
            (whole[..^1], "is cut short"),
            ([.. whole, 0], "is damaged"),
            ([.. whole[..^1], (byte)~whole[^1]], "is damaged: its checksum"),
            ([.. whole[..8], 3, .. whole[9..]], "has format version 3"),
            ("time,S,I\n"u8.ToArray(), "is not a shard"),
        ];
        foreach ((byte[] bytes, string fault) in cases)
        {
            File.WriteAllBytes(workspace.PathOf("bad.shard"), bytes);
            workspace.Run("merge", "bad.shard").Exited(2, $"'bad.shard' {fault}");
        }
    }

    /// <summary>In these files final(x) is the drawn x itself, which shows that a seed still gives the draws that it gave then.</summary>
    [Theory]
    [InlineData("version-1.shard")]
    [InlineData("version-1-sobol.shard")]
    public void A_version_1_shard_always_opens(string name)
    {
        ToolRun run = workspace.Run("merge", Repository.PathOf($"tests/Released/Stored/{name}"), "--json", "--out", "members.csv");
        JsonElement json = run.Succeeded().Json;
        Assert.Equal((16, json.Number("quantiles/0.5")), (json.Number("samples"), json.Number("bands/x/0.5/-1")));
        Assert.All(workspace.Read("members.csv").Split('\n')[1..^1].Select(row => row.Split(',')), row => Assert.Equal(row[2], row[3]));
    }

    private void Solve(params int[] shards) => Array.ForEach(shards, i => workspace.Run([.. ensemble, "--shard", $"{i}/3"]).Succeeded());
}

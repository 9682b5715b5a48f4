using System.Text.Json;
using EpiDsl.Tests;

namespace EpiDsl.Tool.Tests;

/// <summary>Files that release 1.0.0 wrote. The expected values are those that it read back from them.</summary>
public sealed class StoredFileTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Its_shards_merge_to_what_one_run_gives_today()
    {
        JsonElement merged = workspace.Json("merge", Stored("seir-1.shard"), Stored("seir-2.shard"), Workspace.Sample("Seir"));
        JsonElement today = workspace.Json(
            "ensemble", Workspace.Sample("Seir"), "--vary", "beta=0.3..0.6", "--vary", "gamma=normal(0.14,0.01)",
            "--measure", "peak(I)", "--samples", "40", "--bands", "I", "--band-points", "5");

        Assert.Equal(40, merged.Number("samples"));
        foreach (string path in (string[])["quantiles/0.025", "quantiles/0.5", "prcc/beta", "bands/I/0.5/2"])
        {
            Close.Relative(today.Number(path), merged.Number(path), 1e-6);
        }
    }

    [Fact]
    public void Its_estimates_are_read()
    {
        JsonElement json = workspace.Json("check", Workspace.Sample("BoardingSchool"), "--parameters", Stored("estimates.csv"));
        Assert.Equal(1.6692261560508244, json.Number("models/0/parameters/beta"));
        Assert.Equal(0.44345019799196594, json.Number("models/0/parameters/gamma"));
    }

    [Fact]
    public void Its_policy_is_read()
    {
        JsonElement json = workspace.Json("optimize", Workspace.Sample("Seir"), "--policy", Stored("policy.csv"));
        Close.Relative(699.71605029, json.Number("objective"), 1e-7);
        Close.Relative(902.14465379, json.Number("averted"), 1e-7);
    }

    private static string Stored(string name) => Repository.PathOf($"tests/Released/Stored/{name}");
}

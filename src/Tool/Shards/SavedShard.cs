using System.Security.Cryptography;
using System.Text;
using EpiDsl.Tool.Compilation;

namespace EpiDsl.Tool.Shards;

/// <summary>A shard, with what a merge needs to label its results without the model.</summary>
internal sealed record SavedShard(EnsembleShard Shard, string Title, string? TimeUnit)
{
    /// <summary>The runtime cannot see a model's equations, so the fingerprint of its text is added here.</summary>
    public static SavedShard Of(EnsembleShard shard, LoadedModel loaded) =>
        new(shard with { Model = $"{shard.Model} {Fingerprint(loaded.Source)}" }, loaded.Info.Title, loaded.Info.TimeUnit);

    /// <summary>Such as shard-03-of-16.shard, so that names sort as numbers do.</summary>
    public static string FileName(int number, int count) =>
        Invariant($"shard-{Invariant($"{number}").PadLeft(Invariant($"{count}").Length, '0')}-of-{count}{ShardFile.Extension}");

    public bool IsOf(string source) => Shard.Model.EndsWith(Fingerprint(source), StringComparison.Ordinal);

    private static string Fingerprint(string source) =>
        "source " + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(source.ReplaceLineEndings("\n"))), 0, 8);
}

namespace EpiDsl.Ensembles;

/// <summary>Checks that shards are all of one ensemble, and that each is there once.</summary>
internal static class ShardCensus
{
    /// <exception cref="ModelException">With one line for each shard that is foreign or doubled, and one for those missing.</exception>
    public static void RequireComplete(IReadOnlyList<EnsembleShard> shards)
    {
        // The ensemble that most shards belong to is taken to be the one that was meant.
        EnsembleShard[] own = [.. shards.GroupBy(shard => string.Join('\n', shard.Aspects())).MaxBy(group => group.Count())
            ?? throw new ModelException("There are no shards to merge.")];
        string[] faults =
        [
            .. shards.Select(shard => shard.DifferenceFrom(own[0]) is { } difference ? $"{Describe(shard)} {difference}." : null)
                .OfType<string>(),
            .. own.GroupBy(shard => shard.Number).Where(copies => copies.Count() > 1).Select(Doubled),
            .. Missing([.. own.Select(shard => shard.Number).Distinct().Order()], own[0].Count),
        ];
        if (faults.Length > 0)
        {
            throw new ModelException(string.Join('\n', faults));
        }
    }

    public static string Describe(EnsembleShard shard) =>
        Invariant($"Shard {shard.Number}/{shard.Count}") + (shard.Origin is null ? "" : $" ({shard.Origin})");

    private static string Doubled(IEnumerable<EnsembleShard> copies) =>
        Describe(copies.First() with { Origin = null }) + " is doubled"
        + (copies.First().Origin is null ? "" : $", in {string.Join(" and ", copies.Select(copy => copy.Origin))}") + ". Keep one.";

    private static IEnumerable<string> Missing(int[] present, int count) =>
        from gap in present.Prepend(0).Zip([.. present, count + 1], (before, after) => (First: before + 1, Last: after - 1))
        where gap.First <= gap.Last
        select gap.First == gap.Last
            ? Invariant($"Shard {gap.First}/{count} is missing.")
            : Invariant($"Shards {gap.First}/{count} to {gap.Last}/{count} are missing.");
}

namespace EpiDsl.Ensembles;

/// <summary>Adds up the shards of one ensemble as they come, in any order, so that only one need be in memory.</summary>
internal sealed class ShardSum
{
    private readonly List<EnsembleShard> labels = [];
    private readonly QuantileSketch[] sketches = [];
    private (int Number, string? Text) firstWarning = (int.MaxValue, null);

    // The histograms of a shard that is the whole ensemble need no adding up.
    private Histogram[]? sole;

    public ShardSum(IEnumerable<EnsembleShard> shards)
    {
        foreach (EnsembleShard shard in shards)
        {
            if (labels.Count == 0)
            {
                Values = [.. shard.Options.Measures.Select(_ => new double[new Design(shard.Options.Checked()).Members])];
                sketches = [.. shard.Histograms.Select(_ => new QuantileSketch())];
            }

            labels.Add(shard with { Values = [], Histograms = [] });
            if (shard.DifferenceFrom(labels[0]) is null)
            {
                Add(shard);
            }
        }

        ShardCensus.RequireComplete(labels);
    }

    public EnsembleOptions Options => labels[0].Options;

    public double[][] Values { get; } = [];

    public SortedDictionary<int, string> Failures { get; } = [];

    public int SolvedApart => labels.Sum(shard => shard.SolvedApart);

    public IEnumerable<(string Name, int Members)> Broken =>
        labels[0].Broken.Select((constraint, c) => (constraint.Name, labels.Sum(shard => shard.Broken[c].Members)));

    public int? Extinct => labels[0].Extinct is null ? null : labels.Sum(shard => shard.Extinct);

    public int Warned => labels.Sum(shard => shard.Warned);

    public string? FirstWarning => firstWarning.Text;

    public IEnumerable<Histogram> Histograms => sole ?? sketches.Select(sketch => Histogram.From(sketch.Pack())!);

    private static ModelException Malformed(EnsembleShard shard) =>
        new($"{ShardCensus.Describe(shard)} does not hold what its options describe. Solve it again.");

    private void Add(EnsembleShard shard)
    {
        (int first, int count) = shard.Number >= 1 && shard.Number <= shard.Count
            ? new Design(Options).Share(shard.Number, shard.Count)
            : throw Malformed(shard);
        if (shard.Values.Count != Values.Length
            || shard.Broken.Count != labels[0].Broken.Count
            || shard.Values.Any(values => values.Length != count)
            || shard.Histograms.Count != (Options.Bands?.Count ?? 0) * Options.TimePoints
            || shard.Failures.Keys.Any(member => member < first || member >= first + count))
        {
            throw Malformed(shard);
        }

        foreach ((ReadOnlyMemory<double> part, double[] whole) in shard.Values.Zip(Values))
        {
            part.CopyTo(whole.AsMemory(first));
        }

        Histogram[] histograms = [.. shard.Histograms.Select(packed => Histogram.From(packed) ?? throw Malformed(shard))];
        sole = shard.Count == 1 ? histograms : null;
        for (int i = 0; sole is null && i < histograms.Length; i++)
        {
            sketches[i].Add(histograms[i]);
        }

        foreach ((int member, string cause) in shard.Failures)
        {
            Failures[member] = cause;
        }

        if (shard.FirstWarning is not null && shard.Number < firstWarning.Number)
        {
            firstWarning = (shard.Number, shard.FirstWarning);
        }
    }
}

using System.Text.Json.Serialization;

namespace EpiDsl.Tool.Shards;

/// <summary>The JSON part of a shard file. Its field names are the format's, so they change only with its version.</summary>
internal sealed record ShardHeader
{
    public required string Model { get; init; }

    public required string Title { get; init; }

    public required string? TimeUnit { get; init; }

    public required int Number { get; init; }

    public required int Count { get; init; }

    public required OrderedDictionary<string, string> Vary { get; init; }

    /// <summary>The formula of each measure, by its name.</summary>
    public required OrderedDictionary<string, string> Measures { get; init; }

    public required int Samples { get; init; }

    public required int Seed { get; init; }

    public required SamplingDesign Design { get; init; }

    public required bool Sobol { get; init; }

    public required IReadOnlyList<string> Bands { get; init; }

    public required int TimePoints { get; init; }

    public required double? Until { get; init; }

    public required SimulationMethod Method { get; init; }

    public required int? Steps { get; init; }

    public required double? RelativeTolerance { get; init; }

    public required double? AbsoluteTolerance { get; init; }

    public required IReadOnlyDictionary<int, string> Failures { get; init; }

    public required int SolvedApart { get; init; }

    public required int Warned { get; init; }

    public required string? FirstWarning { get; init; }

    /// <summary>From version 2, as is <see cref="Extinct"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StochasticMethod? Stochastic { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Extinct { get; init; }

    public static ShardHeader Of(SavedShard saved)
    {
        (EnsembleShard shard, EnsembleOptions options) = (saved.Shard, saved.Shard.Options);
        return new()
        {
            Model = shard.Model,
            Title = saved.Title,
            TimeUnit = saved.TimeUnit,
            Number = shard.Number,
            Count = shard.Count,
            Vary = new(options.Vary.Select(variation => KeyValuePair.Create(variation.Name, variation.Distribution.ToString()))),
            Measures = new(options.Measures.Select(measure => KeyValuePair.Create(measure.Name, measure.ToString()))),
            Samples = options.Samples,
            Seed = options.Seed,
            Design = options.Design,
            Sobol = options.Sobol,
            Bands = options.Bands ?? [],
            TimePoints = options.TimePoints,
            Until = options.Until,
            Method = options.Method,
            Steps = options.Steps,
            RelativeTolerance = options.RelativeTolerance,
            AbsoluteTolerance = options.AbsoluteTolerance,
            Failures = shard.Failures,
            SolvedApart = shard.SolvedApart,
            Stochastic = options.Stochastic,
            Extinct = shard.Extinct,
            Warned = shard.Warned,
            FirstWarning = shard.FirstWarning,
        };
    }

    public EnsembleShard ToShard(ReadOnlyMemory<double>[] values, ReadOnlyMemory<long>[] histograms) => new()
    {
        Model = Model,
        Number = Number,
        Count = Count,
        Values = values,
        Histograms = histograms,
        Failures = Failures,
        SolvedApart = SolvedApart,
        Extinct = Extinct,
        Warned = Warned,
        FirstWarning = FirstWarning,
        Options = new()
        {
            Vary = [.. Vary.Select(pair => new Variation(pair.Key, Distribution.Parse(pair.Value)))],
            Measures = [.. Measures.Select(pair => Measure.Parse(pair.Value) with { Name = pair.Key })],
            Samples = Samples,
            Seed = Seed,
            Design = Design,
            Sobol = Sobol,
            Bands = Bands,
            TimePoints = TimePoints,
            Until = Until,
            Method = Method,
            Stochastic = Stochastic,
            Steps = Steps,
            RelativeTolerance = RelativeTolerance,
            AbsoluteTolerance = AbsoluteTolerance,
        },
    };
}

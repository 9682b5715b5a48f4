namespace EpiDsl;

/// <summary>
/// A share of an ensemble's members, solved by <see cref="Model.EnsembleShard"/> for <see cref="EnsembleResult.Merge"/>. It is plain
/// data, so that it can be saved on one machine and rebuilt on another.
/// </summary>
public sealed record EnsembleShard
{
    /// <summary>The model's name and a fingerprint of its names, values and inputs. It does not cover the equations.</summary>
    public required string Model { get; init; }

    /// <summary>The ensemble's options, with the end time, the design and the bands filled in.</summary>
    public required EnsembleOptions Options { get; init; }

    /// <summary>Which shard this is, from 1 to <see cref="Count"/>.</summary>
    public required int Number { get; init; }

    /// <summary>How many shards the ensemble has.</summary>
    public required int Count { get; init; }

    /// <summary>For each measure, its value in each member of the shard; NaN in those that failed.</summary>
    public required IReadOnlyList<ReadOnlyMemory<double>> Values { get; init; }

    /// <summary>For each band and then each time, a packed histogram of the members.</summary>
    public required IReadOnlyList<ReadOnlyMemory<long>> Histograms { get; init; }

    /// <summary>The cause of each failure, by the member's number in the whole ensemble.</summary>
    public required IReadOnlyDictionary<int, string> Failures { get; init; }

    /// <summary>How many members were integrated alone, not in a vector lane.</summary>
    public required int SolvedApart { get; init; }

    /// <summary>How many members were solved with a warning.</summary>
    public required int Warned { get; init; }

    /// <summary>The first of those members and its warning.</summary>
    public required string? FirstWarning { get; init; }

    /// <summary>With draws or a policy: each constraint, and in how many members it is broken.</summary>
    public IReadOnlyList<(string Name, int Members)> Broken { get; init; } = [];

    /// <summary>In how many stochastic runs no one is infected at the end; null without such runs, or without cases.</summary>
    public int? Extinct { get; init; }

    /// <summary>Where the shard came from, such as its file, for messages.</summary>
    public string? Origin { get; init; }

    /// <summary>Why this cannot be merged with another shard, to follow "this shard"; null if it can.</summary>
    public string? DifferenceFrom(EnsembleShard other) => Aspects().Zip(other.Aspects())
        .Where(pair => pair.First.Value != pair.Second.Value)
        .Select(pair => $"{pair.First.Phrase} {pair.First.Value}, not {pair.Second.Value}")
        .FirstOrDefault();

    /// <summary>Everything on which the members' numbers depend.</summary>
    internal (string Phrase, string Value)[] Aspects() =>
    [
        ("is from another model, or from other values of it:", Model),
        ("is from another design: it varies", List(Options.Vary)),
        ("is from another design: its number of samples is", Invariant($"{Options.Samples}")),
        ("is from another design: its seed is", Invariant($"{Options.Seed}")),
        ("is from another design: it has Sobol indices", Options.Sobol ? "on" : "off"),
        ("is from another design:", Options.Design.ToString()),
        ("is from another design: it measures", List(Options.Measures.Select(measure => measure.Name))),
        ("is from another design: its measures are defined as", List(Options.Measures)),
        ("is from another design: its bands are", Invariant($"{List(Options.Bands ?? [])} at {Options.TimePoints} times")),
        ("is from another design: it ends at", Invariant($"{Options.Until}")),
        ("is from another design: it was solved with", Options.DescribeSolver()),
        ("is from another split: it is one of", Invariant($"{Count}")),
    ];

    private static string List<T>(IEnumerable<T> items) => items.Any() ? string.Join(" and ", items) : "nothing";
}

using EpiDsl.Numerics;

namespace EpiDsl.Ensembles;

/// <summary>
/// The varied values of every member. The first block of members is the sample. Sobol indices add a second, independent block,
/// and then for each varied value the sample with that value taken from the second block (Saltelli et al. 2010). Saved shards
/// hold no draws, so what a seed gives must never change.
/// </summary>
internal sealed class Design(EnsembleOptions options)
{
    private readonly Variation[] varied = [.. options.Vary];
    private readonly string[] names = options.Names;
    private readonly Draws? draws = options.Draws;
    private readonly ulong seed = KeyedStream.Of(0, (ulong)options.Seed);

    public int Samples { get; } = options.Samples;

    public int Dimensions => names.Length;

    public int Members => Samples * (options.Sobol ? Dimensions + 2 : 1);

    public SamplingDesign Kind { get; } = options.Design != SamplingDesign.Auto ? options.Design
        : options.Sobol ? SamplingDesign.LowDiscrepancy
        : SamplingDesign.LatinHypercube;

    /// <summary>Where a member lies in the distribution of one varied value, from 0 to 1.</summary>
    public double Probability(int member, int dimension)
    {
        (int block, int row) = Math.DivRem(member, Samples);
        int column = block == 1 || block == dimension + 2 ? Dimensions + dimension : dimension;
        return Kind == SamplingDesign.LatinHypercube
            ? LatinHypercube.At(KeyedStream.Of(seed, (ulong)column), row, Samples)
            : SobolSequence.At(seed, row, column);
    }

    public double Value(int member, int dimension) => dimension < varied.Length
        ? varied[dimension].Distribution.Quantile(Probability(member, dimension))
        : draws!.Row(draws.RowOf(member, Samples))[dimension - varied.Length];

    /// <summary>A number that ranks the members as their values do.</summary>
    public double Order(int member, int dimension) => dimension < varied.Length ? Probability(member, dimension) : Value(member, dimension);

    public IReadOnlyDictionary<string, double> ValuesOf(int member) => ByName(j => Value(member, j));

    /// <summary>Such as "member 12 (beta = 0.31)", with every digit, so that it can be solved again alone.</summary>
    public string Describe(int member) =>
        Invariant($"member {member} ({string.Join(", ", ValuesOf(member).Select(pair => Invariant($"{pair.Key} = {pair.Value}")))})");

    /// <summary>The members of shard <paramref name="number"/>, counted from 1, of <paramref name="count"/>.</summary>
    public (int First, int Count) Share(int number, int count)
    {
        int first = (int)((long)Members * (number - 1) / count);
        return (first, (int)((long)Members * number / count) - first);
    }

    /// <summary>One result for each of the varied values, by name.</summary>
    public IReadOnlyDictionary<string, T> ByName<T>(Func<int, T> value) =>
        new OrderedDictionary<string, T>(names.Select((name, j) => KeyValuePair.Create(name, value(j))));
}

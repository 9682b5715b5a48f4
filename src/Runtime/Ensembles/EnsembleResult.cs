using EpiDsl.Ensembles;

namespace EpiDsl;

/// <summary>What an ensemble shows: bands over time, and the spread and the sensitivities of each measure.</summary>
public sealed class EnsembleResult
{
    private readonly Design design;

    private EnsembleResult(ShardSum sum)
    {
        (Options, SolvedApart) = (sum.Options, sum.SolvedApart);
        design = new(Options);
        Failures = [.. sum.Failures.Select(failure => new EnsembleFailure(design, failure.Key, failure.Value))];
        if (Failures.Count(failure => failure.Member < design.Samples) == design.Samples)
        {
            throw new SolverException($"Every member failed. The first was {Failures[0]}");
        }

        HashSet<int> failed = [.. sum.Failures.Keys];
        IEnumerable<int> solved = Enumerable.Range(0, design.Samples).Where(member => !failed.Contains(member));
        var correlation = new Lazy<PartialRankCorrelation>(() => new(
            Enumerable.Range(0, design.Dimensions).Select(j => solved.Select(member => design.Order(member, j)).ToArray())));
        Measures = [.. Options.Measures.Zip(sum.Values, (measure, values) => new MeasureResult(measure.Name, values, design, correlation))];
        Bands = [.. sum.Histograms.Chunk(Options.TimePoints).Select((histograms, i) => new QuantileBand(Options.Bands![i], histograms))];
        Times = Options.BandTimes();
        Constraints = [.. sum.Broken.Select(broken => new ConstraintRisk(broken.Name, (double)broken.Members / (Members - failed.Count)))];
        Extinct = (double?)sum.Extinct / (Members - failed.Count);
        CodedWarnings = [.. EnsembleWarnings.Of(this, sum.Warned, sum.FirstWarning)];
    }

    /// <summary>The options, with the end time, the design and the bands filled in.</summary>
    public EnsembleOptions Options { get; }

    /// <summary>
    /// How many members there are. The first <see cref="EnsembleOptions.Samples"/> are the sample, from which bands, quantiles and
    /// PRCC come; any others serve the Sobol indices.
    /// </summary>
    public int Members => design.Members;

    /// <summary>How many were integrated alone, not in a vector lane, such as the stiff ones.</summary>
    public int SolvedApart { get; }

    /// <summary>The members that could not be solved, in order.</summary>
    public IReadOnlyList<EnsembleFailure> Failures { get; }

    /// <summary>One result for each of <see cref="EnsembleOptions.Measures"/>.</summary>
    public IReadOnlyList<MeasureResult> Measures { get; }

    /// <summary>The times of the bands; empty if there are no bands.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>One result for each of <see cref="EnsembleOptions.Bands"/>.</summary>
    public IReadOnlyList<QuantileBand> Bands { get; }

    /// <summary>With draws or a policy, how likely each of the model's constraints is to break.</summary>
    public IReadOnlyList<ConstraintRisk> Constraints { get; }

    /// <summary>With stochastic runs, the share of them in which no one is infected at the end.</summary>
    public double? Extinct { get; }

    /// <summary>What to know before trusting the result, as sentences.</summary>
    public IReadOnlyList<ModelWarning> CodedWarnings { get; }

    /// <summary>The text of each of <see cref="CodedWarnings"/>.</summary>
    public IReadOnlyList<string> Warnings => CodedWarnings.Texts();

    /// <summary>Combines all the shards of an ensemble, in any order, into the very numbers that one run gives.</summary>
    /// <exception cref="ModelException">Names each shard that is missing, doubled, or from another model or design.</exception>
    /// <exception cref="SolverException">Every member failed.</exception>
    public static EnsembleResult Merge(IEnumerable<EnsembleShard> shards) => new(new ShardSum(shards));

    /// <summary>The varied values of a member, by name.</summary>
    /// <param name="member">Its number, from 0.</param>
    public IReadOnlyDictionary<string, double> ValuesOf(int member)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)member, (uint)Members, nameof(member));
        return design.ValuesOf(member);
    }

    /// <summary>One row for each member of the sample: its varied values, its measures, and the cause if it failed.</summary>
    public Table ToTable()
    {
        Dictionary<int, string> causes = Failures.ToDictionary(failure => failure.Member, failure => failure.Cause);
        return new(
            ["member", .. Options.Names, .. Measures.Select(measure => measure.Name), "failure"],
            Enumerable.Range(0, design.Samples).Select(member => (object?[])
                [member, .. ValuesOf(member).Values, .. Measures.Select(m => m.Values[member]), causes.GetValueOrDefault(member)]));
    }

    /// <summary>One row for each band and time, with the quantiles at 0.025, 0.25, 0.5, 0.75 and 0.975.</summary>
    public Table BandsToTable() => new(
        ["quantity", "time", .. Quantiles.Reported.Select(probability => Invariant($"q{probability}"))],
        from band in Bands
        let curves = Quantiles.Reported.Select(band.Quantile).ToArray()
        from i in Enumerable.Range(0, Times.Count)
        select (object?[])[band.Name, Times[i], .. curves.Select(curve => curve[i])]);

    /// <summary>One row for each measure, kind of index and varied value, with the estimate and its interval.</summary>
    public Table SensitivitiesToTable() => new(
        ["measure", "index", "varied", "value", "lower", "upper"],
        from measure in Measures
        from kind in new[] { ("prcc", measure.Prcc), ("first-order", measure.FirstOrderSobol), ("total", measure.TotalSobol) }
        from index in kind.Item2
        select (object?[])[measure.Name, kind.Item1, index.Key, index.Value.Value, index.Value.Lower, index.Value.Upper]);
}

using EpiDsl.Ensembles;
using Series = System.Collections.Generic.IReadOnlyDictionary<string, System.Collections.Generic.IReadOnlyList<double>>;

namespace EpiDsl;

/// <summary>Many stochastic runs of one model. A series is a compartment, or one of its groups, at each of <see cref="Times"/>.</summary>
public sealed class StochasticResult
{
    internal StochasticResult()
    {
    }

    /// <summary>The model's names.</summary>
    public ModelInfo Info { get; internal init; } = null!;

    /// <summary>The number of runs.</summary>
    public int Runs { get; internal init; }

    /// <summary>The end time.</summary>
    public double End { get; internal init; }

    /// <summary>The times of every series, ascending.</summary>
    public IReadOnlyList<double> Times { get; internal init; } = [];

    /// <summary>The mean of each series over the runs.</summary>
    public Series Mean { get; internal init; } = null!;

    /// <summary>The sample standard deviation of each series; NaN for a single run.</summary>
    public Series StandardDeviation { get; internal init; } = null!;

    /// <summary>The quantiles of each compartment, and of each group too unless those are very many.</summary>
    public IReadOnlyList<QuantileBand> Bands { get; internal init; } = [];

    /// <summary>The series of the first ten runs.</summary>
    public IReadOnlyList<Series> Paths { get; internal init; } = [];

    /// <summary>The outbreak in each population that has cases.</summary>
    public IReadOnlyList<OutbreakSample> Outbreaks { get; internal init; } = [];

    /// <summary>The share of runs in which no one is infected at the end; null if no compartment is marked as infected.</summary>
    public double? Extinct => Outbreaks.Count == 0
        ? null
        : (double)Enumerable.Range(0, Runs).Count(run => Outbreaks.All(outbreak => !double.IsNaN(outbreak.Durations[run]))) / Runs;

    /// <summary>The transitions of all runs.</summary>
    public double Transitions { get; internal init; }

    /// <summary>The leaps of all runs; 0 if every transition was drawn exactly.</summary>
    public long Leaps { get; internal init; }

    /// <summary>A row for each series and time: its mean, its standard deviation and its quantiles.</summary>
    public Table ToTable() => new(
        ["quantity", "time", "mean", "sd", .. Quantiles.Reported.Select(probability => Invariant($"q{probability}"))],
        Mean.Keys.SelectMany(RowsOf));

    private IEnumerable<object?[]> RowsOf(string name)
    {
        QuantileBand? band = Bands.FirstOrDefault(each => each.Name == name);
        IReadOnlyList<double>?[] columns =
            [Times, Mean[name], StandardDeviation[name], .. Quantiles.Reported.Select(probability => band?.Quantile(probability))];
        return Times.Select((_, row) => (object?[])[name, .. columns.Select(column => column?[row])]);
    }
}

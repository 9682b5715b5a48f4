using EpiDsl.Ensembles;
using MathNet.Numerics.Statistics;

namespace EpiDsl;

/// <summary>The spread of one measure over an ensemble, and what it depends on. Each statistic is computed when it is first read.</summary>
public sealed class MeasureResult
{
    // A spread below this share of the values is rounding, whose ranks mean nothing.
    private const double Rounding = 1e-12;

    private readonly double[] values;
    private readonly Lazy<double[]> sorted;
    private readonly Lazy<IReadOnlyDictionary<string, SensitivityIndex>> prcc, firstOrder, total;

    internal MeasureResult(string name, double[] values, Design design, Lazy<PartialRankCorrelation> correlation)
    {
        (Name, this.values) = (name, values);
        double[] Solved() => Array.FindAll(values[..design.Samples], double.IsFinite);
        sorted = new(() =>
        {
            double[] solved = Solved();
            Array.Sort(solved);
            return solved;
        });
        prcc = new(() =>
        {
            SensitivityIndex[]? indices = IsConstant ? null : correlation.Value.With(Solved());
            return design.ByName(j => indices?[j] ?? SensitivityIndex.Undefined);
        });

        var sobol = new Lazy<SobolIndices>(() => new(values, design.Samples));
        IReadOnlyDictionary<string, SensitivityIndex> Shares(Func<int, SensitivityIndex> index) => design.Members > design.Samples
            ? design.ByName(j => IsConstant ? SensitivityIndex.Undefined : index(j))
            : new Dictionary<string, SensitivityIndex>();
        (firstOrder, total) = (new(() => Shares(j => sobol.Value.FirstOrder(j))), new(() => Shares(j => sobol.Value.Total(j))));
    }

    /// <summary>The measure's name.</summary>
    public string Name { get; }

    /// <summary>Its value in each member; NaN in those that failed.</summary>
    public IReadOnlyList<double> Values => values;

    /// <summary>The mean over the sample.</summary>
    public double Mean => ArrayStatistics.Mean(sorted.Value);

    /// <summary>The standard deviation over the sample.</summary>
    public double StandardDeviation => ArrayStatistics.StandardDeviation(sorted.Value);

    /// <summary>The partial rank correlation coefficient with each varied value, by name.</summary>
    public IReadOnlyDictionary<string, SensitivityIndex> Prcc => prcc.Value;

    /// <summary>The share of the variance that each varied value explains alone; empty unless Sobol indices were asked for.</summary>
    public IReadOnlyDictionary<string, SensitivityIndex> FirstOrderSobol => firstOrder.Value;

    /// <summary>The share of the variance in which each varied value has a part; empty unless Sobol indices were asked for.</summary>
    public IReadOnlyDictionary<string, SensitivityIndex> TotalSobol => total.Value;

    internal bool IsConstant => SpreadsWithin(Rounding);

    /// <summary>The value below which a share of the sample lies, as R and NumPy compute it by default.</summary>
    /// <param name="probability">The share, from 0 to 1.</param>
    public double Quantile(double probability) => Quantiles.Of(sorted.Value.Length, rank => sorted.Value[rank], probability);

    /// <summary>Whether all members agree to within this share of their value.</summary>
    internal bool SpreadsWithin(double share)
    {
        double first = Array.Find(values, double.IsFinite);
        return !Array.Exists(values, value => Math.Abs(value - first) > share * Math.Abs(first));
    }
}

using EpiDsl.Ensembles;

namespace EpiDsl;

/// <summary>The spread of one quantity over an ensemble, at each of <see cref="EnsembleResult.Times"/>.</summary>
public sealed class QuantileBand
{
    private readonly Histogram[] histograms;

    internal QuantileBand(string name, Histogram[] histograms) => (Name, this.histograms) = (name, histograms);

    /// <summary>The compartment, let or flow.</summary>
    public string Name { get; }

    /// <summary>
    /// A bound on the relative distance between a quantile here and that of the members themselves, which are not kept. It is 0 for
    /// up to 2048 samples, and holds for values above 1e-12 in size. The usual distance is far smaller.
    /// </summary>
    public double RelativeAccuracy => histograms.Max(histogram => histogram.RelativeWidth);

    /// <summary>At each time, the value below which a share of the members lies.</summary>
    /// <param name="probability">The share, from 0 to 1.</param>
    public IReadOnlyList<double> Quantile(double probability) => Array.ConvertAll(histograms, histogram => histogram.Quantile(probability));
}

using EpiDsl.Common;
using EpiDsl.Inference;

namespace EpiDsl;

/// <summary>The estimates of a fit, with the evidence for them.</summary>
public sealed class FitResult
{
    private readonly Estimate[] estimates;
    private readonly double[,] correlation;
    private readonly Dictionary<string, int> positions;

    internal FitResult(Estimate[] estimates, double[,] correlation, FittedSeries[] series)
    {
        (this.estimates, this.correlation, Series) = (estimates, correlation, series);
        positions = estimates.Index().ToDictionary(estimate => estimate.Item.Name, estimate => estimate.Index);
    }

    /// <summary>The estimates, in the order in which they were asked for.</summary>
    public IReadOnlyList<Estimate> Estimates => estimates;

    /// <summary>Each series, with its fitted values and residuals.</summary>
    public IReadOnlyList<FittedSeries> Series { get; }

    /// <summary>What was minimised.</summary>
    public Loss Loss { get; internal init; }

    /// <summary>The chance that an interval holds the true value.</summary>
    public double Confidence { get; internal init; }

    /// <summary>The sum of the squared residuals, whatever the loss.</summary>
    public double Rss => Series.Sum(series => series.Residuals.Sum(residual => residual * residual));

    /// <summary>The log-likelihood, with all its constants. Under least squares it is the normal one, at the variance RSS/n.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>Akaike's criterion. An estimated variance or dispersion counts as a parameter.</summary>
    public double Aic { get; internal init; }

    /// <summary>Whether the search ended at a minimum.</summary>
    public bool Converged { get; internal init; }

    /// <summary>The iterations of the search that gave this result.</summary>
    public int Iterations { get; internal init; }

    /// <summary>Whether the intervals follow the profile likelihood.</summary>
    public bool HasProfileIntervals { get; internal init; }

    /// <summary>The posterior, if it was asked for.</summary>
    public Posterior? Posterior { get; internal init; }

    /// <summary>Joint draws of the unknowns, if they or the posterior were asked for.</summary>
    public Draws? Draws { get; internal init; }

    internal Likelihood Likelihood { get; init; } = null!;

    internal Unknowns Unknowns { get; init; } = null!;

    internal DataSet Data { get; init; } = null!;

    /// <summary>What the estimates should be read with, in sentences.</summary>
    public IReadOnlyList<ModelWarning> CodedWarnings { get; internal init; } = [];

    /// <summary>The text of each of <see cref="CodedWarnings"/>.</summary>
    public IReadOnlyList<string> Warnings => CodedWarnings.Texts();

    /// <summary>One estimate, by its name.</summary>
    /// <exception cref="ModelException">It was not estimated.</exception>
    public Estimate this[string name] => estimates[PositionOf(name)];

    /// <summary>The correlation of two estimates; NaN if the data do not determine one of them.</summary>
    /// <exception cref="ModelException">One was not estimated.</exception>
    public double Correlation(string first, string second) => correlation[PositionOf(first), PositionOf(second)];

    /// <summary>Sets the estimates on a model.</summary>
    /// <exception cref="ModelException">The model lacks one of the names.</exception>
    public void ApplyTo(Model model) => model.SetTogether(estimates.Select(estimate => KeyValuePair.Create(estimate.Name, estimate.Value)));

    /// <summary>The columns <c>name</c> and <c>value</c>.</summary>
    public Table ToTable() => new(["name", "value"], estimates.Select(estimate => (IReadOnlyList<object?>)[estimate.Name, estimate.Value]));

    private int PositionOf(string name) =>
        positions.TryGetValue(name.Replace(", ", ",", StringComparison.Ordinal), out int position)
            ? position
            : throw new ModelException($"'{name}' was not estimated.{Spelling.Suggest(name, positions.Keys)}");
}

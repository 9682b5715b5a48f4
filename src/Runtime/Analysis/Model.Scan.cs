using EpiDsl.Analysis;

namespace EpiDsl;

public abstract partial class Model
{
    /// <summary>Follows R0 and the equilibria as one setting varies, and finds thresholds, folds and Hopf points.</summary>
    /// <exception cref="ModelException">The range does not fit the model, or the rates depend on time.</exception>
    public ParameterScan Scan(
        ScanRange range,
        AnalysisOptions? options = null,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        new Scanner(Settings, range, options, progress, cancellationToken).Run();

    /// <summary>R0 over a grid of two settings.</summary>
    /// <exception cref="ModelException">A range does not fit the model, it declares no infection, or the rates depend on time.</exception>
    public ReproductionGrid ScanGrid(
        ScanRange first,
        ScanRange second,
        AnalysisOptions? options = null,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        new(Settings, first, second, options, progress, cancellationToken);
}

using EpiDsl.Inference;

namespace EpiDsl;

public abstract partial class Model
{
    /// <summary>Fits the model, and looks ahead with the controls at their baselines. The model is not changed.</summary>
    /// <exception cref="ModelException">An option or the data do not fit the model.</exception>
    /// <exception cref="FitException">The search did not converge, or the chains of the posterior did not mix.</exception>
    /// <exception cref="SolverException">The model cannot be solved, or the data do not determine an unknown.</exception>
    public Forecast Forecast(
        ForecastOptions options, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        var forecaster = new Forecaster(Info, options, cancellationToken);
        FitResult fit = Fit(forecaster.Training, progress, cancellationToken);
        progress?.Report(new("Forecasting", null));
        return forecaster.From(fit);
    }
}

using MathNet.Numerics.Distributions;

namespace EpiDsl.Inference;

/// <summary>Turns the end of a search into estimates with their uncertainty.</summary>
internal sealed class FitAssessment(Predictor predictor, FitOptions options, SearchOutcome outcome)
{
    private const int CurvePoints = 400;

    private readonly Covariance covariance = new(outcome.Local);
    private readonly Prediction best = outcome.Best.Point;
    private readonly DataSet data = predictor.Data;

    private int Freedom => data.Values.Length - covariance.Rank;

    public FitResult ToResult()
    {
        (Estimate[] estimates, double[,] correlations) = (Estimates(), covariance.Correlations());
        FittedSeries[] series = [.. data.Series.Select(Fitted)];
        double logLikelihood = outcome.Likelihood.Log(best.Mean);
        return new(estimates, correlations, series)
        {
            Loss = options.Loss,
            Confidence = options.Confidence,
            LogLikelihood = logLikelihood,
            Aic = 2 * (estimates.Length + outcome.Likelihood.NuisanceCount - logLikelihood),
            Converged = outcome.Best.Halt != Halt.OutOfIterations,
            Iterations = outcome.Best.Iterations,
            CodedWarnings =
            [
                .. WarningCode.Data.For(data.Warnings),
                .. outcome.Warnings,
                .. WarningCode.Unidentifiable.For(new EstimateWarnings(estimates, covariance, correlations)
                    .All(predictor.Unknowns, outcome)),
                .. WarningCode.Residuals.For(ResidualWarnings.All(series, options.Loss, Freedom)),
            ],
        };
    }

    /// <summary>Counts carry their own variance. Least squares takes it from the residuals, and so uses Student's t.</summary>
    private double Spread() =>
        options.Loss != Loss.LeastSquares ? 1 : Freedom > 0 ? Math.Sqrt(2 * outcome.Likelihood.Sum(best.Mean) / Freedom) : double.NaN;

    private Estimate[] Estimates()
    {
        double level = (1 + options.Confidence) / 2, spread = Spread();
        double quantile = options.Loss == Loss.LeastSquares && Freedom > 0
            ? StudentT.InvCDF(0, 1, Freedom, level)
            : Normal.InvCDF(0, 1, level);
        return [.. predictor.Unknowns.Values(best.Z).Select((value, j) =>
        {
            Unknowns.Element unknown = predictor.Unknowns[j];
            double error = covariance.IsDetermined(j) ? spread * covariance.Deviation(j) * unknown.Stretch(value) : double.PositiveInfinity;
            (double, double) interval =
                (Math.Max(value - (quantile * error), unknown.Min), Math.Min(value + (quantile * error), unknown.Max));
            return new Estimate(unknown.Name, value, error, interval, isOnBound: value == unknown.Min || value == unknown.Max);
        })];
    }

    private FittedSeries Fitted(ObservedSeries series, int index)
    {
        (double[] observed, double[] fitted) = (data.Values[data.Ranges[index]], best.Mean[data.Ranges[index]]);
        double spread = Spread();
        foreach ((int row, int i) in data.Rows(index).Index())
        {
            observed[row] = data.Bounds[i] is (double low, double high) ? Math.Clamp(fitted[row], low, high) : observed[row];
        }
        return new(series.Name, series.Times, observed, fitted, Curve(series, fitted))
        {
            StandardResiduals =
                [.. observed.Zip(fitted, (y, μ) => (y - μ) * Math.Sqrt(outcome.Likelihood.Term(index, y, μ).Weight) / spread)],
            IsFlow = series.Quantity.IsFlow,
            Dispersion = options.Loss == Loss.NegativeBinomial ? ((CountLikelihood)outcome.Likelihood).Dispersions[index] : null,
        };
    }

    /// <summary>A let may have no value between its observations, as at time 0; then the fitted values are all there is to draw.</summary>
    private TimeSeries Curve(ObservedSeries series, double[] fitted)
    {
        double[] grid = [.. Enumerable.Range(0, CurvePoints + 1).Select(i => series.Times[^1] * ((double)i / CurvePoints)).Distinct()];
        if (!series.Quantity.IsFlow && predictor.Sample(best, series with { Times = grid }) is { } values)
        {
            return TimeSeries.Linear(grid, values);
        }

        int[] rows = [.. Enumerable.Range(0, fitted.Length).DistinctBy(row => series.Times[row])];
        return TimeSeries.Linear(Array.ConvertAll(rows, row => series.Times[row]), Array.ConvertAll(rows, row => fitted[row]));
    }
}

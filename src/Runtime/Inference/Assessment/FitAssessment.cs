using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EpiDsl.Inference;

/// <summary>Turns the end of a search into estimates with their uncertainty.</summary>
internal sealed class FitAssessment(Predictor predictor, FitOptions options, SearchOutcome outcome)
{
    private const int CurvePoints = 400;

    // The intervals of up to so many unknowns are checked against the likelihood unasked.
    private const int MostChecked = 6;

    private readonly Covariance covariance = new(outcome.Local);
    private readonly Prediction best = outcome.Best.Point;
    private readonly DataSet data = predictor.Data;

    private int Freedom => data.Values.Length - covariance.Rank;

    public FitResult ToResult(IProgress<SolverProgress>? progress)
    {
        (Estimate[] estimates, double[,] correlations) = (Estimates(), covariance.Correlations());
        FittedSeries[] series = [.. data.Series.Select(Fitted)];
        double logLikelihood = outcome.Likelihood.Log(best.Mean);
        bool converged = outcome.Best.Halt != Halt.OutOfIterations;
        string[] doubts = [.. new EstimateWarnings(estimates, covariance, correlations).All(predictor.Unknowns, outcome)];
        (Posterior? posterior, Draws? draws, string? rough) = (null, null, null);
        if (converged && options.Posterior)
        {
            posterior = new PosteriorSampler(predictor, options, outcome, progress).Run();
            draws = posterior.Draws;
        }
        else if (converged && options.Draws is int count)
        {
            (draws, rough) = new NormalDraws(predictor, outcome, covariance, Spread()).Take(count, options.Seed);
        }

        bool checksIntervals = converged && doubts is [] && options is { Loss: not Loss.LeastSquares, Profile: false, Posterior: false };
        return new(estimates, correlations, series)
        {
            Loss = options.Loss,
            Confidence = options.Confidence,
            LogLikelihood = logLikelihood,
            Aic = 2 * (estimates.Length + outcome.Likelihood.NuisanceCount - logLikelihood),
            Converged = converged,
            HasProfileIntervals = options.Profile,
            Posterior = posterior,
            Draws = draws,
            Likelihood = outcome.Likelihood,
            Unknowns = predictor.Unknowns,
            Data = data,
            Iterations = outcome.Best.Iterations,
            CodedWarnings =
            [
                .. WarningCode.Data.For(data.Warnings),
                .. outcome.Warnings,
                .. WarningCode.Unidentifiable.For(doubts),
                .. WarningCode.Inaccurate.For(rough, checksIntervals ? Misleading(estimates) : null),
                .. WarningCode.Residuals.For(ResidualWarnings.All(series, options, Freedom)),
                .. posterior?.Warnings ?? [],
            ],
        };
    }

    /// <summary>Counts carry their own variance. Least squares takes it from the residuals, and so uses Student's t.</summary>
    private double Spread() =>
        options.Loss != Loss.LeastSquares ? 1 : Freedom > 0 ? Math.Sqrt(2 * outcome.Likelihood.Sum(best.Mean) / Freedom) : double.NaN;

    /// <summary>By bisection in its logarithm. MathNet's own inverse fails far out in the tail.</summary>
    private static double StudentQuantile(int freedom, double confidence)
    {
        (double low, double high) = (-50, 50);
        while (high - low > 1e-13)
        {
            double middle = (low + high) / 2;
            double outside = SpecialFunctions.BetaRegularized(freedom / 2.0, 0.5, 1 / (1 + (Math.Exp(2 * middle) / freedom)));
            (low, high) = outside > 1 - confidence ? (middle, high) : (low, middle);
        }

        return Math.Exp(low);
    }

    private bool UsesStudent => options.Loss == Loss.LeastSquares && Freedom > 0;

    /// <summary>How many standard errors an interval reaches.</summary>
    private double Reach =>
        UsesStudent ? StudentQuantile(Freedom, options.Confidence) : Normal.InvCDF(0, 1, (1 + options.Confidence) / 2);

    /// <summary>Under least squares it ends where the F test would, which for a straight line is the interval of Student's t.</summary>
    private Profile Profile => field ??=
        new(predictor, options, best, UsesStudent ? Math.Sqrt(data.Values.Length * Math.Log(1 + (Reach * Reach / Freedom))) : Reach);

    private string? Misleading(Estimate[] estimates) =>
        estimates.Length <= MostChecked && estimates.Where((estimate, j) => Profile.Belies(j, estimate.Interval)).ToArray() is [_, ..] wrong
            ? $"The interval of {string.Join(" and ", wrong.Select(estimate => $"'{estimate.Name}'"))} is too narrow: values beyond it "
                + "fit almost as well. Take intervals that follow the likelihood (Profile)."
            : null;

    private Estimate[] Estimates()
    {
        (double quantile, double spread) = (Reach, Spread());
        return [.. predictor.Unknowns.Values(best.Z).Select((value, j) =>
        {
            Unknowns.Element unknown = predictor.Unknowns[j];
            double error = covariance.IsDetermined(j) ? spread * covariance.Deviation(j) * unknown.Stretch(value) : double.PositiveInfinity;
            (double, double) interval = options.Profile && error > 0
                ? Profile.Interval(j, quantile * error / unknown.Stretch(value))
                : (Math.Max(value - (quantile * error), unknown.Min), Math.Min(value + (quantile * error), unknown.Max));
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

using MathNet.Numerics.Distributions;

namespace EpiDsl.Inference;

/// <summary>Says where the residuals belie the loss, and with it the standard errors.</summary>
internal static class ResidualWarnings
{
    private const int MostSeries = 8;

    public static IEnumerable<string> All(FittedSeries[] series, FitOptions options, int freedom) => (options.Loss switch
    {
        Loss.LeastSquares => [Saturated(freedom) ?? (IsWeighted(options) ? null : UnequalScatter(series))],
        Loss.Poisson => series.Select(Impossible).Append(Overdispersed(series, freedom)),
        _ => series.Select(Impossible).Concat(series.Select(NotOverdispersed)),
    }).Concat(series.Select(one => Missed(one) ?? RunningTotal(one, options.Loss) ?? Runs(one)).OfType<string>().Take(MostSeries))
        .OfType<string>();

    private static string? Missed(FittedSeries series) => IsMissed(series)
        ? $"The model does not follow '{series.Name}': a constant would lie far closer to the data. "
            + "Check the units, the initial values and the origin of time, or estimate more values."
        : null;

    /// <summary>Counts that level off and yet never fall do not scatter apart, as the loss takes them to.</summary>
    private static string? RunningTotal(FittedSeries series, Loss loss)
    {
        double[] y = [.. series.Observed];
        IEnumerable<int> steps = Enumerable.Range(1, y.Length - 1);
        double chanceOfNoFall = steps.Aggregate(1.0, (chance, i) =>
            chance * Normal.CDF(0, Math.Sqrt(y[i] + y[i - 1] + 1), y[i] - y[i - 1]));
        return loss != Loss.LeastSquares && !IsExact(series) && steps.All(i => y[i] >= y[i - 1]) && y[^1] > 2 * y[0]
            && y.Count(count => count > 0) >= 8 && y[y.Length / 2] > 0 && chanceOfNoFall < 0.01
            ? $"'{series.Name}' never falls, as if it were a running total. Its errors are then not independent, "
                + "and the standard errors are too small. Fit its increments to a flow."
            : null;
    }

    private static bool IsMissed(FittedSeries series)
    {
        double mean = series.Observed.Average(), spread = series.Observed.Sum(y => (y - mean) * (y - mean));
        return series.Times.Count >= 5 && !IsExact(series) && series.Residuals.Sum(r => r * r) > 3 * spread
            && series.Residuals.Average(Math.Abs) > Math.Abs(mean) / 2;
    }

    private static string? Runs(FittedSeries series) => HasRuns(series)
        ? $"The residuals of '{series.Name}' run to one side for long stretches, so the standard errors are too small. "
            + "The model misses something, or the data are running totals; if so, fit their increments to a flow."
        : null;

    /// <summary>Among n independent residuals, the correlation of each with the next has a standard deviation of 1/√n.</summary>
    private static bool HasRuns(FittedSeries series)
    {
        IReadOnlyList<double> r = series.StandardResiduals;
        double correlation = r.Zip(r.Skip(1), (a, b) => a * b).Sum() / r.Sum(a => a * a);
        return !IsExact(series) && correlation > Math.Max(0.7, 3.5 / Math.Sqrt(r.Count));
    }

    /// <summary>Whether the residuals are no more than rounding, and the error of the solve.</summary>
    private static bool IsExact(FittedSeries series) => series.Residuals.Max(Math.Abs) <= 1e-4 * series.Observed.Max(Math.Abs);

    private static bool IsWeighted(FitOptions options) => options.SeparateVariances || options.Data.Any(series => series.Weight != 1);

    private static string? Saturated(int freedom) =>
        freedom > 0 ? null : "There are as many estimates as observations, so no residuals are left to give standard errors.";

    private static string? UnequalScatter(FittedSeries[] series)
    {
        static double Scatter(FittedSeries one) => Math.Sqrt(one.Residuals.Average(residual => residual * residual));
        (FittedSeries least, FittedSeries most) = (series.MinBy(Scatter)!, series.MaxBy(Scatter)!);
        return Scatter(most) > 10 * Scatter(least) && Scatter(most) > 1e-5 * most.Observed.Max(Math.Abs)
            ? $"'{most.Name}' scatters far more than '{least.Name}', and least squares weighs them alike, "
                + "so it all but ignores the second. Give each a variance of its own (SeparateVariances). "
                + "For counts, the Poisson or the negative binomial loss weighs each by its size."
            : null;
    }

    private static string? Overdispersed(FittedSeries[] series, int freedom)
    {
        // Pearson's χ² over its degrees of freedom has mean 1 and variance 2/freedom.
        double ratio = series.Sum(one => one.Residuals.Zip(one.Fitted, (r, μ) => r * r / Math.Max(μ, 1)).Sum()) / freedom;
        return freedom > 0 && ratio > Math.Max(1.5, 1 + (3 * Math.Sqrt(2.0 / freedom)))
            ? Invariant($"The counts vary {ratio:F1} times as much as Poisson counts would, so the standard errors are too small. ")
                + "Use the negative binomial loss."
            : null;
    }

    private static string? NotOverdispersed(FittedSeries series) => series.Dispersion is double.PositiveInfinity
        ? $"'{series.Name}' varies no more than Poisson counts would, so its dispersion is infinite and its loss is the Poisson."
        : null;

    private static string? Impossible(FittedSeries series) => Enumerable.Range(0, series.Times.Count)
        .Where(row => series.Observed[row] >= 1 && series.Fitted[row] < 1e4 * CountLikelihood.LeastMean)
        .Select(row => Invariant($"The model has next to no '{series.Name}' at t = {series.Times[row]:G6}, ")
            + Invariant($"where {series.Observed[row]} was counted. ")
            + "Such a row can sway the whole fit; check the initial values, or leave the row out.")
        .FirstOrDefault();
}

using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Answers;

/// <summary>A fit as JSON, as tables and as a summary.</summary>
internal static class FitOutput
{
    public static readonly (string Word, Loss Value)[] Losses =
    [
        ("least-squares", Loss.LeastSquares), ("poisson", Loss.Poisson), ("negative-binomial", Loss.NegativeBinomial),
    ];

    public static string WordFor(Loss loss) => Array.Find(Losses, known => known.Value == loss).Word;

    public static JsonFields Json(FitResult fit, DateTime? origin)
    {
        string[] names = [.. fit.Estimates.Select(estimate => estimate.Name)];
        JsonFields Each(Func<Estimate, object?> value) => JsonFields.ByName(names, (_, j) => value(fit.Estimates[j]));
        return new()
        {
            ["converged"] = fit.Converged,
            ["estimates"] = Each(estimate => estimate.Value),
            ["standardErrors"] = Each(estimate => estimate.StandardError),
            ["intervals"] = Each(estimate => new[] { estimate.Interval.Low, estimate.Interval.High }),
            ["confidence"] = fit.Confidence,
            ["correlation"] = Each(estimate => Each(other => fit.Correlation(estimate.Name, other.Name))),
            ["loss"] = WordFor(fit.Loss),
            ["rss"] = fit.Rss,
            ["logLikelihood"] = fit.LogLikelihood,
            ["aic"] = fit.Aic,
            ["iterations"] = fit.Iterations,
            ["origin"] = Date(origin),
            ["series"] = fit.Series.Select(series => new JsonFields
            {
                ["name"] = series.Name,
                ["dispersion"] = series.Dispersion,
                ["time"] = series.Times,
                ["observed"] = series.Observed,
                ["fitted"] = series.Fitted,
                ["residuals"] = series.Residuals,
            }),
        };
    }

    /// <summary>The estimates with their standard errors and intervals.</summary>
    public static Table Estimates(FitResult fit) => new(
        ["name", "estimate", "standard error", $"{Format.Percent(fit.Confidence)} from", "to"],
        fit.Estimates.Select(e => (IReadOnlyList<object?>)[e.Name, e.Value, e.StandardError, e.Interval.Low, e.Interval.High]));

    public static Table Residuals(FitResult fit) => new(
        ["name", "time", "observed", "fitted", "residual"],
        fit.Series.SelectMany(s => s.Times.Select(
            (t, row) => (IReadOnlyList<object?>)[s.Name, t, s.Observed[row], s.Fitted[row], s.Residuals[row]])));

    public static void Summarise(Summary summary, ModelInfo info, FitResult fit, DateTime? origin) => summary
        .Heading($"{info.Title}: fitted to {Format.Count(fit.Series.Sum(series => series.Times.Count), "observation")} "
            + $"of {Observed(fit)}{(fit.Converged ? "" : ", without converging")}")
        .Table(Estimates(fit))
        .Heading("Fit")
        .Facts(
        [
            ("loss", WordFor(fit.Loss)),
            ("residual sum of squares", fit.Rss),
            ("log-likelihood", fit.LogLikelihood),
            ("AIC", fit.Aic),
            .. fit.Series.Select(series => ($"dispersion of {series.Name}", (object?)series.Dispersion)),
            ("time 0", Date(origin)),
        ]);

    private static string Observed(FitResult fit) => fit.Series.Select(series => series.Name).Distinct().ToArray() switch
    {
        { Length: <= 5 } few => Format.List(few),
        var many => Invariant($"{many[0]}, {many[1]} and {many.Length - 2} other series"),
    };

    private static string? Date(DateTime? date) =>
        date is { } day ? day == day.Date ? Invariant($"{day:yyyy-MM-dd}") : Invariant($"{day:s}") : null;
}

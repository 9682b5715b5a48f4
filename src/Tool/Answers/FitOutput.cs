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
            ["converged"] = fit is { Converged: true, Posterior: not { HasMixed: false } },
            ["estimates"] = Each(estimate => estimate.Value),
            ["standardErrors"] = Each(estimate => estimate.StandardError),
            ["intervals"] = Each(estimate => new[] { estimate.Interval.Low, estimate.Interval.High }),
            ["confidence"] = fit.Confidence,
            ["correlation"] = Each(estimate => Each(other => fit.Correlation(estimate.Name, other.Name))),
            ["intervalMethod"] = fit.HasProfileIntervals ? "profile" : "wald",
            ["posterior"] =
                fit.Posterior is { Marginals: var all } ? JsonFields.ByName(all.Select(m => m.Name), (_, j) => Json(all[j])) : null,
            ["divergences"] = fit.Posterior?.Divergences,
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
        .WithPosterior(fit.Posterior)
        .Heading("Fit")
        .Facts(
        [
            ("loss", WordFor(fit.Loss)),
            ("intervals", fit.HasProfileIntervals ? "profile likelihood" : null),
            ("residual sum of squares", fit.Rss),
            ("log-likelihood", fit.LogLikelihood),
            ("AIC", fit.Aic),
            .. fit.Series.Select(series => ($"dispersion of {series.Name}", (object?)series.Dispersion)),
            ("time 0", Date(origin)),
        ]);

    public static Summary WithPosterior(this Summary summary, Posterior? posterior) => posterior is null ? summary : summary
        .Heading((posterior.HasMixed ? "Posterior" : "Chains that have not mixed")
            + $": {Format.Count(posterior.Draws.Rows.Count, "draw")}, {Format.Count(posterior.Divergences, "divergence")}")
        .Table(
            ["name", "mean", "sd", "2.5%", "50%", "97.5%", "effective size", "R-hat", "prior"],
            posterior.Marginals.Select(m => (object?[])
            [
                m.Name,
                .. new[] { m.Sample.Mean, m.Sample.StandardDeviation, m.Sample.Quantile(0.025), m.Sample.Quantile(0.5),
                    m.Sample.Quantile(0.975) }
                    .Select(value => Format.Rounded(value, 4)),
                Math.Round(m.EffectiveSize),
                Invariant($"{m.RHat:F3}"),
                m.Prior,
            ]));

    private static JsonFields Json(Marginal marginal)
    {
        JsonFields json = Spread.Json(marginal.Sample);
        (json["ess"], json["rhat"], json["prior"]) = (marginal.EffectiveSize, marginal.RHat, marginal.Prior);
        return json;
    }

    private static string Observed(FitResult fit) => fit.Series.Select(series => series.Name).Distinct().ToArray() switch
    {
        { Length: <= 5 } few => Format.List(few),
        var many => Invariant($"{many[0]}, {many[1]} and {many.Length - 2} other series"),
    };

    private static string? Date(DateTime? date) =>
        date is { } day ? day == day.Date ? Invariant($"{day:yyyy-MM-dd}") : Invariant($"{day:s}") : null;
}

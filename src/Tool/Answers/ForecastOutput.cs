using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Answers;

/// <summary>A forecast as JSON and as a summary.</summary>
internal static class ForecastOutput
{
    private const int MostRows = 8;

    /// <summary>The fields of its fit, and its own.</summary>
    public static JsonFields Json(Forecast forecast, DateTime? origin)
    {
        (JsonFields json, ForecastSeries[] series) = (FitOutput.Json(forecast.Fit, origin), [.. forecast.Series]);
        string[] names =
            [.. series.Select((one, i) => series[..i].Any(s => s.Name == one.Name) ? Invariant($"{one.Name} {i + 1}") : one.Name)];
        json["now"] = forecast.Now;
        json["forecast"] = JsonFields.ByName(names, (_, i) => Json(series[i]));
        json["effectiveR"] = forecast.EffectiveNumber is { } number ? Json(number, Present(forecast)!) : null;
        if (Json(forecast.Score) is { } score)
        {
            score["series"] = JsonFields.ByName(names, (_, i) => Json(forecast.ScoreOf(series[i])));
            json["score"] = score;
        }

        return json;
    }

    /// <summary>The effective number at the last row that was fitted.</summary>
    public static Sample? Present(Forecast forecast) =>
        forecast.EffectiveNumber is { } number ? number.Values[number.Times.TakeWhile(t => t < forecast.Now).Count()] : null;

    /// <summary>Its date, if the run has dates.</summary>
    public static string When(double t, ModelInfo info) => RunCalendar.Current?.DayAt(t) ?? Format.Time(t, info);

    public static void Summarise(Summary summary, ModelInfo info, Forecast forecast)
    {
        summary.Heading($"{info.Title}: forecast from {When(forecast.Now, info)}");
        _ = forecast.Fit.Posterior is { } posterior ? summary.WithPosterior(posterior) : summary.Table(FitOutput.Estimates(forecast.Fit));
        foreach (ForecastSeries series in forecast.Series)
        {
            int[] ahead = [.. Enumerable.Range(0, series.Times.Count).Where(row => series.Times[row] > forecast.Now)];
            int stride = ((ahead.Length - 1) / MostRows) + 1;
            summary.Heading($"{series.Name}, as it will be observed").Table(
                ["when", "median", "95% from", "to", forecast.Score is null ? "" : "observed"],
                ahead.Where(row => (ahead[^1] - row) % stride == 0).Select(row => (object?[])
                [
                    When(series.Times[row], info),
                    .. ((double[])[0.5, 0.025, 0.975]).Select(p => Format.Rounded(series.Values[row].Quantile(p), 3)),
                    series.Observed[row],
                ]));
        }

        if (Present(forecast) is { } now)
        {
            summary.Heading(
                $"The effective number is now {Spread.Text(now)}; it is above 1 in {Format.Percent(now.ChanceAbove(1))} of draws.");
        }

        if (forecast.Score is { } score)
        {
            summary.Heading($"Score on the {Format.Count(score.Rows, "row")} held out").Facts(
                ("within the 50% band", Format.Percent(score.Coverage50)),
                ("within the 95% band", Format.Percent(score.Coverage95)),
                ("weighted interval score", Format.Rounded(score.WeightedIntervalScore, 4)));
        }
    }

    private static JsonFields Json(ForecastSeries series, Sample? now = null)
    {
        var json = new JsonFields
        {
            ["time"] = series.Times,
            ["mean"] = series.Values.Select(value => value.Mean),
            ["quantiles"] = Spread.ByProbability(Forecast.Levels, series.Quantile),
        };
        json[now is null ? "observed" : "now"] = now is null ? series.Observed : Spread.Json(now);
        return json;
    }

    private static JsonFields? Json(ForecastScore? score) => score is null ? null : new()
    {
        ["rows"] = score.Rows,
        ["coverage50"] = score.Coverage50,
        ["coverage95"] = score.Coverage95,
        ["wis"] = score.WeightedIntervalScore,
    };
}

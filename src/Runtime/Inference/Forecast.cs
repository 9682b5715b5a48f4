namespace EpiDsl;

/// <summary>What to fit, and how far to look ahead.</summary>
public sealed record ForecastOptions
{
    /// <summary>The fit. Its draws are those of the posterior if it asks for that, and else of its normal approximation.</summary>
    public required FitOptions Fit { get; init; }

    /// <summary>The time to look beyond the last row that is fitted. By default, the holdout; or else 28 days, or four rows.</summary>
    public double? Ahead { get; init; }

    /// <summary>The length of time at the end of the data whose rows are kept from the fit, and score the forecast.</summary>
    public double? Holdout { get; init; }
}

/// <summary>One quantity over time, with its spread.</summary>
/// <param name="Name">The quantity.</param>
/// <param name="Times">Ascending: over the data, and then beyond them.</param>
/// <param name="Values">Its spread at each time.</param>
public sealed record ForecastSeries(string Name, IReadOnlyList<double> Times, IReadOnlyList<Sample> Values)
{
    /// <summary>What was observed at each time, the rows held out included; NaN where nothing was, or only a range.</summary>
    public IReadOnlyList<double> Observed { get; init; } = [];

    /// <summary>At each time, the value below which a share of the draws lies.</summary>
    /// <param name="probability">The share, from 0 to 1.</param>
    public IReadOnlyList<double> Quantile(double probability) => [.. Values.Select(value => value.Quantile(probability))];
}

/// <summary>How a forecast fared on the rows that were held out.</summary>
/// <param name="Rows">How many there were.</param>
/// <param name="Coverage50">The share of them within the middle 50% of the forecast.</param>
/// <param name="Coverage95">The share within its middle 95%.</param>
/// <param name="WeightedIntervalScore">Its mean over the rows (Bracher et al. 2021), in the units of the data. Less is better.</param>
public sealed record ForecastScore(int Rows, double Coverage50, double Coverage95, double WeightedIntervalScore)
{
    internal static ForecastScore Of((Sample Forecast, double Observed)[] rows)
    {
        double Coverage(double share) => rows.Average(row =>
            row.Observed >= row.Forecast.Quantile((1 - share) / 2) && row.Observed <= row.Forecast.Quantile((1 + share) / 2) ? 1.0 : 0);

        // The weighted interval score is twice the mean pinball loss of the quantiles.
        static double Pinball(double error, double level) => error * (error < 0 ? level - 1 : level);
        double score =
            rows.Average(row => 2 * Forecast.Levels.Average(level => Pinball(row.Observed - row.Forecast.Quantile(level), level)));
        return new(rows.Length, Coverage(0.5), Coverage(0.95), score);
    }
}

/// <summary>What will be observed, if the model and its last values hold.</summary>
public sealed class Forecast
{
    internal Forecast(FitResult fit, double now, ForecastSeries[] series) => (Fit, Now, Series) = (fit, now, series);

    /// <summary>The 23 probabilities whose quantiles the forecast hubs collect.</summary>
    public static IReadOnlyList<double> Levels { get; } = [0.01, 0.025, .. Enumerable.Range(1, 19).Select(i => i / 20.0), 0.975, 0.99];

    /// <summary>The fit, with its draws.</summary>
    public FitResult Fit { get; }

    /// <summary>The time of the last row that was fitted.</summary>
    public double Now { get; }

    /// <summary>Each observed series, with the noise of observation. A flow is counted over intervals like those of its data.</summary>
    public IReadOnlyList<ForecastSeries> Series { get; }

    /// <summary>The effective reproduction number, whose times include <see cref="Now"/>; null if the model has none.</summary>
    public ForecastSeries? EffectiveNumber { get; internal init; }

    /// <summary>The score over all rows that were held out; null if none was.</summary>
    public ForecastScore? Score => ScoreOf(Series);

    /// <summary>The warnings of the fit, and those of the forecast.</summary>
    public IReadOnlyList<ModelWarning> CodedWarnings { get; internal init; } = [];

    /// <summary>The text of each of <see cref="CodedWarnings"/>.</summary>
    public IReadOnlyList<string> Warnings => CodedWarnings.Texts();

    /// <summary>The score of some of the <see cref="Series"/>; null if they have no row that was held out.</summary>
    public ForecastScore? ScoreOf(params IEnumerable<ForecastSeries> series) => series
        .SelectMany(one => one.Values.Zip(one.Observed).Where((row, i) => one.Times[i] > Now && !double.IsNaN(row.Second)))
        .ToArray() is [_, ..] rows ? ForecastScore.Of(rows) : null;

    /// <summary>The quantiles ahead, in the layout of the forecast hubs (hubverse). A horizon counts rows.</summary>
    /// <param name="date">Turns a time into its date; without it, the columns of dates hold times.</param>
    /// <param name="location">Adds a column with the hub's code of the place.</param>
    public Table ToTable(Func<double, object>? date = null, string? location = null)
    {
        date ??= t => t;
        string[] place = location is null ? [] : [location];
        return new(
            ["reference_date", "target", "horizon", .. place.Select(_ => "location"), "target_end_date", "output_type", "output_type_id",
                "value"],
            from series in Series
            from row in series.Times.Zip(series.Values).Where(row => row.First > Now).Index()
            from level in Levels
            select (object?[])
                [date(Now), series.Name, row.Index
                    + 1, .. place, date(row.Item.First), "quantile", level, row.Item.Second.Quantile(level)]);
    }
}

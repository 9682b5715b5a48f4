namespace EpiDsl.Tool.Plots;

/// <summary>The figures of forecasts, scenarios and plans.</summary>
internal static class DecisionFigures
{
    public static Figure Forecast(ModelInfo info, Forecast forecast) => new(
        "forecast",
        "The data and the forecast",
        [.. forecast.Series.Append(forecast.EffectiveNumber).OfType<ForecastSeries>().Select(series => Fan(info, series, forecast.Now))])
    {
        Caption = "The bands of the data include the noise of observation. The dotted line marks the last row that was fitted.",
    };

    public static Figure Scenarios(ModelInfo info, ScenarioComparison comparison) => new(
        "scenarios",
        "The scenarios, on the same draws",
        [
            .. comparison.Scenarios[0].Ensemble.Bands.Select((band, b) => new Panel(
                Axis.Time(info),
                new(band.Name),
                [
                    .. comparison.Scenarios.Select(one => one.Ensemble).Select(Mark (run, s) =>
                        new Band(null, run.Times, run.Bands[b].Quantile(0.025), run.Bands[b].Quantile(0.975)) { Colour = s }),
                    .. comparison.Scenarios.Select((one, s) =>
                        new Line(one.Name, one.Ensemble.Times, one.Ensemble.Bands[b].Quantile(0.5)) { Colour = s }),
                ])),
        ])
    {
        Caption = "Lines are medians, and bands hold 95% of the draws.",
    };

    /// <summary>A table of times, with a column for each control.</summary>
    public static Figure Plan(ModelInfo info, Table controls) => new(
        "plan",
        "The plan",
        [
            .. controls.Columns.Skip(1).Select((name, i) => new Panel(
                Axis.Time(info),
                new(name),
                new Line(null, [.. controls.Rows.Select(row => (double)row[0]!)], [.. controls.Rows.Select(row => (double)row[i + 1]!)]))),
        ]);

    private static Panel Fan(ModelInfo info, ForecastSeries series, double now)
    {
        Points Data(string label, bool heldOut)
        {
            (double Time, double Value)[] rows =
                [.. series.Times.Zip(series.Observed).Where(row => !double.IsNaN(row.Second) && row.First > now == heldOut)];
            return new(label, [.. rows.Select(row => row.Time)], [.. rows.Select(row => row.Value)]) { Colour = 1, Hollow = heldOut };
        }

        bool isObserved = series.Observed.Count > 0;
        return new(
            Axis.Time(info),
            new(isObserved ? series.Name : "effective number"),
            [
                new Band("95% (light)", series.Times, series.Quantile(0.025), series.Quantile(0.975)) { Colour = 0 },
                new Band("50% (dark)", series.Times, series.Quantile(0.25), series.Quantile(0.75)) { Colour = 0 },
                new Line("median", series.Times, series.Quantile(0.5)) { Colour = 0 },
                new Rule(null, now) { Vertical = true, Muted = true },
                .. isObserved ? [] : (Mark[])[new Rule(null, 1) { Muted = true }],
                .. new[] { Data("data", heldOut: false), Data("held out", heldOut: true) }.Where(points => points.X.Count > 0),
            ]);
    }
}

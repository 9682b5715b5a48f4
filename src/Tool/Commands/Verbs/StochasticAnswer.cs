using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;
using MathNet.Numerics.Statistics;

namespace EpiDsl.Tool.Commands;

/// <summary>Stochastic runs, in each form that a user can ask for.</summary>
internal static class StochasticAnswer
{
    private static readonly double[] Probabilities = [0.025, 0.25, 0.5, 0.75, 0.975];
    private static readonly string[] Statistics = ["mean", "sd", "2.5%", "25%", "median", "75%", "97.5%"];

    public static Answer Of(Model model, StochasticOptions options, Invocation call)
    {
        StochasticResult result = model.SimulateStochastic(options, call.Progress, call.CancellationToken);
        return new()
        {
            Json = Json(result, options),
            Summary = summary => Summarise(summary, result, atChosenTimes: options.Times is not null),
            Table = result.ToTable,
            Figures = () => StochasticFigures.Of(result),
        };
    }

    private static string MethodOf(StochasticResult result) => result.Leaps == 0 ? "exact" : "leap";

    private static void Summarise(Summary summary, StochasticResult result, bool atChosenTimes)
    {
        string runs = Format.Count(result.Runs, "stochastic run");
        summary.Heading($"{result.Info.Title}, to {Format.Time(result.End, result.Info)} ({runs}, {MethodOf(result)})").Line("").Table(
            ["compartment", "time", .. Statistics],
            from band in result.Bands.Take(result.Info.Compartments.Count)
            let quantiles = Array.ConvertAll(Probabilities, band.Quantile)
            from row in Enumerable.Range(0, result.Times.Count).Skip(atChosenTimes ? 0 : result.Times.Count - 1)
            select (object?[])
            [
                band.Name, result.Times[row], result.Mean[band.Name][row], result.StandardDeviation[band.Name][row],
                .. quantiles.Select(quantile => quantile[row]),
            ]);
        if (result.Extinct is not double extinct)
        {
            return;
        }

        double error = Math.Sqrt(extinct * (1 - extinct) / result.Runs);
        summary.Line("").Table(["outbreak", .. Statistics], result.Outbreaks.SelectMany(outbreak => new[]
        {
            Row("new infections", outbreak, outbreak.FinalSizes),
            Row("peak of cases", outbreak, outbreak.Peaks),
        }));
        summary.Line("").Line(Invariant($"No one is infected at the end in {extinct:0.##%} of the runs (standard error {error:0.##%})."));

        object?[] Row(string what, OutbreakSample outbreak, IReadOnlyList<double> values) =>
        [
            result.Outbreaks.Count == 1 ? what : $"{what}, {outbreak.Population.Name}",
            values.Mean(), values.StandardDeviation(), .. QuantilesOf(values),
        ];
    }

    private static double[] QuantilesOf(IReadOnlyList<double> values)
    {
        double[] sorted = [.. values.Order()];
        return Array.ConvertAll(Probabilities, each => SortedArrayStatistics.QuantileCustom(sorted, each, QuantileDefinition.R7));
    }

    private static JsonFields ByName(IReadOnlyDictionary<string, IReadOnlyList<double>> series) =>
        JsonFields.ByName(series.Keys, (name, _) => series[name]);

    private static JsonFields ByProbability(Func<int, object> value) =>
        JsonFields.ByName(Probabilities.Select(probability => Invariant($"{probability}")), (_, i) => value(i));

    private static JsonFields Json(StochasticResult result, StochasticOptions options) => new()
    {
        ["method"] = MethodOf(result),
        ["runs"] = result.Runs,
        ["seed"] = options.Seed,
        ["time"] = result.Times,
        ["mean"] = ByName(result.Mean),
        ["standardDeviation"] = ByName(result.StandardDeviation),
        ["bands"] = JsonFields.ByName(
            result.Bands.Select(band => band.Name), (_, b) => ByProbability(i => result.Bands[b].Quantile(Probabilities[i]))),
        ["extinct"] = result.Extinct,
        ["outbreaks"] = result.Outbreaks.Select(outbreak => new JsonFields
        {
            ["population"] = outbreak.Population.Name,
            ["finalSize"] = outbreak.FinalSizes,
            ["peak"] = outbreak.Peaks,
            ["duration"] = outbreak.Durations,
        }),
        ["paths"] = result.Paths.Select(ByName),
    };
}

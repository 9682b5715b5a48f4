using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Commands;

/// <summary>Stochastic runs, in each form that a user can ask for.</summary>
internal static class StochasticAnswer
{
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
        summary.Heading($"{result.Info.Title}, to {Format.Time(result.End, result.Info)} ({runs}, {MethodOf(result)})")
            .Line("")
            .Table(StochasticTables.Compartments(result, atChosenTimes));
        if (result.Extinct is double extinct)
        {
            double error = Math.Sqrt(extinct * (1 - extinct) / result.Runs);
            summary.Line("").Table(StochasticTables.Outbreaks(result)).Line("")
                .Line(Invariant($"No one is infected at the end in {extinct:0.##%} of the runs (standard error {error:0.##%})."));
        }
    }

    private static JsonFields ByName(IReadOnlyDictionary<string, IReadOnlyList<double>> series) =>
        JsonFields.ByName(series.Keys, (name, _) => series[name]);

    private static JsonFields Json(StochasticResult result, StochasticOptions options) => new()
    {
        ["method"] = MethodOf(result),
        ["runs"] = result.Runs,
        ["seed"] = options.Seed,
        ["time"] = result.Times,
        ["mean"] = ByName(result.Mean),
        ["standardDeviation"] = ByName(result.StandardDeviation),
        ["bands"] = JsonFields.ByName(
            result.Bands.Select(band => band.Name), (_, i) => Spread.ByProbability(EnsembleTables.Probabilities, result.Bands[i].Quantile)),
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

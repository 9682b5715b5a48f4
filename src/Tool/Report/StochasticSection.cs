using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>The model as a stochastic process.</summary>
internal static class StochasticSection
{
    public static void Write(Section section, StochasticResult result, int seed)
    {
        string runs = Format.Count(result.Runs, "stochastic run");
        if (result.Extinct is double extinct)
        {
            section.Findings.Add(Invariant($"In {extinct:0.#%} of {runs}, no one is infected at {Format.Time(result.End, result.Info)}."));
            section.Table("The size and the peak of an outbreak, over all runs.", StochasticTables.Outbreaks(result));
        }

        section.Table("The compartments at the end.", StochasticTables.Compartments(result, atAllTimes: false));
        section.Plot(StochasticFigures.Of(result));
        string method = result.Leaps == 0 ? "Gillespie's direct method" : "Second-order leaps, and exact transitions among small counts";
        section.Methods.Add(("stochastic runs", Invariant($"{method}: {runs} with the seed {seed}.")));
    }
}

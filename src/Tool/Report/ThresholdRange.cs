using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>Chooses what a bifurcation diagram varies, where the user has not.</summary>
internal static class ThresholdRange
{
    private const int MostStatesScanned = 60;

    /// <summary>A range of the transmission rate that holds R0 = 1, and the model's own value too unless that lies far off.</summary>
    public static ScanRange? Of(Study study)
    {
        if (study.Info.Compartments.Size > MostStatesScanned
            || study.Analysis is not { NextGeneration.ReproductionNumber: > 0 and var r0, Search: not "" })
        {
            return null;
        }

        KeyValuePair<string, double>[] raising =
            [.. AnalysisFigures.Strongest(study.Analysis)
                .Where(index => index.Value > 0.05 && study.Info.Parameters.Find(index.Key) is (_, 1) && study.Model.Get(index.Key) > 0)];
        if (raising.Where(index => KeepsDiseaseFreeState(study, index.Key)).Concat(raising)
            .FirstOrDefault() is not { Key: { } name, Value: var exponent })
        {
            return null;
        }

        double value = study.Model.Get(name);
        double threshold = value * Math.Pow(r0, -1 / exponent);
        double top = value < 20 * threshold ? Math.Max(1.25 * value, 2 * threshold) : 4 * threshold;
        return new(name, Format.Rounded(Math.Min(value, threshold) / 10, 1), Format.Rounded(top, 2));
    }

    /// <summary>Tells a transmission rate from a birth rate, which may raise R0 just as much.</summary>
    private static bool KeepsDiseaseFreeState(Study study, string name)
    {
        Model changed = study.Model.Clone();
        changed.Set(name, 0.99 * changed.Get(name));
        return changed.NextGenerationMatrix(study.AnalysisOptions).DiseaseFreeState
            .Zip(study.Analysis.NextGeneration!.DiseaseFreeState, (after, before) => Math.Abs(after - before) > 1e-6 * Math.Abs(before))
            .All(moved => !moved);
    }
}

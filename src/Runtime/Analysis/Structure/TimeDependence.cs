using EpiDsl.CompilerServices;
using EpiDsl.Numerics;
using EpiDsl.Solving;

namespace EpiDsl.Analysis;

/// <summary>
/// Whether a model changes with time at its current values. One that only mentions time does not: its seasons may have an amplitude of
/// 0, its pulses may move nobody, or only a counter may be discounted.
/// </summary>
internal static class TimeDependence
{
    private const int Samples = 256;

    /// <summary>Why the model has no steady states; null if its rates are constant.</summary>
    public static string? Obstacle(Kernels kernels, ModelStructure structure) => Cause(kernels, structure) is { } cause
        ? $"{cause}, so the model has no equilibria and no next-generation matrix. It has an R0 only if it repeats (Period). "
            + "Freezing the rates at one time (FrozenAt) gives equilibria, but no threshold. "
            + "The effective number can be followed through time as it is (EffectiveReproductionNumbers)."
        : null;

    /// <summary>Whether a rate mentions time, in an expression or through a series.</summary>
    public static bool IsMentioned(Kernels kernels) => kernels.Info.Has(ModelTraits.RatesUseTime) || FirstSeries(kernels) >= 0;

    public static string? Cause(Kernels kernels, ModelStructure structure)
    {
        for (int pulse = 0; pulse < kernels.Info.Pulses.Count; pulse++)
        {
            if (kernels.PulseTimes(pulse).Every > 0 && Moves(kernels, pulse, structure))
            {
                return $"The pulse '{kernels.Info.Pulses[pulse]}' repeats for ever";
            }
        }

        return !IsMentioned(kernels) || !RatesChange(kernels, structure) ? null
            : FirstSeries(kernels) is >= 0 and var input ? $"The input '{kernels.Info.Inputs.NameAt(input)}' varies with time"
            : "A rate depends on the time t";
    }

    private static int FirstSeries(Kernels kernels) => Array.FindIndex(kernels.Inputs, series => series is { Times.Count: > 1 });

    private static bool Moves(Kernels kernels, int pulse, ModelStructure structure)
    {
        (double first, double every) = kernels.PulseTimes(pulse);
        double[] change = new double[kernels.StateCount];
        return structure.Probes.Any(x => Enumerable.Range(0, Samples).Any(repeat =>
        {
            kernels.Jump(pulse, first + (repeat * every), structure.Units.Actual(x), change);
            return Vectors.MaxNorm(change.At(structure.Active)) != 0;
        }));
    }

    public static bool RatesChange(Kernels kernels, ModelStructure structure) => structure.Probes.Any(x =>
    {
        double[] first = new VectorField(kernels, structure.Units, 0).Rates(x);
        return Times(kernels)
            .Any(t => !new VectorField(kernels, structure.Units, t).Rates(x).IsNear(first, structure.Active, tolerance: 1e-14));
    });

    /// <summary>Across the horizon, across twelve decades, and between each two breaks.</summary>
    public static IEnumerable<double> Times(Kernels kernels)
    {
        double horizon = kernels.Info.Has(ModelTraits.HasHorizon) ? kernels.Settings[kernels.Info.Slots.Horizons] : 1000;
        for (double step = 1; step <= Samples; step++)
        {
            yield return horizon * step / Samples;
            yield return Math.Pow(10, (12 * step / Samples) - 4);
        }

        var timeline = new Timeline(kernels, horizon);
        foreach ((double from, double to) in timeline.Breaks.Zip(timeline.Breaks.Skip(1)))
        {
            yield return (from + to) / 2;
        }
    }
}

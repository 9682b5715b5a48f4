using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>Notes when compartments turn negative by more than the solver's own error.</summary>
internal sealed class NegativeWatch(Kernels kernels, Tolerances tolerances) : IStepObserver
{
    private const int MostNamed = 5;
    private const int SamplesPerStep = 8;

    private readonly double[] peaks = new double[kernels.StateCount];
    private readonly Dip[] dips = new Dip[kernels.StateCount];
    private double largestPeak;

    /// <summary>How far below 0 a compartment may be by the error of a solve alone.</summary>
    public static double Noise(double absolute, double relative, double peak, double largestPeak) =>
        (10 * (absolute + (relative * peak))) + (1e-13 * largestPeak);

    /// <summary>Any other state that starts below 0 is meant to have a sign, and is not watched.</summary>
    public static IEnumerable<ModelWarning> AtStart(Kernels kernels)
    {
        Layout compartments = kernels.Info.Compartments;
        return WarningCode.NegativeState.For(Enumerable.Range(0, kernels.StateCount)
            .Where(i => kernels.Initial[i] < 0 && kernels.Info.HoldsMembers(compartments.QuantityAt(i)))
            .Take(MostNamed)
            .Select(i => Invariant($"'{compartments.NameAt(i)}' starts below 0, at {kernels.Initial[i]:G6}. Check its initial value.")));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Observe(in DenseStep step)
    {
        ReadOnlySpan<double> first = step.First, last = step.Last;
        for (int i = 0; i < peaks.Length; i++)
        {
            peaks[i] = double.MaxNative(peaks[i], first[i]);
            largestPeak = double.MaxNative(largestPeak, first[i]);
            if (double.MinNative(first[i], last[i]) < step.Sag(i))
            {
                Examine(step, i);
            }
        }

        return true;
    }

    /// <summary>Adds a sentence a compartment. A solve that slid along a threshold overshoots it a little, which is no fault.</summary>
    public void AddWarnings(List<ModelWarning> warnings, bool slid = false)
    {
        if (kernels.Initial.ContainsAnyInRange(double.NegativeInfinity, -double.Epsilon))
        {
            warnings.AddRange(AtStart(kernels));
        }

        if (Array.Exists(dips, dip => dip.IsReal))
        {
            warnings.AddRange(WarningCode.NegativeState.For(Sentences(tolerated: slid ? -1e-5 * largestPeak : 0)));
        }
    }

    private IEnumerable<string?> Sentences(double tolerated)
    {
        int[] negative =
            [.. Enumerable.Range(0, dips.Length).Where(i => dips[i].IsReal && dips[i].Lowest < tolerated).OrderBy(i => dips[i].Since)];
        return negative.Take(MostNamed)
            .Select(i => Invariant($"'{kernels.Info.Compartments.NameAt(i)}' turns negative at t = {dips[i].Since:G6}, ")
                + Invariant($"and falls to {dips[i].Lowest:G4}. Nothing is clipped: check that its outflows vanish when it is empty."))
            .Append(negative.Length > MostNamed ? Invariant($"{negative.Length - MostNamed} more compartments turn negative.") : null);
    }

    private void Examine(in DenseStep step, int i)
    {
        if (kernels.Initial[i] < 0)
        {
            return;
        }

        ref Dip dip = ref dips[i];
        double noise = Noise(tolerances.Absolute[i], tolerances.Relative, peaks[i], largestPeak), before = step.Start;
        for (int sample = 0; sample <= SamplesPerStep; sample++)
        {
            double t = sample == SamplesPerStep ? step.End : step.Start + ((step.End - step.Start) * sample / SamplesPerStep);
            double x = step.At(t, i);
            if (x < 0 && !dip.IsReal && !(dip.IsOpen && dip.Until == before))
            {
                dip.Since = Crossing(step, i, before, t);
            }

            (dip.IsOpen, dip.Until, dip.IsReal, dip.Lowest, before) = (x < 0, t, dip.IsReal || x < -noise, Math.Min(dip.Lowest, x), t);
        }
    }

    private static double Crossing(in DenseStep step, int i, double before, double after)
    {
        for (int halving = 0; halving < 40; halving++)
        {
            double middle = (before + after) / 2;
            (before, after) = step.At(middle, i) < 0 ? (before, middle) : (middle, after);
        }

        return before;
    }

    /// <summary>A stretch below zero: the first that is deeper than noise, or else the latest.</summary>
    private record struct Dip(double Since, double Until, double Lowest, bool IsOpen, bool IsReal);
}

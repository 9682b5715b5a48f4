using System.Runtime.CompilerServices;

namespace EpiDsl.Control.Direct;

/// <summary>The primal-dual logarithmic barrier that keeps the variables strictly between their bounds.</summary>
internal sealed class BoundBarrier(Transcription transcription)
{
    // With one bound alone, the barrier would push a variable that nothing else holds to infinity.
    private const double Tether = 2;

    private readonly double[] lower = transcription.Lower, upper = transcription.Upper, weights = transcription.Weight;
    private readonly double[] lowerDuals = new double[transcription.Lower.Length], upperDuals = new double[transcription.Lower.Length];

    public BarrierModel Model { get; } = new(transcription.Lower.Length);

    /// <summary>Puts the duals on the central path.</summary>
    public void Centre(ReadOnlySpan<double> inputs, double μ)
    {
        for (int i = 0; i < inputs.Length; i++)
        {
            if (weights[i] > 0)
            {
                (lowerDuals[i], upperDuals[i]) = (μ * weights[i] / (inputs[i] - lower[i]), μ * weights[i] / (upper[i] - inputs[i]));
            }
        }
    }

    public double Value(ReadOnlySpan<double> inputs, double μ)
    {
        double sum = 0;
        for (int i = 0; i < inputs.Length; i++)
        {
            if (weights[i] > 0)
            {
                double below = inputs[i] - lower[i], above = upper[i] - inputs[i], nearer = double.MinNative(below, above);
                sum += weights[i] * (double.IsFinite(below + above) ? -Math.Log(below * above)
                    : double.IsFinite(nearer) ? (Tether * nearer / transcription.Scale(i)) - Math.Log(nearer) : 0);
            }
        }

        return μ * sum;
    }

    public void Prepare(ReadOnlySpan<double> inputs, double μ)
    {
        for (int i = 0; i < inputs.Length; i++)
        {
            if (weights[i] > 0)
            {
                double below = 1 / (inputs[i] - lower[i]), above = 1 / (upper[i] - inputs[i]);
                double tether = (above == 0) == (below == 0) ? 0 : (above == 0 ? Tether : -Tether) / transcription.Scale(i);
                Model.Slope[i] = μ * weights[i] * (above - below + tether);
                Model.Curvature[i] = (lowerDuals[i] * below) + (upperDuals[i] * above);
            }
        }
    }

    /// <summary>The share of a step at which a variable would reach a bound, or 1.</summary>
    public double Room(ReadOnlySpan<double> inputs, ReadOnlySpan<double> steps)
    {
        double most = 1;
        for (int i = 0; i < inputs.Length; i++)
        {
            most = weights[i] > 0 ? double.MaxNative(most, steps[i] / ((steps[i] < 0 ? lower[i] : upper[i]) - inputs[i])) : most;
        }

        return 1 / most;
    }

    /// <summary>Moves the duals by their Newton step. Returns the largest factor by which one is then off the central path.</summary>
    public double Advance(ReadOnlySpan<double> before, ReadOnlySpan<double> after, ReadOnlySpan<double> steps, double μ)
    {
        double offCentre = 1;
        for (int i = 0; i < before.Length; i++)
        {
            if (weights[i] > 0 && double.IsFinite(lower[i]))
            {
                Advance(ref lowerDuals[i], before[i] - lower[i], after[i] - lower[i], steps[i], μ * weights[i], ref offCentre);
            }

            if (weights[i] > 0 && double.IsFinite(upper[i]))
            {
                Advance(ref upperDuals[i], upper[i] - before[i], upper[i] - after[i], -steps[i], μ * weights[i], ref offCentre);
            }
        }

        return offCentre;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Advance(ref double dual, double before, double after, double step, double μ, ref double offCentre)
    {
        double central = μ / after;
        dual = double.MaxNative((μ - (dual * step)) / before, 0.1 * double.MinNative(dual, central));
        dual = double.MinNative(double.MaxNative(dual, 1e-6 * central), 1e6 * central);
        offCentre = double.MaxNative(offCentre, double.MaxNative(dual / central, central / dual));
    }
}

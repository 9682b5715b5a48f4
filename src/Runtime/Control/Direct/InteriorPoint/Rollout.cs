using EpiDsl.Numerics;

namespace EpiDsl.Control.Direct;

/// <summary>
/// Takes a Newton step as differential dynamic programming does: it simulates the model, and lets each interval's variables answer what
/// really arrives there. So every iterate obeys the dynamics.
/// </summary>
internal sealed class Rollout(Transcription transcription, Collocation collocation, Sensitivities first, Riccati newton)
{
    private readonly double[] change = new double[transcription.Width];

    /// <summary>False if the model cannot be simulated there.</summary>
    /// <param name="from">The trajectory at which the step was found.</param>
    /// <param name="to">Receives the result.</param>
    /// <param name="length">The share of the step to take.</param>
    /// <param name="margin">The share of its distance from a bound that a variable keeps at least.</param>
    /// <param name="settled">The value that each variable must take, or NaN; empty if there are none.</param>
    public bool Run(Candidate from, Candidate to, double length, double margin, ReadOnlySpan<double> settled = default)
    {
        int n = transcription.States;
        Array.Clear(change);
        for (int k = 0; k < transcription.Intervals; k++)
        {
            ReadOnlySpan<double> was = from.Arriving(k), now = to.Arriving(k);
            for (int i = 0; i < n; i++)
            {
                change[i] = now[i] - was[i];
            }

            for (int i = n; i < transcription.FirstInput; i++)
            {
                change[i] = to.IntegralsAt(k)[1 + i - n] - from.IntegralsAt(k)[1 + i - n];
            }

            ChooseInputs(from, to, k, length, margin, settled);
            if (!Advance(from, to, k))
            {
                return false;
            }
        }

        return collocation.Finish(to);
    }

    private bool Advance(Candidate from, Candidate to, int k)
    {
        int width = transcription.Width;
        Collocation.Begin(to, k);
        for (int j = 1; j < RadauPoints.Count; j++)
        {
            Span<double> rows = first.Point(k, j), old = from.Point(k, j), predicted = to.Point(k, j);
            for (int i = 0; i < old.Length; i++)
            {
                predicted[i] = old[i] + Blocks.Dot(rows[(i * width)..], change, width);
            }
        }

        return collocation.Solve(to, k, first.Inverse(k)) || collocation.SolveFrom(null, to, k);
    }

    private void ChooseInputs(Candidate from, Candidate to, int k, double length, double margin, ReadOnlySpan<double> settled)
    {
        int inputs = transcription.Inputs;
        for (int slot = 0, input = k * inputs; slot < inputs; slot++, input++)
        {
            double old = from.Inputs[input], value = k > 0 ? to.Inputs[input - inputs] : old;
            if (transcription.Weight[input] > 0)
            {
                double lower = transcription.Lower[input], upper = transcription.Upper[input];
                value = old + newton.Step(input, length, change);
                value = double.IsFinite(lower) ? Math.Max(value, lower + (margin * (old - lower))) : value;
                value = double.IsFinite(upper) ? Math.Min(value, upper - (margin * (upper - old))) : value;
                value = value == lower || value == upper ? old : value;
                value = settled.IsEmpty || double.IsNaN(settled[input]) ? value : settled[input];
            }

            to.Inputs[input] = value;
            change[transcription.FirstInput + slot] = value - old;
        }
    }
}

using System.Runtime.CompilerServices;

namespace EpiDsl.Control.Direct;

/// <summary>A choice of the inputs on a mesh, and all that follows from it.</summary>
internal sealed class Trajectory(Transcription transcription)
{
    public Transcription Transcription => transcription;

    /// <summary>The inputs of each interval.</summary>
    public double[] Inputs { get; } = new double[transcription.Intervals * transcription.Inputs];

    /// <summary>The time of each node, with its shift.</summary>
    public double[] Times { get; } = Array.ConvertAll(transcription.Nodes, node => node.Time);

    /// <summary>The state at each point of each interval. The first point comes after any pulses.</summary>
    public double[] Points { get; } = new double[transcription.Intervals * RadauPoints.Count * transcription.States];

    /// <summary>At each node, the integral so far of the objective and of each total constraint.</summary>
    public double[] Integrals { get; } = new double[(transcription.Intervals + 1) * (1 + transcription.Formulation.Totals.Length)];

    /// <summary>The <see cref="Limit.Excess"/> of each condition.</summary>
    public double[] Excess { get; } = new double[transcription.Conditions];

    public double Objective { get; set; }

    public double End => Times[^1];

    public double Length(int interval) => Times[interval + 1] - Times[interval];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Point(int interval, int point) =>
        Points.AsSpan(((interval * RadauPoints.Count) + point) * transcription.States, transcription.States);

    /// <summary>The state that arrives at a node, before any pulses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Arriving(int node) => node == 0 ? transcription.Formulation.Kernels.Initial : Point(node - 1, RadauPoints.Last);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> IntegralsAt(int node)
    {
        int count = 1 + transcription.FirstInput - transcription.States;
        return Integrals.AsSpan(node * count, count);
    }

    /// <summary>A time at which to evaluate the model. It stays a little inside the interval, since the model may jump at either end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Time(int interval, double share)
    {
        double start = Times[interval], length = Length(interval), margin = double.MinNative(1e-12 * (start + length), 0.1 * length);
        return start + margin + (share * (length - (2 * margin)));
    }

    /// <summary>A free control at the start of an interval.</summary>
    public ref double Left(int interval, int control) => ref Inputs[(interval * transcription.Inputs) + transcription.Shifts + control];

    /// <summary>A free control at the end of an interval.</summary>
    public ref double Right(int interval, int control) => ref Inputs[(interval * transcription.Inputs) + transcription.RightControls + control];

    public double Mean(int interval, int control) => (Left(interval, control) + Right(interval, control)) / 2;

    /// <summary>Writes the free controls into a vector of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Controls(int interval, double share, Span<double> u)
    {
        int[] free = transcription.Formulation.Free;
        for (int c = 0; c < free.Length; c++)
        {
            // From the nearer end, so that rounding cannot cross a bound.
            double left = Left(interval, c), right = Right(interval, c);
            u[free[c]] = share < 0.5 ? left + (share * (right - left)) : right + ((1 - share) * (left - right));
        }
    }

    public void State(int interval, double share, Span<double> x) =>
        RadauPoints.Interpolate(Points.AsSpan(interval * RadauPoints.Count * transcription.States), share, x);

    /// <summary>The interval that holds a time, or starts at it, and the share of it that has passed.</summary>
    public (int Interval, double Share) Locate(double t)
    {
        int found = Array.BinarySearch(Times, t), k = Math.Clamp(found >= 0 ? found : ~found - 1, 0, transcription.Intervals - 1);
        k = t >= End ? transcription.Intervals - 1 : k;
        return (k, Length(k) > 0 ? Math.Clamp((t - Times[k]) / Length(k), 0, 1) : 1);
    }

    public void Controls(double t, Span<double> u)
    {
        (int interval, double share) = Locate(t);
        transcription.Formulation.Kernels.Lower.CopyTo(u);
        Controls(interval, share, u);
    }

    public void State(double t, Span<double> x)
    {
        (int interval, double share) = Locate(t);
        State(interval, share, x);
    }

    /// <summary>The worst violation of a constraint at the points.</summary>
    public double Violation(Limit limit) => transcription.ConditionsOf(limit).Max(i => limit.Violation(Excess[i]));

    /// <summary>The greatest excess of a path constraint in an interval, between its points too, and when it comes.</summary>
    public (double Excess, double Time) Peak(Limit path, int interval)
    {
        const int Samples = 12;
        int stride = transcription.Formulation.Paths.Length, first = (interval * transcription.PathsPerInterval) + path.Rank;
        ReadOnlySpan<double> points = [Excess[first], Excess[first + stride], Excess[first + (2 * stride)], Excess[first + (3 * stride)]];
        (double excess, double time, double value) = (points[0], Times[interval], 0);
        for (int sample = 1; sample <= Samples; sample++)
        {
            RadauPoints.Interpolate(points, (double)sample / Samples, new(ref value));
            (excess, time) = value > excess ? (value, Times[interval] + (Length(interval) * sample / Samples)) : (excess, time);
        }

        return (excess, time);
    }

    /// <summary>The excess of a total, or the greatest of a path constraint at any time.</summary>
    public (double Excess, double Time) Worst(Limit limit) => limit.HoldsAlways
        ? Enumerable.Range(0, transcription.Intervals).Max(interval => Peak(limit, interval))
        : (Excess[transcription.FirstTotal + limit.Rank], End);

    /// <summary>−1 if a control is at its lower bound throughout an interval, +1 if at its upper, and otherwise 0.</summary>
    public int Side(int interval, int control)
    {
        Formulation formulation = transcription.Formulation;
        double mean = Mean(interval, control), near = 1e-9 * formulation.ControlScale[control];
        return mean - formulation.Lower[control] <= near ? -1 : formulation.Upper[control] - mean <= near ? 1 : 0;
    }

    /// <summary>Gives each input that is not a variable the value that it has in the interval before.</summary>
    public void HoldInputs()
    {
        for (int i = transcription.Inputs; i < Inputs.Length; i++)
        {
            Inputs[i] = transcription.Weight[i] > 0 ? Inputs[i] : Inputs[i - transcription.Inputs];
        }
    }

    /// <summary>The mesh, with its nodes where they have moved to.</summary>
    public Node[] Nodes() => [.. transcription.Nodes.Select((node, k) => node with { Time = Times[k] })];
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EpiDsl.Solving;

namespace EpiDsl.Control.Direct;

/// <summary>A choice of the inputs on a mesh, and all that follows from it.</summary>
internal sealed class Candidate(Transcription transcription)
{
    public Transcription Transcription => transcription;

    /// <summary>The inputs of each interval.</summary>
    public double[] Inputs { get; } = new double[transcription.Intervals * transcription.Inputs];

    /// <summary>The state at each of the <see cref="RadauPoints"/>.</summary>
    public Trajectory States { get; } =
        new(RadauPoints.States, Array.ConvertAll(transcription.Nodes, node => node.Time), transcription.States);

    /// <summary>The time of each node, with its shift.</summary>
    public double[] Times => States.Times;

    /// <summary>At each node, the integral so far of the objective and of each total constraint.</summary>
    public double[] Integrals { get; } = new double[(transcription.Intervals + 1) * (1 + transcription.Formulation.Totals.Length)];

    /// <summary>The <see cref="Limit.Excess"/> of each condition.</summary>
    public double[] Excess { get; } = new double[transcription.Conditions];

    public double Objective { get; set; }

    public double End => Times[^1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Length(int interval) => States.Length(interval);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Point(int interval, int point) => States.Point(interval, point);

    /// <summary>The state that arrives at a node, before any pulses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Arriving(int node) =>
        node == 0 ? transcription.Formulation.Kernels.Initial : Point(node - 1, RadauPoints.Last);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> IntegralsAt(int node)
    {
        int count = 1 + transcription.FirstInput - transcription.States;
        return Integrals.AsSpan(node * count, count);
    }

    /// <summary>
    /// A time at which to evaluate the model. It stays a little inside the interval, since the model may jump at either end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Time(int interval, double share)
    {
        double start = Times[interval], length = Length(interval), margin = double.MinNative(1e-12 * (start + length), 0.1 * length);
        return start + margin + (share * (length - (2 * margin)));
    }

    /// <summary>A free control at the start of an interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double Left(int interval, int control) => ref Inputs[(interval * transcription.Inputs) + transcription.Shifts + control];

    /// <summary>A free control at the end of an interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double Right(int interval, int control) =>
        ref Inputs[(interval * transcription.Inputs) + transcription.RightControls + control];

    /// <summary>How far a free control's middle coefficient lies above the line between its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Bulge(int interval, int control) =>
        transcription.Formulation.Degree < 2 ? 0 : Middle(interval, control) - ((Left(interval, control) + Right(interval, control)) / 2);

    public double Mean(int interval, int control) =>
        ((Left(interval, control) + Right(interval, control)) / 2) + (Bulge(interval, control) / 3);

    /// <summary>Sets a free control's coefficients, as far as its degree has them.</summary>
    public void Set(int interval, int control, double left, double middle, double right)
    {
        (Left(interval, control), Right(interval, control)) = (left, right);
        if (transcription.Formulation.Degree == 2)
        {
            Middle(interval, control) = middle;
        }
    }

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
            u[free[c]] += 2 * share * (1 - share) * Bulge(interval, c);
        }
    }

    public (int Interval, double Share) Locate(double t) => States.Locate(t);

    public void Controls(double t, Span<double> u)
    {
        (int interval, double share) = Locate(t);
        transcription.Formulation.Kernels.Lower.CopyTo(u);
        Controls(interval, share, u);
    }

    /// <summary>The worst violation of a constraint by its conditions.</summary>
    public double Violation(Limit limit) => transcription.ConditionsOf(limit).Max(i => limit.Violation(Excess[i]));

    /// <summary>Whether a path constraint is active anywhere in an interval.</summary>
    public bool Touches(Limit path, int interval)
    {
        int stride = transcription.Formulation.Paths.Length, i = (interval * transcription.PathsPerInterval) + path.Rank;
        return Math.Max(Math.Max(Excess[i], Excess[i + stride]), Math.Max(Excess[i + (2 * stride)], Excess[i + (3 * stride)]))
            > -1e-5 * path.Scale;
    }

    public double ExcessAt(Limit path, int interval, double share) =>
        Bezier.At(Excess.AsSpan((interval * transcription.PathsPerInterval) + path.Rank), transcription.Formulation.Paths.Length, share);

    /// <summary>The greatest excess of a path constraint in an interval, between its points too, and when it comes.</summary>
    public (double Excess, double Time) Peak(Limit path, int interval)
    {
        Span<Vector128<double>> nodes = stackalloc Vector128<double>[Quartic.NodeCount];
        for (int node = 0; node < nodes.Length; node++)
        {
            nodes[node] = Vector128.Create(ExcessAt(path, interval, (1 + Quartic.Nodes[node]) / 2));
        }

        bool turns = Simd.Lanes.Any(Quartic.Highest<Vector128<double>>(nodes, out Vector128<double> highest, out _));
        double share = (1 + (turns ? Quartic.Summit<Vector128<double>>(nodes, highest) : highest)[0]) / 2;
        return (ExcessAt(path, interval, share), Times[interval] + (share * Length(interval)));
    }

    /// <summary>The excess of a total, or the greatest of a path constraint at any time.</summary>
    public (double Excess, double Time) Worst(Limit limit) => limit.HoldsAlways
        ? Enumerable.Range(0, transcription.Intervals).Max(interval => Peak(limit, interval))
        : (Excess[transcription.FirstTotal + limit.Rank], End);

    /// <summary>−1 if a control is at its lower bound throughout an interval, +1 if at its upper, and otherwise 0.</summary>
    public int Side(int interval, int control) => transcription.Formulation.Side(control, Mean(interval, control));

    /// <summary>Gives each input that is held the value that it has in the interval before.</summary>
    public void HoldInputs()
    {
        for (int i = transcription.Inputs; i < Inputs.Length; i++)
        {
            Inputs[i] = transcription.Weight[i] > 0 ? Inputs[i] : Inputs[i - transcription.Inputs];
        }
    }

    /// <summary>The mesh, with its nodes where they have moved to.</summary>
    public Node[] Nodes() => [.. transcription.Nodes.Select((node, k) => node with { Time = Times[k] })];

    private ref double Middle(int interval, int control) => ref Left(interval, transcription.Controls + control);
}

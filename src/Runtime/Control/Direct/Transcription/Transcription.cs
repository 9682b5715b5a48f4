using System.Runtime.CompilerServices;

namespace EpiDsl.Control.Direct;

/// <summary>
/// The problem on one mesh. An interval is a function of its <em>vector</em>: the state at its start, the integral so far of each total
/// constraint, and its <em>inputs</em>, which are the shifts of its nodes and the Bézier coefficients of the controls, from first to last.
/// A control lies between its coefficients, so it keeps their bounds. Each input is a <em>variable</em>, or is held from the interval
/// before.
/// </summary>
internal sealed class Transcription
{
    public Transcription(Formulation formulation, Node[] nodes, (double Min, double Max) ends)
    {
        (Formulation, Nodes, Ends, Moving) = (formulation, nodes, ends, new(formulation, nodes, ends));
        (Intervals, States, Controls, Shifts) = (nodes.Length - 1, formulation.States, formulation.Free.Length, Moving.Slots);
        FirstInput = States + formulation.Totals.Length;
        RightControls = Shifts + (formulation.Degree * Controls);
        Inputs = RightControls + Controls;
        Size = FirstInput + Inputs;
        Width = Numerics.Vectors.Padded(Size);
        PathsPerInterval = RadauPoints.Count * formulation.Paths.Length;
        int count = Intervals * Inputs;
        (Lower, Upper, Weight) = (new double[count], new double[count], new double[count]);
        DeclareControls();
        foreach (MovingNode node in Moving.All)
        {
            Declare((node.Interval * Inputs) + node.Slot, node.Earliest, node.Latest, node.Node == Intervals ? 0.5 : 0.05);
        }
    }

    public Formulation Formulation { get; }

    /// <summary>The mesh before any shift. Pulses at the very end stand before a last interval of no length.</summary>
    public Node[] Nodes { get; }

    /// <summary>The range of a free end on this mesh.</summary>
    public (double Min, double Max) Ends { get; }

    public MovingNodes Moving { get; }

    public int Intervals { get; }

    public int States { get; }

    /// <summary>How many controls are free.</summary>
    public int Controls { get; }

    /// <summary>How many shifts an interval has, and so where the controls at its start stand among its inputs.</summary>
    public int Shifts { get; }

    /// <summary>Where the controls at an interval's end stand among its inputs.</summary>
    public int RightControls { get; }

    /// <summary>How many inputs an interval has.</summary>
    public int Inputs { get; }

    /// <summary>Where the inputs start in an interval's vector.</summary>
    public int FirstInput { get; }

    /// <summary>The length of an interval's vector.</summary>
    public int Size { get; }

    /// <summary><see cref="Size"/>, padded.</summary>
    public int Width { get; }

    public int PathsPerInterval { get; }

    /// <summary>
    /// The <em>conditions</em> are the <see cref="Bezier"/> coefficients of each path constraint in each interval, and then, from
    /// here, the totals.
    /// </summary>
    public int FirstTotal => Intervals * PathsPerInterval;

    public int Conditions => FirstTotal + Formulation.Totals.Length;

    /// <summary>The least value of each input of each interval.</summary>
    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>A variable's share of the barrier, which makes the iteration the same on any mesh; 0 for any other input.</summary>
    public double[] Weight { get; }

    /// <summary>How far a variable may be expected to move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Scale(int interval, int slot) =>
        slot >= Shifts ? Formulation.ControlScale[(slot - Shifts) % Controls]
        : double.MinNative(Upper[(interval * Inputs) + slot] - Lower[(interval * Inputs) + slot], Nodes[^1].Time);

    public double Scale(int input) => Scale(input / Inputs, input % Inputs);

    /// <summary>An interval's share of the horizon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Share(int interval) => (Nodes[interval + 1].Time - Nodes[interval].Time) / Nodes[^1].Time;

    public bool HasSwitches => Moving.All.Count > (Formulation.FreeEnd ? 1 : 0);

    public Limit LimitOf(int condition) =>
        condition < FirstTotal ? Formulation.Paths[condition % Formulation.Paths.Length] : Formulation.Totals[condition - FirstTotal];

    public IEnumerable<int> ConditionsOf(Limit limit) => limit.HoldsAlways
        ? Enumerable.Range(0, Intervals * RadauPoints.Count).Select(point => (point * Formulation.Paths.Length) + limit.Rank)
        : [FirstTotal + limit.Rank];

    /// <summary>Whether a variable's bound is the problem's own, and not one that keeps the nodes in order.</summary>
    public bool MayRestOn(int input, double bound)
    {
        if (input % Inputs >= Shifts)
        {
            return true;
        }

        MovingNode last = Moving.All[^1];
        (double min, double max) = Formulation.Kernels.FreeHorizon;
        double end = Nodes[^1].Time;
        return last.Node == Intervals && input == (last.Interval * Inputs) + last.Slot
            && (bound == max - end || (bound == min - end && min > Nodes[last.Interval].Time));
    }

    private void DeclareControls()
    {
        for (int k = 0, owner = 0; k < Intervals; k++)
        {
            owner = (Formulation.IsStepwise ? Nodes[k].Role.HasFlag(NodeRole.PieceEdge) : Share(k) > 0) ? k : owner;
            for (int slot = Shifts; slot < Inputs; slot++)
            {
                int c = (slot - Shifts) % Controls, at = (owner * Inputs) + slot;
                double weight = Weight[at] + (Share(k) * Controls / (Inputs - Shifts));
                Declare(at, Formulation.Lower[c], Formulation.Upper[c], weight);
            }
        }
    }

    private void Declare(int input, double lower, double upper, double weight) =>
        (Lower[input], Upper[input], Weight[input]) = (lower, upper, weight);
}

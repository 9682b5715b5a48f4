using EpiDsl.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Control.Sweeps;

/// <summary>Sweeps by the <see cref="RadauEquations"/>. Each step keeps its inverse between sweeps, as far as memory allows.</summary>
internal sealed class RadauScheme(Kernels kernels) : Scheme(kernels, RadauIIA)
{
    private const int MostKeptEntries = 1 << 23;

    /// <summary>Its roughness is how far the parabola through the stages misses the start.</summary>
    private static readonly Tableau RadauIIA = new(
        "Radau IIA",
        5,
        [.. RadauPoints.Share[1..]],
        [.. RadauPoints.Weight[1..]],
        RadauPoints.States,
        RadauPoints.Costates,
        RadauPoints.Stages,
        Roughness: [-1, .. RadauPoints.Stages.Weights.First[..3]]);

    private readonly int n = kernels.StateCount;
    private readonly RadauEquations equations = new(kernels);
    private readonly double[] running = new double[kernels.FunctionalCount];
    private readonly List<Slot> slots = [];

    public override bool IsImplicit => true;

    /// <summary>Whether a model is small enough for the dense matrices of a step.</summary>
    public static bool Fits(Kernels kernels) => 3 * kernels.StateCount <= DenseStages.MostRows;

    public override bool Forward(SweptControl swept, int from, int to)
    {
        for (int k = from; k < to; k++)
        {
            (k > from ? swept.States.Last(k - 1) : default).CopyTo(swept.States.Point(k, 0));
            if (!Solve(swept, k, default) && !(Restart(swept.States, k, origin: 0) && Solve(swept, k, default, afresh: true)))
            {
                return false;
            }

            swept.Costs[k] = 0;
            for (int i = 0, stage = 3 * k; i < 3; i++, stage++)
            {
                Kernels.Running(swept.Times[stage], swept.States.Point(k, i + 1), swept.ControlsAt(stage), running);
                swept.Costs[k] += swept.Width(k) * Tableau.Weights[i] * running[0];
            }
        }

        return true;
    }

    public override void Backward(SweptControl swept, int from, int to)
    {
        Trajectory costates = swept.Costates;
        for (int k = to - 1; k >= from; k--)
        {
            Span<double> unknowns = costates.Points(k)[n..];
            (k < to - 1 ? costates.Point(k + 1, 0) : default).CopyTo(costates.Last(k));
            if (!Solve(swept, k, unknowns) && !(Restart(costates, k, origin: RadauPoints.Count) && Solve(swept, k, unknowns, afresh: true)))
            {
                unknowns.Fill(double.NaN);
            }

            costates.Point(k, 0).Clear();
            costates.At(k, 0, costates.Point(k, 0));
            for (int stage = 3 * k; stage < 3 * (k + 1); stage++)
            {
                swept.UpdateCoefficients(stage);
            }
        }
    }

    /// <summary>Sets the stages to the value at one end of their step.</summary>
    private static bool Restart(Trajectory values, int k, int origin)
    {
        for (int point = 1; point < RadauPoints.Count; point++)
        {
            values.Point(k, origin).CopyTo(values.Point(k, point));
        }

        return true;
    }

    /// <summary>A control in passing has one inverse, which serves for as long as its steps keep their width.</summary>
    private bool Solve(SweptControl swept, int k, Span<double> costates, bool afresh = false)
    {
        int index = swept.IsPassing ? 0 : Math.Min(k + 1, MostKeptEntries / equations.InverseSize), m = Kernels.ControlCount;
        while (slots.Count <= index)
        {
            slots.Add(new(new double[equations.InverseSize]));
        }

        (Slot slot, double h) = (slots[index], swept.Width(k));
        bool isKnown =
            !afresh && slot.Owner == swept && (swept.IsPassing ? Math.Abs(slot.Width - h) <= 0.02 * h : slot.Time == swept.Times[3 * k]);
        var interval = new RadauInterval(h, swept.Times.AsSpan(3 * k, 3), swept.Controls.Slice(3 * k * m, 3 * m), swept.States.Points(k));
        equations.Tolerance = Precision;
        bool isSolved = equations.Solve(interval, isKnown ? slot.Inverse : default, slot.Inverse, costates);
        if (equations.HasInverted)
        {
            (slot.Owner, slot.Time, slot.Width) = (isSolved ? swept : null, swept.Times[3 * k], h);
        }

        return isSolved;
    }

    /// <summary>An inverse, with the step that it is of.</summary>
    private sealed record Slot(double[] Inverse)
    {
        public SweptControl? Owner { get; set; }

        public double Time { get; set; }

        public double Width { get; set; }
    }
}

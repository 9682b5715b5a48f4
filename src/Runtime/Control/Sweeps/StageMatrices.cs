using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Control.Sweeps;

/// <summary>The factors of W ⊗ I − h diag(J1, J2, J3) for the steps of one trajectory, kept as far as memory allows.</summary>
internal sealed class StageMatrices(Kernels kernels, double[] w)
{
    private const int MostKeptEntries = 1 << 23;

    private readonly int n = kernels.StateCount, size = 3 * kernels.StateCount;
    private readonly double[] jacobian = new double[kernels.StateCount * kernels.StateCount];
    private readonly List<Slot> slots = [];
    private readonly int mostSlots = Math.Max(1, MostKeptEntries / (9 * kernels.StateCount * kernels.StateCount));

    public bool Holds(Trajectory trajectory, int step) =>
        SlotOf(step) is var slot && slot.Owner == trajectory && slot.Time == trajectory.Times[3 * step];

    /// <summary>Factors a step's matrix at its present stage states. False if it is singular.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor(Trajectory trajectory, int step)
    {
        Slot slot = SlotOf(step);
        double h = trajectory.Width(step);
        Array.Clear(slot.Factors);
        for (int i = 0, point = 3 * step; i < 3; i++, point++)
        {
            kernels.Jacobian(trajectory.Times[point], trajectory.States.Stages(step).Slice(i * n, n), trajectory.ControlsAt(point), jacobian);
            for (int r = 0; r < n; r++)
            {
                Span<double> row = slot.Factors.AsSpan(((i * n) + r) * size, size), block = row.Slice(i * n, n);
                (row[r], row[n + r], row[(2 * n) + r]) = (w[3 * i], w[(3 * i) + 1], w[(3 * i) + 2]);
                Vectors.AddScaled(block, block, -h, jacobian.AsSpan(r * n, n));
            }
        }

        bool regular = Lu.Factor(slot.Factors, slot.Pivots);
        (slot.Owner, slot.Time) = (regular ? trajectory : null, trajectory.Times[3 * step]);
        return regular;
    }

    public void Solve(int step, Span<double> b) => Lu.Solve(SlotOf(step).Factors, SlotOf(step).Pivots, b);

    public void SolveTransposed(int step, Span<double> b) => Lu.SolveTransposed(SlotOf(step).Factors, SlotOf(step).Pivots, b);

    private Slot SlotOf(int step)
    {
        int index = Math.Min(step, mostSlots - 1);
        while (slots.Count <= index)
        {
            slots.Add(new(new double[size * size], new int[size]));
        }

        return slots[index];
    }

    private sealed record Slot(double[] Factors, int[] Pivots)
    {
        public Trajectory? Owner { get; set; }

        /// <summary>The time of the step's first stage, which tells steps apart.</summary>
        public double Time { get; set; }
    }
}

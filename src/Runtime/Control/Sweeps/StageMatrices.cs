using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Control.Sweeps;

/// <summary>
/// The matrices W ⊗ I − h diag(J1, J2, J3) of the steps of one trajectory, kept as far as memory allows: inverted if they are small,
/// and factored otherwise.
/// </summary>
internal sealed class StageMatrices
{
    private const int MostKeptEntries = 1 << 23;
    private const int MostInverted = 48;

    private readonly Kernels kernels;
    private readonly int n, size, stride, mostSlots;
    private readonly double[] w, jacobian, padded;
    private readonly int[] spentPivots;
    private readonly List<Slot> slots = [];

    public StageMatrices(Kernels kernels, double[] w)
    {
        (this.kernels, this.w, n, size) = (kernels, w, kernels.StateCount, 3 * kernels.StateCount);
        stride = size <= MostInverted ? Vectors.Padded(size) : size;
        (jacobian, padded, spentPivots) = (new double[n * n], new double[stride], new int[size]);
        mostSlots = Math.Max(1, MostKeptEntries / (size * stride));
    }

    /// <summary>A trajectory in passing has one matrix, which serves for as long as its steps keep their width.</summary>
    public bool Holds(Trajectory trajectory, int step) =>
        SlotOf(trajectory, step) is var slot && slot.Owner == trajectory && (trajectory.IsPassing
            ? Math.Abs(slot.Width - trajectory.Width(step)) <= 0.02 * slot.Width
            : slot.Time == trajectory.Times[3 * step]);

    /// <summary>Prepares a step's matrix at its present stage states. False if it is singular.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor(Trajectory trajectory, int step)
    {
        Slot slot = SlotOf(trajectory, step);
        double h = trajectory.Width(step);
        Array.Clear(slot.Entries);
        for (int i = 0, point = 3 * step; i < 3; i++, point++)
        {
            kernels.Jacobian(trajectory.Times[point], trajectory.States.Stage(point), trajectory.ControlsAt(point), jacobian);
            for (int r = 0; r < n; r++)
            {
                Span<double> row = slot.Entries.AsSpan(((i * n) + r) * stride, size), block = row.Slice(i * n, n);
                (row[r], row[n + r], row[(2 * n) + r]) = (w[3 * i], w[(3 * i) + 1], w[(3 * i) + 2]);
                for (int j = 0; j < block.Length; j++)
                {
                    block[j] -= h * jacobian[(r * n) + j];
                }
            }
        }

        bool regular = size <= MostInverted ? SmallInverse.Invert(slot.Entries, slot.Pivots) : Lu.Factor(slot.Entries, slot.Pivots);
        (slot.Owner, slot.Time, slot.Width) = (regular ? trajectory : null, trajectory.Times[3 * step], h);
        return regular;
    }

    public void Solve(Trajectory trajectory, int step, Span<double> b)
    {
        Slot slot = SlotOf(trajectory, step);
        if (size > MostInverted)
        {
            Lu.Solve(slot.Entries, slot.Pivots, b);
            return;
        }

        padded.AsSpan(size).Clear();
        b.CopyTo(padded);
        SmallInverse.Multiply(slot.Entries, padded, b);
    }

    public void SolveTransposed(Trajectory trajectory, int step, Span<double> b)
    {
        Slot slot = SlotOf(trajectory, step);
        if (size > MostInverted)
        {
            Lu.SolveTransposed(slot.Entries, slot.Pivots, b);
            return;
        }

        SmallInverse.MultiplyTransposed(slot.Entries, b, padded);
        padded.AsSpan(0, size).CopyTo(b);
    }

    private Slot SlotOf(Trajectory trajectory, int step)
    {
        int index = trajectory.IsPassing ? 0 : Math.Min(step + 1, mostSlots - 1);
        while (slots.Count <= index)
        {
            slots.Add(new(new double[size * stride], size <= MostInverted ? spentPivots : new int[size]));
        }

        return slots[index];
    }

    private sealed record Slot(double[] Entries, int[] Pivots)
    {
        public Trajectory? Owner { get; set; }

        /// <summary>The time of the step's first stage, which tells steps apart.</summary>
        public double Time { get; set; }

        public double Width { get; set; }
    }
}

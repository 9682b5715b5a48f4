using System.Runtime.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>Keeps every step of a solve, and so gives the state at any time. Once filled, any number of threads may read it.</summary>
internal sealed class DenseSolution : ISolution, IStepObserver
{
    // Blocks stay off the large object heap where a step fits, and are never copied.
    private const int BlockLength = 1024;

    private readonly List<double[]> blocks = [];
    private readonly List<double> mesh = new(128);
    private int size;
    private int stepLength;
    private int stepsPerBlock;

    public int StepCount => Math.Max(0, mesh.Count - 1);

    /// <summary>How many numbers it holds.</summary>
    public long Length => (long)StepCount * stepLength;

    public bool Holds(double t) => true;

    /// <summary>Forgets the steps and keeps the memory, for another solve of the same size.</summary>
    public void Clear() => mesh.Clear();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Observe(in DenseStep step)
    {
        if (mesh.Count == 0)
        {
            (size, stepLength, stepsPerBlock) = (step.Size, step.Rows.Length, Math.Max(1, BlockLength / step.Rows.Length));
            mesh.Add(step.Start);
        }

        (int block, int place) = Math.DivRem(mesh.Count - 1, stepsPerBlock);
        if (block == blocks.Count)
        {
            blocks.Add(new double[stepsPerBlock * stepLength]);
        }

        step.Rows.CopyTo(blocks[block].AsSpan(place * stepLength));
        mesh.Add(step.End);
        return true;
    }

    public bool TryReplay(IStepObserver observer)
    {
        for (int step = 0; step < StepCount; step++)
        {
            observer.Observe(Step(step));
        }

        return true;
    }

    public DenseStep Step(int index)
    {
        (int block, int place) = Math.DivRem(index, stepsPerBlock);
        return new(mesh[index], mesh[index + 1], blocks[block].AsSpan(place * stepLength, stepLength), size);
    }

    /// <summary>
    /// Writes as many leading components as <paramref name="x"/> holds. At a jump, it is the state after it; ask within
    /// <see cref="Segment.Inside"/> for either side.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void At(double t, Span<double> x)
    {
        ReadOnlySpan<double> starts = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(mesh)[..^1];
        int low = 0;
        for (int high = starts.Length; high - low > 1;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = starts[middle] <= t ? (middle, high) : (low, middle);
        }

        Step(low).At(Math.Max(t, starts[0]), x);
    }
}

using System.Runtime.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>Keeps the state within a few steps, evenly spread by their count and so densest where most happens.</summary>
internal sealed class Checkpoints(int size) : IStepObserver
{
    private const int FirstStride = 8;

    private readonly int most = size < 10_000 ? 64 : 16;
    private readonly List<(double Time, double[] State)> kept = [];
    private int count;
    private long seen;
    private long stride = FirstStride;

    public IEnumerable<(double Time, double[] State)> Kept => kept.Take(count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Observe(in DenseStep step)
    {
        if ((++seen & (stride - 1)) == 0)
        {
            Keep(step);
        }

        return true;
    }

    private void Keep(in DenseStep step)
    {
        if (count == kept.Count)
        {
            kept.Add((0, new double[size]));
        }

        kept[count] = (step.Start + ((step.End - step.Start) / 2), kept[count].State);
        step.At(kept[count].Time, kept[count].State);
        if (++count == most)
        {
            (count, stride) = (most / 2, 2 * stride);
            for (int i = 0; i < count; i++)
            {
                (kept[i], kept[(2 * i) + 1]) = (kept[(2 * i) + 1], kept[i]);
            }
        }
    }
}

using System.Runtime.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Inference;

/// <summary>Keeps a solve at the times of some series, and reads their values off it. At a pulse it takes the value after it.</summary>
internal sealed class Schedule : IStepObserver
{
    private readonly IReadOnlyList<ObservedSeries> series;
    private readonly (int[] Rows, int[] Since)[] rows;
    private readonly SampledSolution samples;
    private readonly CancellationToken cancellation;
    private readonly int flows;

    /// <param name="series">What is wanted.</param>
    /// <param name="size">The length of the vector: compartments, a running count of each flow, and perhaps their sensitivities.</param>
    /// <param name="restarts">Whether each count starts from 0, and so is read just before the next starts.</param>
    /// <param name="cancellation">Heeded at every step, since a stiff one of a large model takes long.</param>
    public Schedule(IReadOnlyList<ObservedSeries> series, int size, bool restarts, CancellationToken cancellation)
    {
        double[][] ends =
            [.. series.Select(one => restarts && one.Quantity.IsFlow ? Array.ConvertAll(one.Times, Math.BitDecrement) : one.Times)];
        double[] times = TimeGrid.Ascending([0, .. ends.SelectMany(all => all), .. series.SelectMany(one => one.Since)]);
        (this.series, samples, this.cancellation, flows) = (series, new(times, size), cancellation, series.Count(s => s.Quantity.IsFlow));
        rows = [.. series.Zip(ends, (one, end) => (RowsOf(end), RowsOf(one.Since)))];

        int[] RowsOf(double[] wanted) => Array.ConvertAll(wanted, t => Array.BinarySearch(times, t));
    }

    /// <summary>The steps after which it stops the solve.</summary>
    public long MostSteps { get; private set; }

    public long Steps { get; private set; }

    public Schedule Restart(long mostSteps)
    {
        (MostSteps, Steps) = (mostSteps, 0);
        samples.Clear();
        return this;
    }

    public bool Observe(in DenseStep step)
    {
        cancellation.ThrowIfCancellationRequested();
        return samples.Observe(step) && ++Steps < MostSteps;
    }

    /// <summary>The largest size of each component at the times that were kept.</summary>
    public double[] Peaks()
    {
        double[] peaks = new double[samples[0].Length];
        for (ReadOnlySpan<double> rest = samples.Values; !rest.IsEmpty; rest = rest[peaks.Length..])
        {
            for (int i = 0; i < peaks.Length; i++)
            {
                peaks[i] = double.MaxNative(peaks[i], Math.Abs(rest[i]));
            }
        }

        return peaks;
    }

    /// <summary>Fills the values of one series after another, or their derivatives in a later block of the system.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(TangentSystem system, int block, Span<double> values)
    {
        // The counts of the flows stand last in each block.
        int size = samples[0].Length, count = ((block + 1) * system.Width) - flows;
        ReadOnlySpan<double> all = samples.Values;
        for (int s = 0, at = 0; s < series.Count; s++)
        {
            (Observable quantity, (int[] ends, int[] starts)) = (series[s].Quantity, rows[s]);
            for (int i = 0; i < ends.Length; i++)
            {
                values[at++] = quantity.IsFlow
                    ? all[(ends[i] * size) + count] - all[(starts[i] * size) + count]
                    : system.Read(block, quantity, samples.Times[ends[i]], all.Slice(ends[i] * size, size));
            }

            count += quantity.IsFlow ? 1 : 0;
        }
    }
}

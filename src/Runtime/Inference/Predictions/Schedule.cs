using EpiDsl.Solving;

namespace EpiDsl.Inference;

/// <summary>Keeps a solve at the times of some series, and reads their values off it. At a pulse it takes the value after it.</summary>
internal sealed class Schedule : IStepObserver
{
    private readonly IReadOnlyList<ObservedSeries> series;
    private readonly (int[] Rows, int[] Since)[] rows;
    private readonly SampledSolution samples;

    /// <param name="series">What is wanted.</param>
    /// <param name="size">The length of the vector: compartments, a running count of each flow, and perhaps their sensitivities.</param>
    public Schedule(IReadOnlyList<ObservedSeries> series, int size)
    {
        double[] times = TimeGrid.Ascending([0, .. series.SelectMany(one => one.Times.Concat(one.Since))]);
        (this.series, samples) = (series, new(times, size));
        rows = [.. series.Select(one => (RowsOf(one.Times), RowsOf(one.Since)))];

        int[] RowsOf(double[] wanted) => Array.ConvertAll(wanted, t => Array.BinarySearch(times, t));
    }

    /// <summary>A quantity that is no flow, from the time and the whole vector.</summary>
    public delegate double Reading(Observable quantity, double t, ReadOnlySpan<double> x);

    /// <summary>The steps after which it stops the solve.</summary>
    public long MostSteps { get; private set; }

    public long Steps { get; private set; }

    public Schedule Restart(long mostSteps)
    {
        (MostSteps, Steps) = (mostSteps, 0);
        samples.Clear();
        return this;
    }

    public bool Observe(in DenseStep step) => samples.Observe(step) && ++Steps < MostSteps;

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

    /// <summary>Fills the values of one series after another. The counts of the flows stand last in the vector.</summary>
    public void Read(Reading reading, Span<double> values)
    {
        int size = samples[0].Length, count = size - series.Count(one => one.Quantity.IsFlow);
        ReadOnlySpan<double> all = samples.Values;
        for (int s = 0, at = 0; s < series.Count; s++)
        {
            (Observable quantity, (int[] ends, int[] starts)) = (series[s].Quantity, rows[s]);
            for (int i = 0; i < ends.Length; i++)
            {
                values[at++] = quantity.IsFlow
                    ? all[(ends[i] * size) + count] - all[(starts[i] * size) + count]
                    : reading(quantity, samples.Times[ends[i]], all.Slice(ends[i] * size, size));
            }

            count += quantity.IsFlow ? 1 : 0;
        }
    }
}

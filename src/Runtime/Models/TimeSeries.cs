namespace EpiDsl;

/// <summary>Values over time that replace an input. Before its first time and after its last, the nearest value holds.</summary>
public sealed class TimeSeries
{
    private readonly double[] times;
    private readonly double[] values;
    private readonly bool interpolates;

    private TimeSeries(ReadOnlySpan<double> times, ReadOnlySpan<double> values, bool interpolates)
    {
        if (times.Length != values.Length || times.IsEmpty)
        {
            throw new ModelException(
                $"A time series needs as many values as times, and at least one; it has {values.Length} and {times.Length}.");
        }

        (this.times, this.values, this.interpolates) = (times.ToArray(), values.ToArray(), interpolates);
        Array.Sort(this.times, this.values);
        for (int i = 0; i < times.Length; i++)
        {
            if (!double.IsFinite(this.times[i]) || !double.IsFinite(this.values[i]))
            {
                throw new ModelException(Invariant($"A time series holds finite numbers, not {this.values[i]} at t = {this.times[i]}."));
            }

            if (i > 0 && this.times[i] == this.times[i - 1])
            {
                throw new ModelException(Invariant($"A time series has two values at t = {this.times[i]}. Keep one."));
            }
        }
    }

    /// <summary>The times, ascending.</summary>
    public IReadOnlyList<double> Times => times;

    /// <summary>The value at each of <see cref="Times"/>.</summary>
    public IReadOnlyList<double> Values => values;

    /// <summary>A series in which each value holds from its time until the next. The rows may come in any order.</summary>
    public static TimeSeries Stepwise(ReadOnlySpan<double> times, ReadOnlySpan<double> values) => new(times, values, interpolates: false);

    /// <summary>A series that joins its points with straight lines. The rows may come in any order.</summary>
    public static TimeSeries Linear(ReadOnlySpan<double> times, ReadOnlySpan<double> values) => new(times, values, interpolates: true);

    /// <summary>The value at a time.</summary>
    public double At(double t)
    {
        int row = RowAt(t);
        return row < 0 ? values[0] : values[row] + (SlopeAfter(row) * (t - times[row]));
    }

    internal double SlopeAt(double t) => SlopeAfter(RowAt(t));

    private double SlopeAfter(int row) =>
        interpolates && row >= 0 && row + 1 < times.Length ? (values[row + 1] - values[row]) / (times[row + 1] - times[row]) : 0;

    private int RowAt(double t)
    {
        int found = times.AsSpan().BinarySearch(t);
        return found >= 0 ? found : ~found - 1;
    }
}

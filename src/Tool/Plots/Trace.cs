namespace EpiDsl.Tool.Plots;

/// <summary>A vector function of time, sampled so that straight lines between the samples look like it, even where it jumps.</summary>
internal sealed class Trace
{
    private const int Intervals = 240;
    private const int Halvings = 7;
    private const int MostSamples = 3000;

    /// <summary>A gap between chord and curve that shows, as a share of the curve's range.</summary>
    private const double Visible = 0.002;

    private readonly (double T, double[] Values)[] samples;

    public Trace(IEnumerable<double> times, Func<double, double[]> at) => samples = [.. times.Select(t => (t, at(t)))];

    public Trace(double end, Func<double, double[]> at)
        : this(Enumerable.Range(0, Intervals + 1).Select(i => (double)i / Intervals * end).Distinct(), at)
    {
        double[] slack = [.. samples[0].Values.Select((_, i) => Slack(this[i]))];
        List<(double T, double[] Values)> all = [.. samples];
        var coarse = samples.Zip(samples.Skip(1)).ToList();
        for (int round = 0; round < Halvings && all.Count + coarse.Count <= MostSamples; round++)
        {
            var bent = coarse.Select(pair => (pair.First, Middle: Sample((pair.First.T + pair.Second.T) / 2), pair.Second))
                .Where(trio => IsBent(trio.First.Values, trio.Middle.Values, trio.Second.Values, slack))
                .ToList();
            all.AddRange(bent.Select(trio => trio.Middle));
            coarse = [.. bent.Select(trio => (trio.First, trio.Middle)), .. bent.Select(trio => (trio.Middle, trio.Second))];
        }

        samples = [.. all.OrderBy(sample => sample.T)];

        (double T, double[] Values) Sample(double t) => (t, at(t));
    }

    public double[] Times => field ??= Array.ConvertAll(samples, sample => sample.T);

    /// <summary>One entry of the vector, at each of <see cref="Times"/>.</summary>
    public double[] this[int position] => Array.ConvertAll(samples, sample => sample.Values[position]);

    /// <summary>A declaration, summed over its groups.</summary>
    public double[] Total(Quantity quantity) => Total(quantity.Offset, quantity.Count);

    public double[] Total(int offset, int count) => Array.ConvertAll(samples, sample => sample.Values.Skip(offset).Take(count).Sum());

    public static double Total(Quantity quantity, IEnumerable<double> vector) => vector.Skip(quantity.Offset).Take(quantity.Count).Sum();

    /// <summary>The top of a curve: the highest sample, and then ever finer samples around it.</summary>
    public static (double Time, double Value) Peak(double[] times, double[] values, Func<double, double> at)
    {
        const int Zooms = 4;
        const int Parts = 16;
        int top = Array.IndexOf(values, values.Max());
        for (int zoom = 0; zoom < Zooms; zoom++)
        {
            (double from, double best, double to) = (times[Math.Max(top - 1, 0)], times[top], times[Math.Min(top + 1, times.Length - 1)]);
            times = [.. Enumerable.Range(0, Parts).Select(i => from + ((to - from) * i / Parts)).Union([best, to]).Order()];
            values = [.. times.Select(at)];
            top = Array.IndexOf(values, values.Max());
        }

        return (times[top], values[top]);
    }

    private static double Slack(double[] values) => Math.Max(Visible * (values.Max() - values.Min()), 1e-7 * Math.Abs(values[0]));

    private static bool IsBent(double[] before, double[] middle, double[] after, double[] slack) =>
        middle.Where((value, i) => Math.Abs(value - ((before[i] + after[i]) / 2)) > slack[i]).Any();
}

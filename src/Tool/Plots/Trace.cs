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
    private readonly Func<double, double[]>? between;

    public Trace(IEnumerable<double> times, Func<double, double[]> at) => samples = [.. times.Select(t => (t, at(t)))];

    public Trace(double end, Func<double, double[]> at)
        : this(0, end, at, Intervals)
    {
    }

    public Trace(double start, double end, Func<double, double[]> at, int intervals)
        : this(Enumerable.Range(0, intervals + 1).Select(i => double.Lerp(start, end, (double)i / intervals)).Distinct(), at)
    {
        between = at;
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

    /// <summary>The states of a run, or a function of them. A run that was too large to keep whole gives the times that it has.</summary>
    public static Trace Of(Simulation run, Func<double[], double[]>? read = null)
    {
        // A run of many steps has many turns, such as the seasons of a century.
        return run.HoldsAllTimes ? new(0, run.End, At, (int)Math.Clamp(run.Steps, Intervals, MostSamples / 2)) : new(run.Times, At);

        double[] At(double t) => read is null ? run.StateAt(t) : read(run.StateAt(t));
    }

    /// <summary>The sum of some entries, as a line.</summary>
    public Line LineOf(string? label, int offset, int count = 1) =>
        new(label, Times, Total(offset, count)) { At = between is null ? null : t => between(t).Skip(offset).Take(count).Sum() };

    /// <summary>A declaration, summed over its groups.</summary>
    public double[] Total(Quantity quantity) => Total(quantity.Offset, quantity.Count);

    public double[] Total(int offset, int count) => Array.ConvertAll(samples, sample => sample.Values.Skip(offset).Take(count).Sum());

    public static double Total(Quantity quantity, IEnumerable<double> vector) => vector.Skip(quantity.Offset).Take(quantity.Count).Sum();

    public static double Cases(Population host, double[] state) => host.Cases.Sum(compartment => Total(compartment, state));

    private static double Slack(double[] values) => Math.Max(Visible * (values.Max() - values.Min()), 1e-7 * Math.Abs(values[0]));

    private static bool IsBent(double[] before, double[] middle, double[] after, double[] slack) =>
        middle.Where((value, i) => Math.Abs(value - ((before[i] + after[i]) / 2)) > slack[i]).Any();
}

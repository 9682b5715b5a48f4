using EpiDsl.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Analysis;

/// <summary>
/// One period of a model, and a small change of its state: the vector is x, the change y, and the logarithm of a factor that is taken out
/// of y. Without that factor, a season's growth of infection would overflow, and its decline sink below the tolerance.
/// </summary>
internal sealed class FloquetSystem : OdeSystem
{
    private readonly Kernels kernels;
    private readonly Timeline timeline;
    private readonly double start;
    private readonly double[] breaks, eventTimes, infections;
    private readonly int n;

    /// <summary>The period is the first in which every repeated pulse has begun, and every single one is over.</summary>
    public FloquetSystem(Kernels kernels, double period)
        : base((2 * kernels.StateCount) + 1, period)
    {
        (this.kernels, n, infections) = (kernels, kernels.StateCount, new double[kernels.StateCount]);
        double begun = Enumerable.Range(0, kernels.Info.Pulses.Count).Select(kernels.PulseTimes)
            .Select(pulse => pulse.At - pulse.Every).Append(0).Max();
        start = Timeline.Tidy(period * Math.Ceiling(begun / period));
        timeline = new(kernels, start + period);
        double margin = 1e-12 * timeline.End;
        eventTimes = [.. timeline.Breaks.Where(t => t > start + margin), timeline.End];
        breaks = [.. eventTimes[..^1].Select(t => t - start)];
    }

    public double[] Start { get; set; } = [];

    /// <summary>The states to which the change is confined.</summary>
    public int[] Changed { get; set; } = [];

    /// <summary>The weight of each state in the size of the change, which is then kept constant; empty to leave it as it comes.</summary>
    public double[] Weights { get; set; } = [];

    /// <summary>The factor on new infections.</summary>
    public double Transmission { get; set; } = 1;

    public override ReadOnlySpan<double> Breaks => breaks;

    public override double LongestStep => End / 50;

    public override double[] InitialState() => [.. Start];

    public override void Rhs(double t, ReadOnlySpan<double> x, Span<double> dx)
    {
        kernels.Rhs(start + t, x[..n], kernels.Baseline, dx[..n]);
        Linearised(t, x, x.Slice(n, n), dx.Slice(n, n));
        dx[^1] = Weights is [] ? 0 : SizeOf(dx.Slice(n, n)) / SizeOf(x.Slice(n, n));
        foreach (int i in Changed)
        {
            dx[n + i] -= dx[^1] * x[n + i];
        }
    }

    public override void Tangent(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> change, Span<double> result)
    {
        using var slope = new Scratch(Size);
        Rhs(t, x, slope.Span);
        kernels.RhsTangent(start + t, x[..n], kernels.Baseline, kernels.AlongState(change[..n]), result[..n]);
        Linearised(t, x, change.Slice(n, n), result.Slice(n, n));
        double growth = slope.Span[^1];
        result[^1] = Weights is [] ? 0 : (SizeOf(result.Slice(n, n)) - (growth * SizeOf(change.Slice(n, n)))) / SizeOf(x.Slice(n, n));
        foreach (int i in Changed)
        {
            result[n + i] -= (growth * change[n + i]) + (result[^1] * x[n + i]);
        }
    }

    /// <summary>A pulse at the start belongs to the period before.</summary>
    public override bool Jump(double t, Span<double> x)
    {
        int index = t == End ? breaks.Length : Array.BinarySearch(breaks, t);
        if (index < 0 || timeline.EventAt(eventTimes[index]) is not { } due)
        {
            return false;
        }

        Span<double> y = x.Slice(n, n);
        due.Tangent(eventTimes[index], x[..n], kernels.AlongState(y), y);
        Confine(y);
        if (Weights is not [] && SizeOf(y) == 0)
        {
            // Nobody infected is left. The change starts again, with a factor that is as good as 0.
            (y[Changed[0]], x[^1]) = (1 / Weights[Changed[0]], x[^1] - 1e6);
        }

        return true;
    }

    public override string NameOf(int component) => kernels.Info.Compartments.NameAt(component % n);

    private double SizeOf(ReadOnlySpan<double> y) => Numerics.Vectors.Dot(Weights, y);

    private void Linearised(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result)
    {
        kernels.RhsTangent(start + t, x[..n], kernels.Baseline, kernels.AlongState(y), result);
        if (Transmission != 1)
        {
            kernels.InfectionsTangent(start + t, x[..n], kernels.Baseline, kernels.AlongState(y), infections);
            Numerics.Vectors.AddScaled(result, result, Transmission - 1, infections);
        }

        Confine(result);
    }

    private void Confine(Span<double> y)
    {
        for (int i = 0; i < n; i++)
        {
            y[i] = Array.BinarySearch(Changed, i) >= 0 ? y[i] : 0;
        }
    }
}

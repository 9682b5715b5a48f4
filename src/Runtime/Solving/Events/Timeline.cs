using EpiDsl.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>When a model's rates or state jump between 0 and an end time. Immutable.</summary>
internal sealed class Timeline
{
    /// <summary>The most pulses, and the most switches, that one solve takes.</summary>
    public const int MostEvents = 1_000_000;

    private readonly double[] eventTimes = [];
    private readonly Event[] events = [];

    /// <summary>
    /// Finds the flips of conditions on time, the rows of input series and the pulses, and adds other breaks, in any order.
    /// </summary>
    /// <exception cref="ModelException">There are absurdly many.</exception>
    public Timeline(Kernels kernels, double end, ReadOnlySpan<double> otherBreaks = default)
    {
        End = end;
        if (kernels.Info.Pulses.Count > 0)
        {
            (eventTimes, events) = Schedule(kernels, end);
        }

        bool smooth = otherBreaks.IsEmpty && events.Length == 0 && kernels.Inputs.Length == 0 && kernels.Info.SwitchCount == 0;
        Breaks = smooth ? [] : FindBreaks(kernels, [.. otherBreaks, .. eventTimes]);
    }

    public double End { get; }

    /// <summary>Ascending, distinct, and strictly between 0 and the end. Pulses may also act at 0 and at the end.</summary>
    public double[] Breaks { get; }

    /// <summary>The number of segments: one more than there are breaks.</summary>
    public int SegmentCount => Breaks.Length + 1;

    public Segment SegmentAt(int index) => new(index == 0 ? 0 : Breaks[index - 1], index == Breaks.Length ? End : Breaks[index]);

    /// <summary>What happens at exactly this time; null if nothing does.</summary>
    public Event? EventAt(double t) => events.Length > 0 && Array.BinarySearch(eventTimes, t) is >= 0 and int found ? events[found] : null;

    private static (double[] Times, Event[] Events) Schedule(Kernels kernels, double end)
    {
        List<(double Time, int Pulse)> events = [];
        for (int pulse = 0; pulse < kernels.Info.Pulses.Count; pulse++)
        {
            (double at, double every) = kernels.PulseTimes(pulse);
            double first = every > 0 ? Math.Max(0, Math.Floor(-at / every)) : 0, last = every > 0 ? Math.Ceiling((end - at) / every) : 0;
            if (!(last - first + events.Count <= MostEvents))
            {
                throw new ModelException(
                    Invariant($"The pulse '{kernels.Info.Pulses[pulse]}' repeats every {every:G6}, ")
                    + Invariant($"which makes more than {MostEvents:N0} pulses by t = {end:G6}. ")
                    + "Lengthen its period, or declare it as a Flow.");
            }

            for (int k = 0; k <= last - first; k++)
            {
                double t = first + k == 0 ? at : Tidy(at + ((first + k) * every));
                t = Math.Abs(t - end) <= Segment.Rounding * end ? end : Math.Abs(t) <= Segment.Rounding * -at ? 0 : t;
                if (t >= 0 && t <= end)
                {
                    events.Add((t, pulse));
                }
            }
        }

        events.Sort();
        IGrouping<double, int>[] instants = [.. events.GroupBy(e => e.Time, e => e.Pulse)];
        return (Array.ConvertAll(instants, instant => instant.Key), Array.ConvertAll(instants, due => new Event(kernels, [.. due])));
    }

    /// <summary>The short decimal that a computed time stands for, if there is one: 3 × 0.1 is 0.3.</summary>
    public static double Tidy(double t)
    {
        double rounded = Math.Abs(t) is > 1e-6 and < 1e15 ? (double)(decimal)t : t;
        return Math.Abs(rounded - t) <= 4e-16 * Math.Abs(t) ? rounded : t;
    }

    private double[] FindBreaks(Kernels kernels, List<double> times)
    {
        foreach (TimeSeries series in kernels.Inputs.OfType<TimeSeries>().Distinct())
        {
            times.AddRange(series.Times);
        }

        double[] known = Within(times);
        if (kernels.Info.SwitchCount == 0 || End == 0)
        {
            return known;
        }

        return Within([.. known, .. new SwitchSearch(kernels, End).Find(known)]);
    }

    private double[] Within(List<double> times) => TimeGrid.Ascending([.. times.FindAll(t => t > 0 && t < End)]);
}

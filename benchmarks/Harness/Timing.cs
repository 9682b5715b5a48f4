using System.Diagnostics;

namespace EpiDsl.Benchmarks;

/// <summary>Times work as the least of many repeats, which is what other load on the machine disturbs least. So do the peers.</summary>
internal static class Timing
{
    private const int Rounds = 5;
    private const double SecondsPerRound = 0.1;

    /// <summary>Repeats our own work for a tenth of a second, and at least twice. It should take a microsecond or more.</summary>
    public static Measurement Least(Func<double[]> work)
    {
        var best = new Measurement(double.PositiveInfinity, []);
        long began = Stopwatch.GetTimestamp();
        for (int repeat = 0; repeat < 2 || Since(began) < SecondsPerRound; repeat++)
        {
            long start = Stopwatch.GetTimestamp();
            double[] answer = work();
            double seconds = Since(start);
            best = seconds < best.Seconds ? new(seconds, answer) : best;
        }

        return best;
    }

    /// <summary>The least processor time of a few repeats: for comparing short work with long, which is interrupted more often.</summary>
    public static Measurement LeastBusy(Func<double[]> work) => Enumerable.Range(0, 3).Select(_ =>
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        double[] answer = work();
        return new Measurement((Environment.CpuUsage.TotalTime - start).TotalSeconds, answer);
    }).MinBy(measurement => measurement.Seconds)!;

    /// <summary>Lets the contestants take turns for several rounds, and gives the best of each.</summary>
    public static Measurement[] Race(params Func<Measurement>[] contestants)
    {
        Measurement[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(contestants, contestant => contestant()))];
        return [.. contestants.Select((_, i) => rounds.Select(round => round[i]).MinBy(measurement => measurement.Seconds)!)];
    }

    /// <summary>The bytes that work allocates on this thread, once it has run before.</summary>
    public static long Allocated(Action work)
    {
        work();
        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    public static double Since(long timestamp) => (double)(Stopwatch.GetTimestamp() - timestamp) / Stopwatch.Frequency;
}

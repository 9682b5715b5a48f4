namespace EpiDsl.Benchmarks;

/// <summary>How time and memory grow with the size of a task.</summary>
internal static class Growth
{
    /// <summary>Compares some work at a number of steps with the same at ten times as many.</summary>
    public static Result InSteps(string work, int steps, Func<int, double> solve) =>
        Of($"{work}, from {steps} steps", 10, () => [solve(steps)], () => [solve(10 * steps)]);

    /// <summary>Compares the time and the bytes allocated of some work with those of a job that is so many times as large.</summary>
    public static Result Of(string work, int job, Func<double[]> small, Func<double[]> large)
    {
        Measurement[] race = Timing.Race(() => Timing.LeastBusy(small), () => Timing.LeastBusy(large));
        return Row(work, job, (race[0].Seconds, Timing.Allocated(() => small())), (race[1].Seconds, Timing.Allocated(() => large())));
    }

    public static Result Row(string work, int job, (double Seconds, double Bytes) small, (double Seconds, double Bytes) large)
    {
        (double time, double memory) = (large.Seconds / small.Seconds, large.Bytes / small.Bytes);
        return new(
            work,
            $"{Result.Time(large.Seconds)}, {Result.Memory(large.Bytes)}",
            $"the smaller job: {Result.Time(small.Seconds)}, {Result.Memory(small.Bytes)}",
            $"time × {time:F1}, memory × {memory:F1}",
            $"as the job, × {job}, within a fifth",
            Math.Max(time, memory) <= 1.2 * job);
    }
}

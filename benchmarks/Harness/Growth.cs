namespace EpiDsl.Benchmarks;

/// <summary>How time and memory grow with the size of a task.</summary>
internal static class Growth
{
    /// <summary>Compares some work at a number of steps with the same at ten times as many.</summary>
    public static Result InSteps(string work, int steps, Func<int, double> solve)
    {
        Measurement[] times = Timing.Race(() => Timing.Least(() => [solve(steps)]), () => Timing.Least(() => [solve(10 * steps)]));
        double memory = (double)Timing.Allocated(() => solve(10 * steps)) / Timing.Allocated(() => solve(steps));
        string ratio = $"{times[1].Seconds / times[0].Seconds:F1} times the time, {memory:F1} times the memory";
        return new(work, Result.Time(times[1].Seconds), $"{steps} steps: {Result.Time(times[0].Seconds)}", ratio);
    }
}

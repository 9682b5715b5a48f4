namespace EpiDsl.Solving;

/// <summary>Times from 0 to an end, both included.</summary>
internal static class TimeGrid
{
    /// <summary>The distinct times in ascending order, with any NaN first. The argument is overwritten.</summary>
    public static double[] Ascending(Span<double> times)
    {
        times.Sort();
        int count = 0;
        foreach (double t in times)
        {
            if (count == 0 || t != times[count - 1])
            {
                times[count++] = t;
            }
        }

        return times[..count].ToArray();
    }

    /// <summary>Node k of so many equal steps.</summary>
    public static double Node(double end, long steps, long k) => k == steps ? end : end * k / steps;

    public static double[] Even(double end, int steps)
    {
        double[] times = new double[end == 0 ? 1 : steps + 1];
        for (int k = 0; k < times.Length; k++)
        {
            times[k] = Node(end, steps, k);
        }

        return times;
    }

    /// <summary>At least so many steps, of 1, 2 or 5 times a power of ten; the last may be shorter.</summary>
    public static double[] Round(double end, int leastSteps)
    {
        if (end < 1e-250)
        {
            return Even(end, 1);
        }

        double longest = end / leastSteps * (1 + 1e-12), exponent = Math.Floor(Math.Log10(longest));
        double power = Math.Pow(10, Math.Abs(exponent));
        double leading = exponent < 0 ? longest * power : longest / power, multiple = leading >= 5 ? 5 : leading >= 2 ? 2 : 1;

        // Dividing by a whole power of ten gives the nearest number to each decimal: 0.3, not 3 × 0.1.
        double TimeOf(int k) => exponent < 0 ? k * multiple / power : k * multiple * power;
        return [.. Enumerable.Range(0, int.MaxValue).Select(TimeOf).TakeWhile(t => t < end * (1 - 1e-12)), end];
    }
}

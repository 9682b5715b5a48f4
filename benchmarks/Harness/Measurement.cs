namespace EpiDsl.Benchmarks;

/// <summary>How long one piece of work took, and what it came to.</summary>
internal sealed record Measurement(double Seconds, double[] Answer)
{
    /// <summary>Reads the last line that a peer printed: the seconds, then the answer.</summary>
    public static Measurement Parse(string output)
    {
        string[] words = output.TrimEnd().Split('\n')[^1].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        double[] numbers = [.. words.Select(word => double.TryParse(word, out double number) ? number : double.NaN)];
        return numbers is [>= 0, ..] ? new(numbers[0], numbers[1..]) : throw new BenchmarkException($"A peer printed no time: {output}");
    }

    /// <summary>The same, for one of so many equal parts of the work.</summary>
    public Measurement Per(double parts) => this with { Seconds = Seconds / parts };

    /// <summary>
    /// The answer's largest error: relative, or absolute where the expected value is below 1. NaN if it has another length.
    /// </summary>
    public double ErrorAgainst(IReadOnlyList<double> expected) => expected.Count != Answer.Length
        ? double.NaN
        : Answer.Zip(expected, (actual, exact) => Math.Abs(actual - exact) / Math.Max(1, Math.Abs(exact))).Aggregate(0.0, Math.Max);

    /// <exception cref="BenchmarkException">The answer is further from the expected one than the tolerance.</exception>
    public Measurement MustMatch(IReadOnlyList<double> expected, double tolerance) => ErrorAgainst(expected) <= tolerance
        ? this
        : throw new BenchmarkException(
            $"The answers differ by {ErrorAgainst(expected):G3}: "
            + $"{string.Join(' ', Answer.Take(8))} against {string.Join(' ', expected.Take(8))}.");
}

namespace EpiDsl.Tests;

/// <summary>Assertions on floating-point results. NaN is close to nothing.</summary>
internal static class Close
{
    public static void Relative(double expected, double actual, double tolerance) =>
        Absolute(expected, actual, tolerance * Math.Abs(expected));

    /// <summary>Relative, or absolute where the expected value is below 1.</summary>
    public static void Mixed(double expected, double actual, double tolerance) =>
        Absolute(expected, actual, tolerance * Math.Max(1, Math.Abs(expected)));

    public static void Mixed(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance)
    {
        Assert.Equal(expected.Count, actual.Count);
        for (int i = 0; i < expected.Count; i++)
        {
            Mixed(expected[i], actual[i], tolerance);
        }
    }

    public static void Absolute(double expected, double actual, double tolerance) =>
        Assert.True(Math.Abs(expected - actual) <= tolerance, $"Expected {expected:R} within {tolerance:G3}, but got {actual:R}.");
}

using System.Runtime.CompilerServices;

namespace EpiDsl.Ensembles;

/// <summary>Sample quantiles as R and NumPy define them by default (Hyndman and Fan's type 7).</summary>
internal static class Quantiles
{
    /// <summary>The probabilities that tables show.</summary>
    public static IReadOnlyList<double> Reported { get; } = [0.025, 0.25, 0.5, 0.75, 0.975];

    /// <summary>The normal quantile at 0.975, for 95% intervals.</summary>
    public static double Z95 => 1.959963984540054;

    /// <summary>A quantile of <paramref name="count"/> values, given the value of each rank from 0.</summary>
    public static double Of(long count, Func<long, double> ranked, double probability)
    {
        double position = (count - 1) * RequireProbability(probability);
        long below = (long)position;
        return count == 0 ? double.NaN
            : position == below ? ranked(below)
            : ranked(below) + ((position - below) * (ranked(below + 1) - ranked(below)));
    }

    public static double RequireProbability(double probability, [CallerArgumentExpression(nameof(probability))] string? name = null) =>
        probability is >= 0 and <= 1 ? probability : throw new ArgumentOutOfRangeException(name, "A probability lies between 0 and 1.");
}

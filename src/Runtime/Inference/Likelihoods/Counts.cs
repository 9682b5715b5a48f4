using MathNet.Numerics;

namespace EpiDsl.Inference;

/// <summary>The negative binomial distribution with mean μ and variance μ + μ²/k. At k = ∞ it is the Poisson.</summary>
internal static class Counts
{
    // A range of up to so many counts is summed term by term.
    private const int Narrow = 64;

    // A chance below this is lost in the difference of two distribution functions.
    private const double Resolved = 1e-250;

    public static double LogChance(double y, double μ, double k) => Saturated(y, k) - HalfDeviance(y, μ, k);

    public static double HalfDeviance(double y, double μ, double k) =>
        (y > 0 ? y * Math.Log(y / μ) : 0) - (double.IsInfinity(k) ? y - μ : (y + k) * LogRatio(y + k, μ + k, y - μ));

    /// <summary>The log-likelihood of a count at a mean equal to itself.</summary>
    public static double Saturated(double y, double k) =>
        y == 0 ? 0
        : (y * Math.Log(y)) - SpecialFunctions.GammaLn(y + 1) + (double.IsInfinity(k)
            ? -y
            : SpecialFunctions.GammaLn(y + k) - SpecialFunctions.GammaLn(k) - (y * Math.Log(y + k)) - (k * LogRatio(y + k, k, y)));

    /// <summary>The derivative of <see cref="LogChance"/> in log k (Lawless, "Negative binomial and mixed Poisson regression").</summary>
    public static double Score(double y, double μ, double k) =>
        k * (DigammaBeyondLog(y + k) - DigammaBeyondLog(k) + LogRatio(y + k, μ + k, y - μ) - ((y - μ) / (μ + k)));

    /// <summary>The logarithm of the chance of a count from low to high, and its derivative in μ.</summary>
    public static (double Log, double Slope) Between(double low, double high, double μ, double k)
    {
        double log = high - low <= Narrow ? LogSum(low, high, μ, k) : LogTails(low, high, μ, k);

        // As μ rises, chance crosses from y to y + 1 at the rate P(y)·(y + k)/(μ + k).
        double Crossing(double y) =>
            y < 0 || double.IsInfinity(y) ? 0 : Math.Exp(LogChance(y, μ, k) - log) * (double.IsInfinity(k) ? 1 : (y + k) / (μ + k));
        return (log, Crossing(low - 1) - Crossing(high));
    }

    /// <summary>The derivative of <see cref="Between"/> in log k.</summary>
    public static double ScoreBetween(double low, double high, double μ, double k)
    {
        const double Nudge = 1e-3;
        if (high - low > Narrow)
        {
            return (LogTails(low, high, μ, k * Math.Exp(Nudge)) - LogTails(low, high, μ, k * Math.Exp(-Nudge))) / (2 * Nudge);
        }

        double all = LogSum(low, high, μ, k), score = 0;
        for (double y = low; y <= high; y++)
        {
            score += Math.Exp(LogChance(y, μ, k) - all) * Score(y, μ, k);
        }

        return score;
    }

    private static double LogSum(double low, double high, double μ, double k)
    {
        double[] logs = [.. Enumerable.Range(0, (int)(high - low) + 1).Select(i => LogChance(low + i, μ, k))];
        double top = logs.Max();
        return top + Math.Log(logs.Sum(log => Math.Exp(log - top)));
    }

    /// <summary>From the tail in which the range lies. Far out in it, the counts nearest to the mean hold all the chance.</summary>
    private static double LogTails(double low, double high, double μ, double k)
    {
        double Below(double y) =>
            y <= 0 ? 0
            : double.IsInfinity(y) ? 1
            : double.IsInfinity(k) ? SpecialFunctions.GammaUpperRegularized(y, μ)
            : SpecialFunctions.BetaRegularized(k, y, k / (k + μ));
        double From(double y) =>
            double.IsInfinity(y) ? 0
            : double.IsInfinity(k) ? SpecialFunctions.GammaLowerRegularized(y, μ)
            : SpecialFunctions.BetaRegularized(y, k, μ / (k + μ));

        double chance = μ < low ? From(low) - From(high + 1) : Below(high + 1) - Below(low);
        return chance > Resolved ? Math.Log(chance) : μ < low ? LogSum(low, low + Narrow, μ, k) : LogSum(high - Narrow, high, μ, k);
    }

    /// <summary>ψ(x) − log x. For large x the two cancel, so the asymptotic series gives their difference.</summary>
    private static double DigammaBeyondLog(double x) =>
        x < 300 ? SpecialFunctions.DiGamma(x) - Math.Log(x) : (-0.5 - ((1 - (0.1 / (x * x))) / (12 * x))) / x;

    /// <summary>log(a/b), accurate where their known difference a − b is small.</summary>
    private static double LogRatio(double a, double b, double difference) =>
        Math.Abs(difference) < b / 2 ? 2 * Math.Atanh(difference / (a + b)) : Math.Log(a / b);
}

using System.Runtime.CompilerServices;
using EpiDsl.Numerics;
using MathNet.Numerics;

namespace EpiDsl.Stochastic;

/// <summary>The random numbers of one run, from the <see cref="KeyedStream"/> of its seed and its number.</summary>
internal sealed class Chance
{
    private const double LeastForRejection = 10;
    private const double Spacing = 1.0 / (1L << 52);

    private ulong key, drawn;

    public void Begin(int seed, int run) => (key, drawn) = (KeyedStream.Of(KeyedStream.Of(0, (ulong)seed), (ulong)run), 0);

    /// <summary>Strictly between 0 and 1, and fine enough to pick a transition that is one in 10¹².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => ((long)(KeyedStream.Of(key, drawn++) >> 12) + 0.5) * Spacing;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Exponential() => -Math.Log(Uniform());

    /// <summary>One of the two nearest whole numbers, so that the mean is the amount.</summary>
    public double Rounded(double amount) => Math.Floor(amount) is var whole && Uniform() < amount - whole ? whole + 1 : whole;

    /// <summary>MathNet's sampler counts in 32 bits, which a leap among 10¹² exceeds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Poisson(double mean) => mean <= 0 ? 0 : mean < LeastForRejection ? ByInversion(mean) : ByRejection(mean);

    private double ByInversion(double mean)
    {
        (double left, double mass, int count) = (Uniform(), Math.Exp(-mean), 0);
        while ((left -= mass) > 0 && mass > 0)
        {
            mass *= mean / ++count;
        }

        return count;
    }

    /// <summary>Transformed rejection with a squeeze (Hörmann 1993), whose constants these are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ByRejection(double mean)
    {
        double b = 0.931 + (2.53 * Math.Sqrt(mean)), a = -0.059 + (0.02483 * b), squeeze = 0.9277 - (3.6224 / (b - 2));
        while (true)
        {
            double u = Uniform() - 0.5, v = Uniform(), edge = 0.5 - Math.Abs(u);
            double count = Math.Floor((((2 * a / edge) + b) * u) + mean + 0.43);
            if (edge >= 0.07 && v <= squeeze)
            {
                return count;
            }

            double hat = (1.1239 + (1.1328 / (b - 3.4))) / ((a / (edge * edge)) + b);
            if (count >= 0 && Math.Log(v * hat) <= (count * Math.Log(mean)) - mean - SpecialFunctions.GammaLn(count + 1))
            {
                return count;
            }
        }
    }
}

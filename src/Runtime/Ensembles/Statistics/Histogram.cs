namespace EpiDsl.Ensembles;

/// <summary>What a <see cref="QuantileSketch"/> has counted. A key is a number's bits, arranged to sort as the number does.</summary>
/// <param name="Shift">How many last bits a key loses to become its bin.</param>
/// <param name="Least">The key of the least number.</param>
/// <param name="Greatest">The key of the greatest number.</param>
/// <param name="Bins">The occupied bins, ascending.</param>
/// <param name="Counts">How many numbers each holds.</param>
internal sealed record Histogram(int Shift, long Least, long Greatest, long[] Bins, int[] Counts)
{
    private const int FractionBits = 52;
    private const int Preamble = 3;

    /// <summary>The most by which two numbers of one bin differ, relative to the smaller.</summary>
    public double RelativeWidth => Shift == 0 ? 0 : Math.ScaleB(1, Shift - FractionBits);

    public static long KeyOf(double value) => Flip(BitConverter.DoubleToInt64Bits(value + 0.0));

    /// <summary>Reads what <see cref="Pack"/> wrote; null if it is anything else.</summary>
    public static Histogram? Unpack(ReadOnlySpan<long> packed)
    {
        if (packed is not [>= 0 and < 64 and long shift, long least, long greatest, .. var pairs] || pairs.Length % 2 != 0)
        {
            return null;
        }

        (long[] bins, int[] counts) = (new long[pairs.Length / 2], new int[pairs.Length / 2]);
        for (int i = 0; i < bins.Length; i++)
        {
            (bins[i], counts[i]) = ((i == 0 ? 0 : bins[i - 1]) + pairs[2 * i], (int)pairs[(2 * i) + 1]);
        }

        return Array.TrueForAll(counts, count => count > 0) ? new((int)shift, least, greatest, bins, counts) : null;
    }

    /// <summary>The shift and the extremes, then each bin's distance from the one before and its count: mostly small numbers.</summary>
    public long[] Pack()
    {
        long[] packed = new long[Preamble + (2 * Bins.Length)];
        (packed[0], packed[1], packed[2]) = (Shift, Least, Greatest);
        for (int i = 0; i < Bins.Length; i++)
        {
            (packed[Preamble + (2 * i)], packed[Preamble + (2 * i) + 1]) = (Bins[i] - (i == 0 ? 0 : Bins[i - 1]), Counts[i]);
        }

        return packed;
    }

    public double Quantile(double probability)
    {
        long total = Counts.Sum();
        return Quantiles.Of(total, rank => rank == 0 ? ValueOf(Least) : rank == total - 1 ? ValueOf(Greatest) : Ranked(rank), probability);
    }

    private static long Flip(long bits) => bits ^ ((bits >> 63) & long.MaxValue);

    private static double ValueOf(long key) => BitConverter.Int64BitsToDouble(Flip(key));

    /// <summary>Takes the numbers of a bin to be evenly spread over it, but those of the bin that starts at 0 to be 0.</summary>
    private double Ranked(long rank)
    {
        int i = 0;
        for (; rank >= Counts[i]; i++)
        {
            rank -= Counts[i];
        }

        double low = ValueOf(Math.Max(Bins[i] << Shift, Least)), high = ValueOf(Math.Min(((Bins[i] + 1) << Shift) - 1, Greatest));
        return low == 0 ? 0 : low + ((high - low) * (rank + 0.5) / Counts[i]);
    }
}

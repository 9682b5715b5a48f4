using System.Runtime.CompilerServices;

namespace EpiDsl.Ensembles;

/// <summary>
/// What a <see cref="QuantileSketch"/> has counted, packed as a shard holds it: the shift, the least and the greatest key, and then
/// for each occupied bin its distance from the one before and its count. A bin is a key without its last <see cref="Shift"/> bits.
/// </summary>
internal sealed class Histogram
{
    public const int Preamble = 3;

    private const int FractionBits = 52;

    // The bits of 2^-40, about 1e-12. An infection that dies out spans hundreds of powers of two below it, and would take most bins.
    private const long Tiny = (1023L - 40) << FractionBits;
    private const int Squeeze = 8;

    private readonly ReadOnlyMemory<long> packed;
    private readonly long total;

    private Histogram(ReadOnlyMemory<long> packed, long total) => (this.packed, this.total) = (packed, total);

    public int Shift => (int)packed.Span[0];

    public long Least => packed.Span[1];

    public long Greatest => packed.Span[2];

    public ReadOnlySpan<long> Pairs => packed.Span[Preamble..];

    /// <summary>The most by which two numbers of one bin differ, relative to the smaller, unless that is tiny.</summary>
    public double RelativeWidth => Shift == 0 ? 0 : Math.ScaleB(1, Shift - FractionBits);

    /// <summary>A number's bits, arranged to sort as the number does. Tiny numbers lie closer together than others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long KeyOf(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value), size = bits & long.MaxValue;
        long key = Math.Max(size >> Squeeze, size - Tiny + (Tiny >> Squeeze));
        return bits < 0 ? -key : key;
    }

    /// <summary>Null if the numbers are not a packed histogram.</summary>
    public static Histogram? From(ReadOnlyMemory<long> packed)
    {
        if (packed.Span is not [>= 0 and < 64, _, _, .. var pairs] || pairs.Length % 2 != 0)
        {
            return null;
        }

        long total = 0;
        for (int i = 1; i < pairs.Length && total >= 0; i += 2)
        {
            total = pairs[i] is > 0 and <= int.MaxValue ? total + pairs[i] : -1;
        }

        return total < 0 ? null : new(packed, total);
    }

    public double Quantile(double probability) =>
        Quantiles.Of(total, rank => ValueOf(rank == 0 ? Least : rank == total - 1 ? Greatest : Ranked(rank)), probability);

    private static double ValueOf(long key)
    {
        long size = Math.Abs(key), bits = size < Tiny >> Squeeze ? size << Squeeze : size + Tiny - (Tiny >> Squeeze);
        return Math.CopySign(BitConverter.Int64BitsToDouble(bits), key);
    }

    /// <summary>Takes the keys of a bin to be evenly spread over it, but those of the bin that starts at 0 to be 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Ranked(long rank)
    {
        ReadOnlySpan<long> pairs = Pairs;
        (int i, long bin) = (0, pairs[0]);
        for (; rank >= pairs[i + 1]; i += 2)
        {
            (rank, bin) = (rank - pairs[i + 1], bin + pairs[i + 2]);
        }

        long low = Math.Max(bin << Shift, Least), high = Math.Min(((bin + 1) << Shift) - 1, Greatest);
        return low == 0 ? 0 : low + (long)((high - low) * (rank + 0.5) / pairs[i + 1]);
    }
}

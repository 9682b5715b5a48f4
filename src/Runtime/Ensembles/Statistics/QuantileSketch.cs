using System.Runtime.CompilerServices;

namespace EpiDsl.Ensembles;

/// <summary>
/// Counts numbers in bins of equal relative width: the narrowest for which at most <see cref="MostBins"/> are occupied (after
/// UDDSketch, Epicoco et al. 2020). A bin is a number without its last bits, so bins nest, and the result depends on the numbers
/// alone, not on their order or on how they were split and merged.
/// </summary>
internal sealed class QuantileSketch
{
    public const int MostBins = 2048;

    private long[] bins = new long[4];
    private int[] counts = new int[4];
    private int occupied;
    private int shift;
    private long least = long.MaxValue;
    private long greatest = long.MinValue;

    /// <summary>Counts all but NaN, which stands for a member that failed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> values)
    {
        (long low, long high) = (least, greatest);
        foreach (double value in values)
        {
            if (double.IsNaN(value))
            {
                continue;
            }

            long key = Histogram.KeyOf(value);
            (low, high) = (Math.Min(low, key), Math.Max(high, key));
            long bin = key >> shift;
            int slot = (int)bin & (bins.Length - 1);
            if (bins[slot] == bin && counts[slot] != 0)
            {
                counts[slot]++;
            }
            else
            {
                Add(bin, 1);
            }
        }

        (least, greatest) = (low, high);
    }

    public void Add(Histogram other)
    {
        (least, greatest) = (Math.Min(least, other.Least), Math.Max(greatest, other.Greatest));
        if (other.Shift > shift)
        {
            Rebuild(other.Shift, bins.Length);
        }

        for (int i = 0; i < other.Bins.Length; i++)
        {
            Add(other.Bins[i] >> (shift - other.Shift), other.Counts[i]);
        }
    }

    public Histogram ToHistogram()
    {
        (long[] sortedBins, int[] sortedCounts) = (new long[occupied], new int[occupied]);
        for (int slot = 0, next = 0; slot < bins.Length; slot++)
        {
            if (counts[slot] != 0)
            {
                (sortedBins[next], sortedCounts[next++]) = (bins[slot], counts[slot]);
            }
        }

        Array.Sort(sortedBins, sortedCounts);
        return new(shift, least, greatest, sortedBins, sortedCounts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(long bin, int count)
    {
        Place(bin, count);
        while (occupied > MostBins)
        {
            // Bins finer than 2^-12 are hardly worth a pass each.
            Rebuild(shift + (shift < 40 ? 8 : 1), bins.Length);
        }

        if (2 * occupied > bins.Length)
        {
            Rebuild(shift, Math.Min(4 * bins.Length, 2 * MostBins));
        }
    }

    /// <summary>Neighbouring bins take neighbouring slots, which suits the cache; a collision jumps far, out of their run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(long bin, int count)
    {
        int mask = bins.Length - 1, slot = (int)bin & mask;
        while (counts[slot] != 0 && bins[slot] != bin)
        {
            slot = (slot + ((int)(((ulong)bin * 0x9E3779B97F4A7C15) >> 40) | 1)) & mask;
        }

        occupied += counts[slot] == 0 ? 1 : 0;
        bins[slot] = bin;
        counts[slot] += count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Rebuild(int newShift, int capacity)
    {
        Span<long> oldBins = stackalloc long[bins.Length];
        Span<int> oldCounts = stackalloc int[bins.Length];
        bins.CopyTo(oldBins);
        counts.CopyTo(oldCounts);
        Array.Resize(ref bins, capacity);
        Array.Resize(ref counts, capacity);
        Array.Clear(counts);
        occupied = 0;
        for (int slot = 0; slot < oldBins.Length; slot++)
        {
            if (oldCounts[slot] != 0)
            {
                Place(oldBins[slot] >> (newShift - shift), oldCounts[slot]);
            }
        }

        shift = newShift;
    }
}

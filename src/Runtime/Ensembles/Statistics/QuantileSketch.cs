using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EpiDsl.Ensembles;

/// <summary>
/// Counts numbers in bins of equal relative width: the narrowest for which at most <see cref="MostBins"/> are occupied (after
/// UDDSketch, Epicoco et al. 2020). A bin is a number without its last bits, so bins nest, and the result depends on the numbers
/// alone, not on their order or on how they were split and merged.
/// </summary>
internal sealed class QuantileSketch
{
    public const int MostBins = 2048;

    private Slot[] slots = new Slot[4];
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

            long key = Histogram.KeyOf(value), bin = key >> shift;
            (low, high) = (Math.Min(low, key), Math.Max(high, key));
            ref Slot slot = ref slots[(int)bin & (slots.Length - 1)];
            if (slot.Bin == bin && slot.Count != 0)
            {
                slot.Count++;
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
            Rebuild(other.Shift, slots.Length);
        }

        ReadOnlySpan<long> pairs = other.Pairs;
        long bin = 0;
        for (int i = 0, from = other.Shift; i < pairs.Length; i += 2)
        {
            Add((bin += pairs[i]) >> (shift - from), (int)pairs[i + 1]);
        }
    }

    /// <summary>The counts, as <see cref="Histogram.From"/> reads them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long[] Pack()
    {
        Span<long> bins = stackalloc long[occupied];
        int next = 0;
        foreach (Slot slot in slots)
        {
            if (slot.Count != 0)
            {
                bins[next++] = slot.Bin;
            }
        }

        bins.Sort();
        long[] packed = new long[Histogram.Preamble + (2 * occupied)];
        (packed[0], packed[1], packed[2]) = (shift, least, greatest);
        for (int i = 0, at = Histogram.Preamble; i < bins.Length; i++, at += 2)
        {
            (packed[at], packed[at + 1]) = (bins[i] - (i == 0 ? 0 : bins[i - 1]), Find(bins[i]).Count);
        }

        return packed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(long bin, int count)
    {
        Place(bin, count);
        while (occupied > MostBins)
        {
            // Bins finer than 2^-12 are hardly worth a pass each.
            Rebuild(shift < 32 ? 32 : Math.Max(40, shift + 1), slots.Length);
        }

        if (2 * occupied > slots.Length)
        {
            Rebuild(shift, Math.Min(4 * slots.Length, 2 * MostBins));
        }
    }

    /// <summary>Neighbouring bins take neighbouring slots, which suits the cache; a collision jumps far, out of their run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Slot Find(long bin)
    {
        int mask = slots.Length - 1, at = (int)bin & mask;
        while (slots[at].Count != 0 && slots[at].Bin != bin)
        {
            at = (at + ((int)(((ulong)bin * 0x9E3779B97F4A7C15) >> 40) | 1)) & mask;
        }

        return ref slots[at];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(long bin, int count)
    {
        ref Slot slot = ref Find(bin);
        occupied += slot.Count == 0 ? 1 : 0;
        slot.Bin = bin;
        slot.Count += count;
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Rebuild(int newShift, int capacity)
    {
        Span<Slot> old = stackalloc Slot[slots.Length];
        slots.CopyTo(old);
        Array.Resize(ref slots, capacity);
        Array.Clear(slots);
        occupied = 0;
        foreach (Slot slot in old)
        {
            if (slot.Count != 0)
            {
                Place(slot.Bin >> (newShift - shift), slot.Count);
            }
        }

        shift = newShift;
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private struct Slot
    {
        public long Bin;
        public int Count;
    }
}

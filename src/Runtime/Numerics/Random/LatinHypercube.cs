using System.Numerics;

namespace EpiDsl.Numerics;

/// <summary>A Latin hypercube whose permutations are computed, not stored.</summary>
internal static class LatinHypercube
{
    /// <summary>The coordinate of one row in the column that has this key.</summary>
    public static double At(ulong key, int row, int rows)
    {
        double within = KeyedStream.Fraction((uint)KeyedStream.Of(~key, (ulong)row));
        return Math.Min((Permute(key, (uint)row, (uint)rows) + within) / rows, Math.BitDecrement(1.0));
    }

    /// <summary>A Feistel network on the next power of two, repeated until it lands inside (Black and Rogaway 2002).</summary>
    private static uint Permute(ulong key, uint index, uint count)
    {
        int bits = Math.Max(8, BitOperations.Log2(count - 1) + 1), lowBits = bits / 2;
        uint lowMask = (1u << lowBits) - 1, highMask = (1u << (bits - lowBits)) - 1;
        uint low = index & lowMask, high = index >> lowBits;
        do
        {
            for (ulong round = 0; round < 4; round += 2)
            {
                high ^= (uint)KeyedStream.Of(key, (round << 32) | low) & highMask;
                low ^= (uint)KeyedStream.Of(key, ((round + 1) << 32) | high) & lowMask;
            }

            index = (high << lowBits) | low;
        }
        while (index >= count);
        return index;
    }
}

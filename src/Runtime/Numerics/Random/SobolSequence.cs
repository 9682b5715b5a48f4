using System.Buffers.Binary;
using System.Numerics;

namespace EpiDsl.Numerics;

/// <summary>Sobol's sequence, with hashed Owen scrambling and padding (Burley 2020, "Practical hash-based Owen scrambling").</summary>
internal static class SobolSequence
{
    // Each row is a primitive polynomial and its first direction numbers, from Joe and Kuo (2008), new-joe-kuo-6.21201.
    private static readonly uint[][] Seeds =
    [
        [3, 1], [7, 1, 3], [11, 1, 3, 1], [13, 1, 1, 1], [19, 1, 1, 3, 3], [25, 1, 3, 5, 13], [37, 1, 1, 5, 5, 17], [41, 1, 1, 5, 5, 5],
        [47, 1, 1, 7, 11, 19], [55, 1, 1, 5, 1, 1], [59, 1, 1, 1, 3, 11], [61, 1, 3, 5, 5, 31], [67, 1, 3, 3, 9, 7, 49],
        [91, 1, 1, 1, 15, 21, 21], [97, 1, 3, 1, 13, 27, 49], [103, 1, 1, 1, 15, 7, 5], [109, 1, 3, 1, 15, 13, 25],
        [115, 1, 1, 5, 5, 19, 61], [131, 1, 3, 7, 11, 23, 15, 103], [137, 1, 3, 7, 13, 13, 15, 69], [143, 1, 1, 3, 13, 7, 35, 63],
        [145, 1, 3, 5, 9, 1, 25, 53], [157, 1, 3, 1, 13, 9, 35, 107], [167, 1, 3, 1, 5, 27, 61, 31], [171, 1, 1, 5, 11, 19, 41, 61],
        [185, 1, 3, 5, 3, 3, 13, 69], [191, 1, 1, 7, 13, 1, 19, 1], [193, 1, 3, 7, 5, 13, 19, 59], [203, 1, 1, 3, 9, 25, 29, 41],
        [211, 1, 3, 5, 13, 23, 1, 55], [213, 1, 3, 7, 3, 13, 59, 17], [229, 1, 3, 1, 3, 5, 53, 69], [239, 1, 1, 5, 5, 23, 33, 13],
        [241, 1, 1, 7, 7, 1, 61, 123], [247, 1, 1, 7, 9, 13, 61, 49], [253, 1, 3, 3, 5, 3, 55, 33], [285, 1, 3, 1, 15, 31, 13, 49, 245],
        [299, 1, 3, 5, 15, 31, 59, 63, 97], [301, 1, 3, 1, 11, 11, 11, 77, 249], [333, 1, 3, 1, 11, 27, 43, 71, 9],
        [351, 1, 1, 7, 15, 21, 11, 81, 45], [355, 1, 3, 7, 3, 25, 31, 65, 79], [357, 1, 3, 1, 1, 19, 11, 3, 205],
        [361, 1, 1, 5, 9, 19, 21, 29, 157], [369, 1, 3, 7, 11, 1, 33, 89, 185], [391, 1, 3, 3, 3, 15, 9, 79, 71],
        [397, 1, 3, 7, 11, 15, 39, 119, 27],
    ];

    private static readonly uint[][] Directions = [[.. Enumerable.Range(0, 32).Select(bit => 1u << (31 - bit))], .. Seeds.Select(Extend)];

    /// <summary>One coordinate of a point. Columns past the table reuse it, with the rows in another order.</summary>
    public static double At(ulong seed, int row, int column)
    {
        (int pass, int dimension) = Math.DivRem(column, Directions.Length);
        uint index = pass == 0 ? (uint)row : Scramble((uint)row, KeyedStream.Of(~seed, (ulong)pass));
        uint[] directions = Directions[dimension];
        uint point = 0;
        for (; index != 0; index &= index - 1)
        {
            point ^= directions[BitOperations.TrailingZeroCount(index)];
        }

        return KeyedStream.Fraction(Scramble(point, KeyedStream.Of(seed, (ulong)column)));
    }

    private static uint[] Extend(uint[] seed)
    {
        (uint polynomial, int degree) = (seed[0], seed.Length - 1);
        uint[] v = new uint[32];
        for (int i = 0; i < v.Length; i++)
        {
            v[i] = i < degree ? seed[i + 1] << (31 - i) : v[i - degree] >> degree;
            for (int k = 1; i >= degree && k <= degree; k++)
            {
                v[i] ^= ((polynomial >> (degree - k)) & 1) * v[i - k];
            }
        }

        return v;
    }

    /// <summary>Flips each bit by a hash of those above it. Sums and products carry upwards, hence the reversals.</summary>
    private static uint Scramble(uint value, ulong key)
    {
        uint x = Reverse(value);
        x ^= x * 0x3D20ADEA;
        x += (uint)key;
        x *= (uint)(key >> 32) | 1;
        x ^= x * 0x05526C56;
        x ^= x * 0x53A22864;
        return Reverse(x);
    }

    private static uint Reverse(uint x)
    {
        x = ((x & 0x55555555) << 1) | ((x >> 1) & 0x55555555);
        x = ((x & 0x33333333) << 2) | ((x >> 2) & 0x33333333);
        return BinaryPrimitives.ReverseEndianness(((x & 0x0F0F0F0F) << 4) | ((x >> 4) & 0x0F0F0F0F));
    }
}

namespace EpiDsl.Ensembles;

/// <summary>Random bits as a function of a key and a counter, so that any member can be drawn without those before it.</summary>
internal static class KeyedHash
{
    /// <summary>SplitMix64 (Steele, Lea and Flood 2014): the counter-th output of the stream that the key seeds.</summary>
    public static ulong Of(ulong key, ulong counter)
    {
        ulong z = key + ((counter + 1) * 0x9E3779B97F4A7C15);
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    public static ulong Of(string text) => text.Aggregate(0UL, (hash, c) => Of(hash, c));

    /// <summary>A number strictly between 0 and 1, since a normal distribution has no quantile at either.</summary>
    public static double Fraction(uint bits) => (bits + 0.5) / 4294967296.0;
}

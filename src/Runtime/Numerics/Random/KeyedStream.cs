namespace EpiDsl.Numerics;

/// <summary>
/// Random numbers as a function of a key and a counter: the same on every machine, and any one can be had without those before it.
/// An instance counts from 0.
/// </summary>
internal sealed class KeyedStream(int seed)
{
    private readonly ulong key = Of(0, (ulong)seed);
    private ulong drawn;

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

    /// <summary>The key of another stream.</summary>
    public ulong NextKey() => Of(key, drawn++);

    /// <summary>Evenly between two numbers.</summary>
    public double Next(double from = 0, double to = 1) => from + ((to - from) * Fraction((uint)NextKey()));
}

using EpiDsl.Numerics;

namespace EpiDsl.CompilerServices;

/// <summary>The vector of a model that is too large for registers.</summary>
internal readonly struct ArrayVector(double[] values) : IVector<ArrayVector, double>
{
    public double[] Values { get; } = values;

    public static ArrayVector Create(int length) => new(new double[length]);

    public static void Load(ref ArrayVector vector, ReadOnlySpan<double> source) => source[..vector.Values.Length].CopyTo(vector.Values);

    public static void Store(in ArrayVector vector, Span<double> target) => vector.Values.CopyTo(target);

    public static void AddScaled(ref ArrayVector result, in ArrayVector a, double scale, in ArrayVector b) =>
        Vectors.AddScaled(result.Values, a.Values, scale, b.Values);
}

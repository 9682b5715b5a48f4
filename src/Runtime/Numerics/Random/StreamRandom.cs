namespace EpiDsl.Numerics;

/// <summary>A <see cref="KeyedStream"/> in the form that MathNet's samplers take. They draw nothing but fractions.</summary>
internal sealed class StreamRandom(KeyedStream stream) : Random(0)
{
    public override double NextDouble() => stream.Next();

    protected override double Sample() => stream.Next();
}

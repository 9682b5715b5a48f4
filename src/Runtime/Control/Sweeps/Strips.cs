using System.Buffers;
using System.Runtime.CompilerServices;

namespace EpiDsl.Control.Sweeps;

/// <summary>Borrowed vectors of one length, not cleared. Memory that was used lately is in the cache, and a new array is not.</summary>
internal readonly struct Strips(int count, int length) : IDisposable
{
    private readonly double[] array = ArrayPool<double>.Shared.Rent(count * length);

    public Span<double> this[int strip]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => array.AsSpan(strip * length, length);
    }

    public Strips Cleared()
    {
        array.AsSpan(0, count * length).Clear();
        return this;
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(array);
}

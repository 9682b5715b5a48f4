using System.Runtime.CompilerServices;

namespace EpiDsl.Simd;

/// <summary>Vectors that each lie within one cache line. In an ordinary array they straddle two, which makes every access slow.</summary>
internal readonly unsafe struct VectorArray<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly byte[] pinned;
    private readonly T* first;

    public VectorArray(int length)
    {
        pinned = GC.AllocateArray<byte>((length * sizeof(T)) + CacheLine, pinned: true);
        first = (T*)(((nint)Unsafe.AsPointer(ref pinned[0]) + CacheLine - 1) & -CacheLine);
        Length = length;
    }

    public int Length { get; }

    public Span<T> Span => new(first, Length);

    public ref T this[int index] => ref Span[index];
}

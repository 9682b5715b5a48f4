using System.Buffers;
using System.ComponentModel;

namespace EpiDsl.CompilerServices;

/// <summary>Borrowed working memory, not cleared, so that kernels hold no state and allocate nothing.</summary>
/// <param name="length">How many numbers it holds.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct Scratch(int length) : IDisposable
{
    private readonly double[] array = ArrayPool<double>.Shared.Rent(length);

    /// <summary>The memory.</summary>
    public Span<double> Span => array.AsSpan(0, length);

    /// <summary>Gives the memory back.</summary>
    public void Dispose() => ArrayPool<double>.Shared.Return(array);
}

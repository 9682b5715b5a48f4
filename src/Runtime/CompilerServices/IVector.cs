using System.ComponentModel;

namespace EpiDsl.CompilerServices;

/// <summary>
/// A state or a set of controls in a hot loop. A small model's is a struct of named fields, which the JIT keeps in registers
/// provided that every use is inlined; a large model's wraps an array. So copy with <see cref="AddScaled"/> or
/// <see cref="Load"/>, never by assignment.
/// </summary>
/// <typeparam name="TSelf">The implementing type.</typeparam>
/// <typeparam name="TNumber"><see cref="double"/>, or a hardware vector of them with one ensemble member a lane.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IVector<TSelf, TNumber>
    where TSelf : struct, IVector<TSelf, TNumber>
{
    /// <summary>Makes a vector of zeros. This may allocate, so it belongs outside loops.</summary>
    static abstract TSelf Create(int length);

    /// <summary>Reads the vector from the start of a span.</summary>
    static abstract void Load(ref TSelf vector, ReadOnlySpan<TNumber> source);

    /// <summary>Writes the vector to the start of a span.</summary>
    static abstract void Store(in TSelf vector, Span<TNumber> target);

    /// <summary>result = a + scale·b. The result may be <paramref name="a"/> or <paramref name="b"/>.</summary>
    static abstract void AddScaled(ref TSelf result, in TSelf a, TNumber scale, in TSelf b);
}

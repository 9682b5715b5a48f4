using System.ComponentModel;

namespace EpiDsl.CompilerServices;

/// <summary>A generated type that shows a vector under the modeller's names.</summary>
/// <typeparam name="TSelf">The implementing type.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IView<out TSelf>
    where TSelf : IView<TSelf>
{
    /// <summary>Wraps a vector, without copying it.</summary>
    static abstract TSelf From(ReadOnlyMemory<double> values);
}

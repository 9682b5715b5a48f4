using System.Collections;

namespace EpiDsl;

/// <summary>The numbers of a stratified name, one a group. Enumerates in row-major order.</summary>
public readonly struct GroupValues : IEnumerable<double>
{
    private readonly Quantity quantity;
    private readonly ReadOnlyMemory<double> values;

    internal GroupValues(Quantity quantity, ReadOnlyMemory<double> vector) =>
        (this.quantity, values) = (quantity, vector.Slice(quantity.Offset, quantity.Count));

    /// <summary>The sum over all groups.</summary>
    public double Total => this.Sum();

    /// <summary>One group, by its position along each dimension.</summary>
    public double this[params ReadOnlySpan<int> positions] => values.Span[quantity.ElementAt(positions)];

    /// <summary>One group, by its label along each dimension.</summary>
    public double this[params ReadOnlySpan<string> labels] => values.Span[quantity.ElementAt(labels)];

    /// <inheritdoc/>
    public IEnumerator<double> GetEnumerator() => System.Runtime.InteropServices.MemoryMarshal.ToEnumerable(values).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

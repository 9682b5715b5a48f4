using System.Collections;
using EpiDsl.Common;

namespace EpiDsl;

/// <summary>Says which declaration stands where in a vector, such as the state.</summary>
public sealed class Layout : IReadOnlyList<Quantity>
{
    private readonly Quantity[] quantities;
    private readonly int[] offsets;

    internal Layout(IEnumerable<Quantity> quantities)
    {
        this.quantities = [.. quantities];
        offsets = [.. this.quantities.Select(quantity => quantity.Offset)];
        Size = this.quantities.Sum(quantity => quantity.Count);
    }

    /// <summary>The number of declarations.</summary>
    public int Count => quantities.Length;

    /// <summary>The length of the vector: every group of every declaration.</summary>
    public int Size { get; }

    /// <summary>The name of each number of the vector, in order.</summary>
    public IEnumerable<string> Names => Enumerable.Range(0, Size).Select(NameAt);

    /// <summary>The declarations, in the order of the source.</summary>
    public Quantity this[int index] => quantities[index];

    /// <summary>The name of the number at a position of the vector, such as <c>S[child]</c>.</summary>
    public string NameAt(int position)
    {
        Quantity quantity = QuantityAt(position);
        return quantity.ElementName(position - quantity.Offset);
    }

    /// <summary>
    /// The positions that a name covers: every group for <c>S</c>, and one for <c>S[child]</c>. Null if the name is not here.
    /// </summary>
    /// <exception cref="ModelException">The name is here, but the group is not.</exception>
    public (int Offset, int Count)? Find(string name)
    {
        name = name.Trim();
        if (Named(name) is { } whole)
        {
            return (whole.Offset, whole.Count);
        }

        int bracket = name.LastIndexOf('[');
        if (bracket < 0 || !name.EndsWith(']') || Named(name[..bracket].TrimEnd()) is not { } quantity)
        {
            return null;
        }

        return (quantity.Offset + quantity.ElementAt(name[(bracket + 1)..^1].Split(',', StringSplitOptions.TrimEntries)), 1);
    }

    /// <inheritdoc/>
    public IEnumerator<Quantity> GetEnumerator() => quantities.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The error for a name that none of the layouts holds. <paramref name="expected"/> reads "parameter or control".</summary>
    internal static ModelException Unknown(string name, string expected, params Layout[] layouts) => new(
        $"The model has no {expected} '{name}'."
        + Spelling.Suggest(name.Split('[')[0], layouts.SelectMany(layout => layout).Select(quantity => quantity.Name)));

    internal Quantity QuantityAt(int position)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)position, (uint)Size, nameof(position));
        int found = Array.BinarySearch(offsets, position);
        return quantities[found >= 0 ? found : ~found - 1];
    }

    private Quantity? Named(string name) => Array.Find(quantities, quantity => quantity.Name == name);
}

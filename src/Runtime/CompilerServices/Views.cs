using System.ComponentModel;

namespace EpiDsl.CompilerServices;

/// <summary>The parts of generated views that are the same for every model.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Views
{
    private const int MostShown = 24;

    /// <summary>The groups of one stratified name within a vector.</summary>
    public static GroupValues Groups(Quantity quantity, ReadOnlyMemory<double> vector) => new(quantity, vector);

    /// <summary>Such as "S = 990, I = 10".</summary>
    public static string Describe(Layout layout, ReadOnlyMemory<double> vector) =>
        string.Join(", ", Enumerable.Range(0, Math.Min(vector.Length, MostShown))
            .Select(i => Invariant($"{layout.NameAt(i)} = {vector.Span[i]:G7}")))
        + (vector.Length > MostShown ? ", ..." : "");
}

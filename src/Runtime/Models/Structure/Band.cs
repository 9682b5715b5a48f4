using EpiDsl.CompilerServices;

namespace EpiDsl;

/// <summary>An order of a system's components in which most of its Jacobian lies near the diagonal.</summary>
/// <param name="Order">The components, in that order.</param>
/// <param name="Reach">How far the band reaches to either side of the diagonal.</param>
/// <param name="IsExact">Whether the Jacobian has no entry outside it.</param>
internal sealed record Band(int[] Order, int Reach, bool IsExact)
{
    /// <summary>A wider band costs more than it saves.</summary>
    public const int WidestReach = 40;

    /// <summary>From the sparsity that the generator found; null if no band holds much of it.</summary>
    public static Band? Of(Layout compartments, IReadOnlyDictionary<int, Element[]> pattern)
    {
        // By how far through its compartment each number stands, which also brings S[age] next to V[age, dose].
        double[] shares = [.. compartments.SelectMany(c => Enumerable.Range(0, c.Count).Select(i => (double)i / c.Count))];
        int[] order = [.. Enumerable.Range(0, shares.Length).OrderBy(i => shares[i])], places =
            [.. order.Index().OrderBy(p => p.Item).Select(p => p.Index)];
        int[] reaches = [.. pattern.SelectMany(row => row.Value.Select(read => Farthest(compartments[row.Key], read)))];
        int reach = reaches.Where(each => each <= WidestReach).Append(1).Max();
        if (pattern.Count == compartments.Count && reaches.All(each => each <= reach))
        {
            return new(order, reach, IsExact: true);
        }

        // Where all groups mix, neighbours usually mix most: the band holds two groups less one.
        int? groups = compartments.Where(c => c.Count > 1).Min(c => (int?)c.Count);
        return groups is int count ? new(order, Math.Max(reach, (2 * compartments.Sum(c => c.Count / count)) - 1), IsExact: false) : null;

        int Farthest(Quantity row, Element read) => Enumerable.Range(0, row.Count).Max(element =>
            read.StatesAt(compartments, row.GroupsOf(element)) is var (first, last) && places[row.Offset + element] is var own
                ? Math.Max(Math.Abs(places[first] - own), Math.Abs(places[last] - own))
                : 0);
    }

    /// <summary>The band with more components after these, whose own rows are empty or repeat the same pattern.</summary>
    public Band Followed(IEnumerable<int> by) => this with { Order = [.. Order, .. by] };
}

using EpiDsl.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Control;

/// <summary>Lays out the nodes of a control's mesh, and divides its intervals.</summary>
internal static class Mesh
{
    private const int MostParts = 6;

    /// <summary>The start, each break and the end. An event at a fixed end stands before a last interval of no length.</summary>
    public static Node[] Anchors(Kernels kernels, double end, bool isEndFree = false)
    {
        var timeline = new Timeline(kernels, end);
        double[] breaks = isEndFree || timeline.EventAt(end) is null ? timeline.Breaks : [.. timeline.Breaks, end];
        return
        [
            new(0, NodeRole.Boundary, timeline.EventAt(0)),
            .. Array.ConvertAll(breaks, t => new Node(t, NodeRole.Break, timeline.EventAt(t))),
            new(end, NodeRole.Boundary),
        ];
    }

    /// <summary>Divides each interval evenly into as few as are no longer than the whole over <paramref name="steps"/>.</summary>
    public static Node[] Even(Node[] anchors, int steps)
    {
        int[] parts = new int[anchors.Length - 1];
        for (int k = 0; k < parts.Length; k++)
        {
            parts[k] = (int)Math.Ceiling(((anchors[k + 1].Time - anchors[k].Time) / anchors[^1].Time * steps) - 1e-9);
        }

        return Divide(anchors, parts);
    }

    /// <summary>Divides each interval into its number of equal parts, but none that is nearly as short as rounding allows.</summary>
    public static Node[] Divide(Node[] nodes, ReadOnlySpan<int> parts)
    {
        List<Node> divided = new(2 * nodes.Length) { nodes[0] };
        for (int k = 0; k < parts.Length; k++)
        {
            double start = nodes[k].Time, length = nodes[k + 1].Time - start;
            for (int part = 1; part < parts[k] && length > 1e-11 * nodes[^1].Time; part++)
            {
                divided.Add(new(start + (length * part / parts[k])));
            }

            divided.Add(nodes[k + 1]);
        }

        return [.. divided];
    }

    /// <summary>Interval k becomes the intervals 2k and 2k + 1, unless it is a last one of no length.</summary>
    public static Node[] Halved(Node[] nodes)
    {
        var halved = new Node[(2 * nodes.Length) - (nodes[^1].Time > nodes[^2].Time ? 1 : 2)];
        for (int i = 0; i < halved.Length - 1; i++)
        {
            halved[i] = i % 2 == 0 ? nodes[i / 2] : new((nodes[i / 2].Time + nodes[(i / 2) + 1].Time) / 2);
        }

        halved[^1] = nodes[^1];
        return halved;
    }

    /// <summary>Keeps only the nodes with a role, with about <c>parts[k]</c> intervals in place of the k-th.</summary>
    public static Node[] Redistributed(Node[] nodes, ReadOnlySpan<double> parts)
    {
        List<Node> divided = new(2 * nodes.Length) { nodes[0] };
        double total = 0;
        for (int from = 0, to = 1; to < nodes.Length; to++)
        {
            total += parts[to - 1];
            if (nodes[to].Role != NodeRole.None)
            {
                int count = nodes[to].Time > nodes[from].Time ? (int)Math.Ceiling(total * (1 - 1e-12)) : 1;
                double passed = 0;
                for (int i = 1, k = from; i < count; i++)
                {
                    for (; passed + parts[k] < i * total / count; k++)
                    {
                        passed += parts[k];
                    }

                    divided.Add(new(double.Lerp(nodes[k].Time, nodes[k + 1].Time, ((i * total / count) - passed) / parts[k])));
                }

                divided.Add(nodes[to]);
                (from, total) = (to, 0);
            }
        }

        return [.. divided];
    }

    /// <summary>Asks for the parts that bring one interval's error down by a factor, where it falls as a power of their number.</summary>
    public static void Ask(ref int parts, double factor, double order) =>
        parts = factor > 1 ? Math.Max(parts, (int)Math.Min(Math.Ceiling(1.1 * Math.Pow(factor, 1 / order)), MostParts)) : parts;

    /// <summary>Asks for the fewest parts in all that bring the sum of the errors well within what is allowed, if it is not yet.</summary>
    public static void AskForSum(Span<int> parts, double[] errors, double allowed, double order)
    {
        double[] ideal = errors.Sum() > allowed ? Equidistributed(errors, 0.5 * allowed, order) : [];
        for (int k = 0; k < ideal.Length; k++)
        {
            parts[k] = Math.Max(parts[k], (int)Math.Min(Math.Ceiling(ideal[k] - 0.1), MostParts));
        }
    }

    /// <summary>
    /// The parts of each interval that leave a total error. One in p parts has 1/p^order of its error, and the parts are fewest when
    /// all new intervals have equal shares.
    /// </summary>
    public static double[] Equidistributed(double[] errors, double total, double order)
    {
        double[] parts = Array.ConvertAll(errors, error => Math.Pow(error, 1 / (order + 1)));
        Numerics.Vectors.AddScaled(parts, parts, Math.Pow(parts.Sum() / total, 1 / order) - 1, parts);
        return parts;
    }
}

using EpiDsl.Integration;

namespace EpiDsl.Control.Direct;

/// <summary>Lays out the nodes of a mesh, and divides its intervals.</summary>
internal static class Meshes
{
    private const int FirstSteps = 32;
    private const int MostParts = 6;

    /// <summary>Even steps between the breaks of the model and the edges of the pieces.</summary>
    public static Node[] First(Formulation formulation, double end)
    {
        ControlProblem problem = formulation.Problem;
        var timeline = new Timeline(formulation.Kernels, end);
        Node At(double t, NodeRole role) => new(t, role, timeline.PulsesAt(t) is { IsEmpty: false } due ? due.ToArray() : null);
        List<Node> anchors = [At(0, NodeRole.Boundary), .. timeline.Breaks.Select(t => At(t, NodeRole.Break)), new(end, NodeRole.Boundary)];
        foreach (double edge in problem.PieceEdges ?? [])
        {
            double t = end == problem.End ? edge : edge * end / problem.End;
            int next = anchors.FindIndex(node => node.Time > t - (1e-12 * end));
            if (anchors[next].Time > t + (1e-12 * end))
            {
                anchors.Insert(next, new(t));
            }

            anchors[next] = anchors[next] with { Role = anchors[next].Role | NodeRole.PieceEdge };
        }

        double step = end / (problem.Steps ?? FirstSteps);
        Node[] nodes = Divide(
            [.. anchors], [.. anchors.Skip(1).Select((node, a) => (int)Math.Ceiling(((node.Time - anchors[a].Time) / step) - 1e-9))]);
        return formulation.FreeEnd || timeline.PulsesAt(end).IsEmpty ? nodes : [.. nodes[..^1], At(end, NodeRole.Break), nodes[^1]];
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
                divided.Add(new(start + (length * part / parts[k])) { Pins = nodes[k].Pins });
            }

            divided.Add(nodes[k + 1]);
        }

        return [.. divided];
    }

    /// <summary>Asks for the parts that bring one interval's error down by a factor, where it falls as a power of their number.</summary>
    public static void Ask(ref int parts, double factor, double order) =>
        parts = factor > 1 ? Math.Max(parts, (int)Math.Min(Math.Ceiling(1.1 * Math.Pow(factor, 1 / order)), MostParts)) : parts;

    /// <summary>Asks for the fewest parts in all that bring the sum of the errors well within what is allowed, if it is not yet.</summary>
    public static void AskForSum(Span<int> parts, double[] errors, double allowed, double order)
    {
        if (!(errors.Sum() > allowed))
        {
            return;
        }

        double[] roots = Array.ConvertAll(errors, error => Math.Pow(error, 1 / (order + 1)));
        double scale = Math.Pow(roots.Sum() / (0.5 * allowed), 1 / order);
        for (int k = 0; k < parts.Length; k++)
        {
            parts[k] = Math.Max(parts[k], (int)Math.Min(Math.Ceiling((scale * roots[k]) - 0.1), MostParts));
        }
    }
}

using EpiDsl.CompilerServices;
using EpiDsl.Integration;

namespace EpiDsl.Control.Sweeps;

/// <summary>A node of a mesh. Each pulse is a step of no width, so that every node has one state and one costate.</summary>
/// <param name="Time">Its time.</param>
/// <param name="IsBreak">Whether the model may jump here, so that every finer mesh keeps it.</param>
/// <param name="Pulse">The pulse that the step before it stands for, or −1.</param>
internal readonly record struct MeshNode(double Time, bool IsBreak = false, int Pulse = -1);

/// <summary>Builds and searches meshes.</summary>
internal static class Meshes
{
    /// <summary>The start, each break and pulse of a model, and the end.</summary>
    public static MeshNode[] Breaks(Kernels kernels, double end)
    {
        var timeline = new Timeline(kernels, end);
        List<MeshNode> nodes = [];
        foreach (double t in (ReadOnlySpan<double>)[0, .. timeline.Breaks, end])
        {
            nodes.Add(new(t, IsBreak: true));
            foreach (int pulse in timeline.PulsesAt(t))
            {
                nodes.Add(new(t, IsBreak: true, pulse));
            }
        }

        return [.. nodes];
    }

    /// <summary>Divides each step evenly into as few as are no wider than the whole over <paramref name="steps"/>.</summary>
    public static MeshNode[] Even(MeshNode[] breaks, int steps)
    {
        double[] parts = new double[breaks.Length - 1];
        for (int k = 0; k < parts.Length; k++)
        {
            parts[k] = (breaks[k + 1].Time - breaks[k].Time) / breaks[^1].Time * steps;
        }

        return Divide(breaks, parts);
    }

    public static MeshNode[] Halved(MeshNode[] mesh)
    {
        var halved = new List<MeshNode>(2 * mesh.Length) { mesh[0] };
        for (int k = 1; k < mesh.Length; k++)
        {
            if (mesh[k].Pulse < 0)
            {
                halved.Add(new((mesh[k - 1].Time + mesh[k].Time) / 2));
            }

            halved.Add(mesh[k]);
        }

        return [.. halved];
    }

    /// <summary>A mesh with the same breaks, and about <c>parts[k]</c> steps where this one has its step k.</summary>
    public static MeshNode[] Divide(MeshNode[] mesh, ReadOnlySpan<double> parts)
    {
        var divided = new List<MeshNode>(2 * mesh.Length) { mesh[0] };
        double total = 0;
        for (int from = 0, to = 1; to < mesh.Length; to++)
        {
            total += parts[to - 1];
            if (mesh[to].IsBreak)
            {
                int count = mesh[to].Pulse < 0 ? (int)Math.Ceiling(total * (1 - 1e-12)) : 1;
                double passed = 0;
                for (int i = 1, k = from; i < count; i++)
                {
                    for (; passed + parts[k] < i * total / count; k++)
                    {
                        passed += parts[k];
                    }

                    divided.Add(new(mesh[k].Time + ((mesh[k + 1].Time - mesh[k].Time) * ((i * total / count) - passed) / parts[k])));
                }

                divided.Add(mesh[to]);
                (from, total) = (to, 0);
            }
        }

        return [.. divided];
    }

    /// <summary>The times at which to evaluate the model at the two ends of a step: just inside it, where it may jump.</summary>
    public static (double First, double Last) Inside(MeshNode[] mesh, int step)
    {
        (MeshNode start, MeshNode end) = (mesh[step], mesh[step + 1]);
        if (!start.IsBreak && !end.IsBreak)
        {
            return (start.Time, end.Time);
        }

        var inside = new Segment(start.Time, end.Time);
        return (start.IsBreak ? inside.First : start.Time, end.IsBreak ? inside.Last : end.Time);
    }

    /// <summary>The last step that starts at or before a time.</summary>
    public static int StepAt(MeshNode[] mesh, double t)
    {
        (int low, int high) = (0, mesh.Length - 2);
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = mesh[middle].Time <= t ? (middle, high) : (low, middle - 1);
        }

        return low;
    }
}

namespace EpiDsl.Control.Direct;

/// <summary>Gives each jump of a control a node of its own, and makes the control jump there.</summary>
internal sealed class SwitchNodes
{
    private readonly Trajectory trajectory;
    private readonly List<Jump> jumps = [];
    private readonly List<Node> nodes;

    /// <param name="trajectory">The solution in which the jumps were found.</param>
    /// <param name="mesh">Its mesh, perhaps divided.</param>
    /// <param name="found">The jumps. A switch that none of them claims becomes a plain node.</param>
    public SwitchNodes(Trajectory trajectory, Node[] mesh, IEnumerable<Jump> found)
    {
        this.trajectory = trajectory;
        nodes = [.. mesh.Select(node => node.Role == NodeRole.Switch ? node with { Role = NodeRole.None } : node)];
        foreach (Jump jump in found.OrderBy(jump => jump.To - jump.From))
        {
            jumps.Add(jump with { Time = Claim(jump.Time) });
        }
    }

    public Node[] Mesh => [.. nodes];

    public void Controls(double t, Span<double> u)
    {
        trajectory.Controls(t, u);
        foreach (Jump jump in jumps)
        {
            if (t >= jump.From && t < jump.To)
            {
                u[trajectory.Transcription.Formulation.Free[jump.Control]] = t < jump.Time ? jump.Before : jump.After;
            }
        }
    }

    /// <summary>Moves the nearest plain node to a time, or shares a node that is all but there, or else adds one.</summary>
    private double Claim(double time)
    {
        int next = Math.Max(1, nodes.FindIndex(node => node.Time >= time));
        double length = nodes[next].Time - nodes[next - 1].Time;
        int nearest = nodes[next].Time - time < length / 2 ? next : next - 1;
        double distance = Math.Abs(nodes[nearest].Time - time);
        if (nodes[nearest].Role != NodeRole.None && distance <= Math.Max(0.01 * length, 1e-6 * trajectory.End))
        {
            return nodes[nearest].Time;
        }

        if (nodes[nearest].Role == NodeRole.None)
        {
            nodes[nearest] = new(time, NodeRole.Switch);
        }
        else
        {
            nodes.Insert(next, new(time, NodeRole.Switch));
        }

        return time;
    }
}

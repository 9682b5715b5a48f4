namespace EpiDsl.Control.Direct;

/// <summary>Gives each jump of a control a node of its own, and makes the control jump there.</summary>
internal sealed class SwitchNodes
{
    private readonly Candidate candidate;
    private readonly List<Jump> jumps = [];
    private readonly List<Node> nodes;

    /// <param name="candidate">The solution in which the jumps were found.</param>
    /// <param name="mesh">Its mesh, perhaps divided.</param>
    /// <param name="found">The jumps. A switch that none of them claims becomes a plain node.</param>
    public SwitchNodes(Candidate candidate, Node[] mesh, IEnumerable<Jump> found)
    {
        this.candidate = candidate;
        nodes = [.. mesh.Select(node => node with { Role = node.Role & ~NodeRole.Switch })];
        foreach (Jump jump in found.OrderBy(jump => jump.To - jump.From))
        {
            // Controls that share a limit hand over to each other at one time.
            int partner = !IsShared(jump.Time) ? -1
                : jumps.FindIndex(other => other.Control != jump.Control && other.Time >= jump.From && other.Time <= jump.To);
            jumps.Add(jump with { Time = partner >= 0 ? jumps[partner].Time : Claim(jump.Time) });
        }
    }

    public Node[] Mesh => [.. nodes];

    public void Controls(double t, Span<double> u)
    {
        candidate.Controls(t, u);
        foreach (Jump jump in jumps)
        {
            if (t >= jump.From && t < jump.To)
            {
                u[candidate.Transcription.Formulation.Free[jump.Control]] = t < jump.Time ? jump.Before : jump.After;
            }
        }
    }

    /// <summary>Whether a constraint on the controls is active.</summary>
    private bool IsShared(double t) =>
        Array.Exists(
            candidate.Transcription.Formulation.Paths, path => path.IsMixed && candidate.Touches(path, candidate.Locate(t).Interval));

    /// <summary>Moves the nearest plain node to a time, or shares a node that is all but there, or else adds one.</summary>
    private double Claim(double time)
    {
        int next = Math.Max(1, nodes.FindIndex(node => node.Time >= time));
        double length = nodes[next].Time - nodes[next - 1].Time;
        int nearest = nodes[next].Time - time < length / 2 ? next : next - 1;
        double distance = Math.Abs(nodes[nearest].Time - time);
        if (nodes[nearest].Role != NodeRole.None && distance <= Math.Max(0.01 * length, 1e-6 * candidate.End))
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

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
        nodes = [.. mesh.Select(node => node with { Role = node.Role & ~NodeRole.Switch, Pins = null })];
        foreach (Jump jump in found.OrderBy(jump => jump.To - jump.From))
        {
            // Controls that share a limit hand over to each other at one time.
            int partner = !IsShared(jump.Time) ? -1
                : jumps.FindIndex(other => other.Control != jump.Control && other.Time >= jump.From && other.Time <= jump.To);
            jumps.Add(jump with { Time = partner >= 0 ? jumps[partner].Time : Claim(jump.Time) });
        }

        foreach (Jump jump in jumps)
        {
            int node = nodes.FindIndex(node => node.Time == jump.Time);
            if (nodes[node].Role == NodeRole.Switch)
            {
                Pin(jump.Control, node - 1, -1);
                Pin(jump.Control, node, 1);
            }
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

    /// <summary>
    /// Pins a control that rests on a bound, from a switch outwards. Left free, it could undo any move of the switch, whose time would
    /// then be found slowly and badly.
    /// </summary>
    private void Pin(int control, int first, int outward)
    {
        double bound = BoundIn(control, first);
        int count = 0;
        while (BoundIn(control, first + (count * outward)) == bound)
        {
            count++;
        }

        double reach = 0.03 * candidate.End, from = nodes[first + (outward < 0 ? 1 : 0)].Time;
        for (int i = 0, k = first; i < (count + 1) / 2 && (i < 2 || Math.Abs(nodes[k].Time - from) < reach); i++, k += outward)
        {
            double[] pins = nodes[k].Pins ?? [.. Enumerable.Repeat(double.NaN, candidate.Transcription.Controls)];
            pins[control] = bound;
            nodes[k] = nodes[k] with { Pins = pins };
        }
    }

    /// <summary>The bound on which a control rests in an interval; NaN if on none.</summary>
    private double BoundIn(int control, int k)
    {
        if (k < 0 || k >= nodes.Count - 1)
        {
            return double.NaN;
        }

        Formulation formulation = candidate.Transcription.Formulation;
        double[] u = formulation.NewControls();
        double middle = (nodes[k].Time + nodes[k + 1].Time) / 2;
        Controls(middle, u);
        int side = formulation.Side(control, u[formulation.Free[control]]);

        // A pin might leave a constraint on the controls with no inside.
        return side == 0 || IsShared(middle) ? double.NaN : formulation.Bound(control, side);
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

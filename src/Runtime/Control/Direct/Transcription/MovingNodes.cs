namespace EpiDsl.Control.Direct;

/// <summary>A node whose time is optimised.</summary>
/// <param name="Node">Its position in the mesh.</param>
/// <param name="Interval">The first interval that stretches with it.</param>
/// <param name="Slot">Which of an interval's shifts is its own.</param>
/// <param name="Earliest">Its least shift.</param>
/// <param name="Latest">Its greatest shift.</param>
internal readonly record struct MovingNode(int Node, int Interval, int Slot, double Earliest, double Latest);

/// <summary>
/// How a mesh stretches when its switches and its free end shift. Nodes without a role keep their share of the way between those that have
/// one, so no interval depends on more than two shifts, however many switches there are.
/// </summary>
internal sealed class MovingNodes
{
    private readonly Node[] nodes;
    private readonly double[] weights;
    private readonly List<MovingNode> moving = [];

    /// <param name="formulation">The problem.</param>
    /// <param name="nodes">The mesh.</param>
    /// <param name="ends">The range of a free end within which the model has no break.</param>
    public MovingNodes(Formulation formulation, Node[] nodes, (double Min, double Max) ends)
    {
        this.nodes = nodes;
        int last = nodes.Length - 1;
        int[] anchors = Anchors(formulation.FreeEnd);
        bool Moves(int k) => nodes[k].Role == NodeRole.Switch || (k == last && formulation.FreeEnd);
        Slots = Math.Min(2, anchors.Count(Moves));
        weights = new double[nodes.Length * Slots];
        for (int a = 1; a < anchors.Length; a++)
        {
            int k = anchors[a], slot = moving.Count % 2;
            if (Moves(k))
            {
                // A switch stays clear of its neighbours, and shares the gap with one that moves too.
                double Room(int other) => (nodes[other].Time - nodes[k].Time) * (Moves(other) ? 0.49 : 0.99);
                weights[(k * Slots) + slot] = 1;
                moving.Add(k < last
                    ? new(k, anchors[a - 1], slot, Room(anchors[a - 1]), Room(anchors[a + 1]))
                    : FreeEnd(formulation, anchors, slot, ends, Moves(anchors[a - 1]) ? Room(anchors[a - 1]) : double.NegativeInfinity));
            }
        }

        for (int a = 1; a < anchors.Length; a++)
        {
            ShareOut(anchors[a - 1], anchors[a]);
        }
    }

    /// <summary>How many shifts an interval has.</summary>
    public int Slots { get; }

    public IReadOnlyList<MovingNode> All => moving;

    /// <summary>The derivative of a node's time in each shift.</summary>
    public ReadOnlySpan<double> Weights(int node) => weights.AsSpan(node * Slots, Slots);

    /// <summary>The nodes with a role, and one on either side of each switch, so that it disturbs only its neighbourhood.</summary>
    private int[] Anchors(bool freeEnd)
    {
        int[] roles = [.. Enumerable.Range(0, nodes.Length).Where(k => nodes[k].Role != NodeRole.None)];
        List<int> anchors = [0];
        double reach = 0.02 * nodes[^1].Time;
        foreach ((int from, int to) in roles.Zip(roles.Skip(1)))
        {
            int after =
                Math.Max(from + 2, Array.FindIndex(nodes, from, node => node.Time >= Math.Min(nodes[from].Time + reach, nodes[to].Time)));
            int before = Math.Min(to - 2, Array.FindLastIndex(nodes, to, node => node.Time <= nodes[to].Time - reach));
            (after, before) = (nodes[from].Role == NodeRole.Switch ? after : from, nodes[to].Role == NodeRole.Switch ? before : to);
            bool apart = after < before && !(freeEnd && to == nodes.Length - 1);
            anchors.AddRange(apart ? new[] { after, before, to }.Where(k => k > from).Distinct() : [to]);
        }

        return [.. anchors];
    }

    private MovingNode FreeEnd(Formulation formulation, int[] anchors, int slot, (double Min, double Max) ends, double earliest)
    {
        int last = anchors[^1];
        double end = nodes[last].Time, latest = ends.Max - end;
        earliest = Math.Max(earliest, ends.Min - end);
        if (!formulation.IsStepwise)
        {
            return new(last, anchors[^2], slot, earliest, latest);
        }

        // Pieces stretch with the horizon, until an edge meets a break.
        foreach (int k in anchors.Where(k => nodes[k].Role == NodeRole.PieceEdge))
        {
            weights[k] = nodes[k].Time / end;
        }

        for (int a = 1; a < anchors.Length - 1; a++)
        {
            double growth = weights[anchors[a]] - weights[anchors[a - 1]], gap = nodes[anchors[a]].Time - nodes[anchors[a - 1]].Time;
            (earliest, latest) = growth > 0 ? (Math.Max(earliest, -gap / growth), latest)
                : growth < 0 ? (earliest, Math.Min(latest, -gap / growth)) : (earliest, latest);
        }

        return new(last, 0, slot, earliest, latest);
    }

    private void ShareOut(int from, int to)
    {
        for (int k = from + 1; k < to; k++)
        {
            double share = (nodes[k].Time - nodes[from].Time) / (nodes[to].Time - nodes[from].Time);
            for (int slot = 0; slot < Slots; slot++)
            {
                weights[(k * Slots) + slot] = double.Lerp(weights[(from * Slots) + slot], weights[(to * Slots) + slot], share);
            }
        }
    }
}

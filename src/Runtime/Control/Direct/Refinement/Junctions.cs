namespace EpiDsl.Control.Direct;

/// <summary>A control's jump from one value to another, and the stretch of time over which a mesh has smeared it.</summary>
internal readonly record struct Jump(int Control, double Time, double From, double To, double Before, double After);

/// <summary>
/// Finds where the controls meet their bounds. One in which the Hamiltonian is not convex jumps there, and gets a node whose time is
/// optimised. Any other has a corner there, which short intervals locate.
/// </summary>
internal sealed class Junctions
{
    private const double CornerShare = 6e-4;

    private readonly InteriorPoint solved;
    private readonly Candidate candidate;
    private readonly Formulation formulation;
    private readonly Node[] nodes;
    private readonly List<Jump> jumps = [];
    private readonly List<int> corners = [];

    public Junctions(InteriorPoint solved)
    {
        (this.solved, candidate, formulation, nodes) =
            (solved, solved.Current, solved.Current.Transcription.Formulation, solved.Current.Nodes());
        for (int c = 0; c < formulation.Free.Length && !formulation.IsStepwise; c++)
        {
            List<Arc> arcs = Arcs(c);
            for (int a = 0; a < arcs.Count; a++)
            {
                Examine(c, a > 0 ? arcs[a - 1] : null, arcs[a], a + 1 < arcs.Count ? arcs[a + 1] : null);
            }
        }
    }

    public IReadOnlyList<Jump> Jumps => jumps;

    /// <summary>Whether a jump is not yet on a node that is there for it.</summary>
    public bool IsUnplaced(Jump jump) => jump.From < jump.To || nodes[candidate.Locate(jump.Time).Interval].Role == NodeRole.None;

    /// <summary>Asks for short intervals on both sides of each corner, and perhaps around each jump.</summary>
    public void AskForCorners(Span<int> parts, bool andJumps)
    {
        foreach (Jump jump in jumps.Where(jump => andJumps && jump.From < jump.To))
        {
            for (int k = candidate.Locate(jump.From).Interval; k < parts.Length && nodes[k].Time < jump.To; k++)
            {
                Mesh.Ask(ref parts[k], candidate.Length(k) / (CornerShare * candidate.End), 1);
            }
        }

        foreach (int node in corners)
        {
            Mesh.Ask(ref parts[node - 1], candidate.Length(node - 1) / (CornerShare * candidate.End), 1);
            Mesh.Ask(ref parts[node], candidate.Length(node) / (CornerShare * candidate.End), 1);
        }
    }

    private List<Arc> Arcs(int c)
    {
        List<Arc> arcs = [];
        for (int k = 0; k < nodes.Length - 1 && candidate.Length(k) > 0; k++)
        {
            int side = candidate.Side(k, c);
            if (arcs.Count > 0 && arcs[^1].Side == side)
            {
                arcs[^1] = arcs[^1] with { End = k + 1 };
            }
            else
            {
                arcs.Add(new(side, k, k + 1));
            }
        }

        return arcs;
    }

    private void Examine(int c, Arc? before, Arc arc, Arc? after)
    {
        if (arc.Side != 0)
        {
            if (after is { Side: not 0 })
            {
                KeepNode(c, arc.End);
            }
        }
        else if (arc.Count <= 2 && before?.Side == -after?.Side && before is { } first && CanJump(c, arc.Start)
            && !(IsSwitch(arc.Start) && IsSwitch(arc.End)))
        {
            SharpenSwitch(c, arc, Bound(c, first.Side), Bound(c, -first.Side));
        }
        else
        {
            if (before is { } entry)
            {
                ExamineEnd(c, arc, Bound(c, entry.Side), 1);
            }

            if (after is { } exit)
            {
                ExamineEnd(c, arc, Bound(c, exit.Side), -1);
            }
        }
    }

    /// <summary>Replaces a short passage from one bound to the other with the jump that has the same integral.</summary>
    private void SharpenSwitch(int c, Arc arc, double before, double after)
    {
        double from = nodes[arc.Start].Time, to = nodes[arc.End].Time, time = from;
        for (int k = arc.Start; k < arc.End; k++)
        {
            time += candidate.Length(k) * (candidate.Mean(k, c) - after) / (before - after);
        }

        jumps.Add(new(c, time, from, to, before, after));
    }

    /// <summary>
    /// Looks at where an arc between the bounds meets one on a bound; <paramref name="inward"/> is +1 at its start, −1 at its end.
    /// </summary>
    private void ExamineEnd(int c, Arc arc, double bound, int inward)
    {
        int node = inward > 0 ? arc.Start : arc.End, edge = inward > 0 ? node : node - 1, third = edge + (2 * inward);
        double near = inward > 0 ? candidate.Left(edge, c) : candidate.Right(edge, c), t = nodes[node].Time;
        double rise = Math.Abs(candidate.Right(edge, c) - candidate.Left(edge, c));
        if (nodes[node].Role != NodeRole.None && Math.Abs(near - bound) > rise && (CanJump(c, edge) || !IsSwitch(node)))
        {
            KeepNode(c, node);
            return;
        }

        if (CanJump(c, edge) && arc.Count >= 6)
        {
            // The first two intervals ring. The next two show the arc itself, and the difference in area says where it starts.
            double slope = (candidate.Mean(third + inward, c) - candidate.Mean(third, c)) / (Middle(third + inward) - Middle(third));
            double Line(double time) => candidate.Mean(third, c) + (slope * (time - Middle(third)));
            double Surplus(int k) => candidate.Length(k) * (candidate.Mean(k, c) - Line(Middle(k)));
            double far = nodes[node + (2 * inward)].Time, height = bound - Line(t);

            // Under a constraint on the controls nothing rings, and a jump stands far above the rise of the second interval.
            double secondRise = Math.Abs(candidate.Right(edge + inward, c) - candidate.Left(edge + inward, c));
            bool arrives = formulation.Degree == 2
                && Math.Abs(bound - candidate.Mean(edge + inward, c)) * candidate.Length(edge + inward)
                < 6 * secondRise * Math.Abs(far - t);
            if (!arrives && Math.Abs(height) > Math.Max(Math.Abs(slope * (far - t)), 1e-3 * Math.Abs(candidate.Mean(third, c) - bound)))
            {
                double shift = Math.Clamp(
                    (Surplus(edge) + Surplus(edge + inward)) / height, -0.7 * candidate.Length(edge - inward), Math.Abs(far - t));
                double time = t + (inward * shift), inside = Line((time + far) / 2);
                jumps.Add(
                    inward > 0 ? new(c, time, Math.Min(t, time), far, bound, inside) : new(c, time, far, Math.Max(t, time), inside, bound));
                return;
            }
        }

        // A control that creeps away from its bound has no corner worth finding.
        if (Math.Abs(candidate.Mean(edge, c) - bound) * candidate.End > 1e-3 * formulation.ControlScale[c] * candidate.Length(edge))
        {
            corners.Add(node);
        }
    }

    private void KeepNode(int c, int node) => jumps.Add(new(c, nodes[node].Time, nodes[node].Time, nodes[node].Time, 0, 0));

    private bool CanJump(int c, int k) =>
        solved.Lagrangian.InControl(k, 2, c).Curvature * Math.Pow(formulation.ControlScale[c], 2)
        <= 1e-7 * solved.Magnitude * candidate.Length(k) / candidate.End;

    private bool IsSwitch(int node) => nodes[node].Role == NodeRole.Switch;

    private double Middle(int k) => (nodes[k].Time + nodes[k + 1].Time) / 2;

    private double Bound(int c, int side) => formulation.Bound(c, side);

    /// <summary>Neighbouring intervals in which a control is at its lower bound (−1), at its upper (+1), or at neither.</summary>
    private readonly record struct Arc(int Side, int Start, int End)
    {
        public int Count => End - Start;
    }
}

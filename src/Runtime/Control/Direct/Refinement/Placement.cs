using EpiDsl.Solving;

namespace EpiDsl.Control.Direct;

/// <summary>Puts a control that is given as a function of time on a mesh, and simulates it there.</summary>
internal sealed class Placement(Formulation formulation, Collocation collocation)
{
    // The error in a state that still lets the optimiser see the right dynamics.
    private const double RoughDefect = 3e-3;
    private const int MostPasses = 40;
    private const long MostNumbers = 150_000_000;

    /// <summary>The most intervals that fit in about a gigabyte.</summary>
    public int MostIntervals { get; } = (int)Math.Min(MostNumbers / Sensitivities.NumbersPerInterval(formulation), 200_000);

    /// <summary>The range of a free end within which the model has no break.</summary>
    public (double Min, double Max) Ends { get; set; }

    /// <summary>Divides the mesh where it cannot follow the trajectory. Null if the model cannot be simulated under this control.</summary>
    /// <param name="nodes">The mesh.</param>
    /// <param name="control">The controls.</param>
    /// <param name="earlier">A trajectory like the one to come, if there is one.</param>
    /// <param name="inset">The share of its scale that each control is kept from its bounds.</param>
    public Candidate? Place(Node[] nodes, ControlFunction control, Candidate? earlier, double inset)
    {
        for (int pass = 0; pass < MostPasses && nodes.Length <= MostIntervals; pass++)
        {
            formulation.Problem.Cancellation.ThrowIfCancellationRequested();
            Candidate candidate = Sample(new(formulation, nodes, Ends), control, inset);
            int[] parts = new int[nodes.Length - 1];
            int failed = collocation.Simulate(candidate, earlier);
            if (failed >= 0)
            {
                // The fault may lie with an earlier step that was too long and found a false root.
                AskForResolution(candidate, parts.AsSpan(0, failed));
                parts.AsSpan(failed, Math.Min(1 + (pass * pass / 16), parts.Length - failed)).Fill(4);
            }
            else if (pass >= MostPasses / 2 || !AskForResolution(candidate, parts))
            {
                return candidate;
            }

            Node[] divided = Mesh.Divide(nodes, parts);
            if (divided.Length == nodes.Length)
            {
                return failed < 0 ? candidate : null;
            }

            nodes = divided;
        }

        return null;
    }

    private bool AskForResolution(Candidate candidate, Span<int> parts)
    {
        formulation.MeasureStates(candidate, parts.Length);
        double[] defects = formulation.Problem.Steps is null ? Defect.Measure(candidate) : [];
        for (int k = 0, gross = 0; k < Math.Min(defects.Length, parts.Length); k++)
        {
            // What follows a gross error may be nonsense, and is not worth many steps.
            Mesh.Ask(ref parts[k], Math.Min(defects[k] / RoughDefect, gross > 0 ? 10 : 100), 4);
            gross += defects[k] > Defect.Gross ? 1 : 0;
        }

        return parts.ContainsAnyExceptInRange(0, 1);
    }

    /// <summary>
    /// Interpolates at two Gauss points of each interval, and for a parabola at its centre too; or takes the mean of each piece.
    /// </summary>
    private Candidate Sample(Transcription transcription, ControlFunction control, double inset)
    {
        const double Gauss = 0.21132486540518713;
        var candidate = new Candidate(transcription);
        double[] early = formulation.NewControls(), late = formulation.NewControls(), centre = formulation.NewControls();
        for (int k = 0, owner = 0; k < transcription.Intervals; k++)
        {
            control(candidate.Time(k, Gauss), early);
            control(candidate.Time(k, 1 - Gauss), late);
            control(candidate.Time(k, 0.5), centre);
            owner = transcription.Nodes[k].Role.HasFlag(NodeRole.PieceEdge) ? k : owner;
            for (int c = 0; c < transcription.Controls; c++)
            {
                double first = early[formulation.Free[c]], second = late[formulation.Free[c]], beyond =
                    (second - first) * Gauss / (1 - (2 * Gauss));
                if (formulation.IsStepwise)
                {
                    ref double mean = ref candidate.Left(owner, c);
                    double share = candidate.Length(k) / (candidate.Times[k + 1] - candidate.Times[owner]);
                    mean = Inside(c, mean + (share * (((first + second) / 2) - mean)), inset);
                }
                else
                {
                    double line = (first + second) / 2, bend = formulation.Degree == 2 ? 2 * (line - centre[formulation.Free[c]]) : 0;
                    candidate.Set(
                        k,
                        c,
                        Inside(c, first - beyond + bend, inset),
                        Inside(c, line - (2 * bend), inset),
                        Inside(c, second + beyond + bend, inset));
                }
            }
        }

        // A free end may have come to rest on its bound.
        foreach (MovingNode node in transcription.Moving.All)
        {
            double margin = Math.Max(inset, 1e-10) * (node.Latest - node.Earliest);
            candidate.Inputs[(node.Interval * transcription.Inputs) + node.Slot] =
                Math.Min(Math.Max(0, node.Earliest + margin), node.Latest - margin);
        }

        candidate.HoldInputs();
        return candidate;
    }

    private double Inside(int control, double value, double inset)
    {
        double lower = formulation.Lower[control], upper = formulation.Upper[control], margin = inset * formulation.ControlScale[control];
        return Math.Min(
            Math.Max(value, Math.Max(lower + margin, Math.BitIncrement(lower))), Math.Min(upper - margin, Math.BitDecrement(upper)));
    }
}

namespace EpiDsl.Control.Direct;

/// <summary>The costates between the nodes. The objective asks only that they be right at the nodes; a reader asks more.</summary>
internal static class CostateCurve
{
    /// <summary>The share of its size by which a costate's polynomial may miss the node before it.</summary>
    private const double AllowedMiss = 3e-3;

    /// <summary>No costate counts as smaller than this share of its peak, nor any peak than that of the highest.</summary>
    private const double Floor = 1e-4;

    private const double Order = 2;

    public static Trajectory Of(InteriorPoint solved)
    {
        var costates = new Trajectory(RadauPoints.Costates, solved.Current.Times, solved.Current.Transcription.States);
        for (int k = 0; k < costates.Intervals; k++)
        {
            solved.Lagrangian.Costate(k + 1).CopyTo(costates.Last(k));
            for (int j = 1; j < RadauPoints.Count; j++)
            {
                Span<double> stage = costates.Point(k, j);
                Numerics.Vectors.AddScaled(stage, stage, 1 / RadauPoints.Weight[j], solved.Lagrangian.WeightedCostate(k, j));
            }
        }

        return costates;
    }

    /// <summary>Asks for shorter intervals where a costate changes fast, as that of a brief compartment does just before the end.</summary>
    public static void AskForSmoothness(InteriorPoint solved, Span<int> parts)
    {
        Trajectory costates = Of(solved);
        Transcription transcription = solved.Current.Transcription;
        double[] start = new double[transcription.States], peaks = new double[start.Length];
        costates.Scales(Floor, peaks, costates.Intervals);
        for (int k = 1; k < parts.Length; k++)
        {
            costates.At(k, 0, start);
            ReadOnlySpan<double> before = costates.Last(k - 1), after = costates.Last(k);
            for (int i = 0; i < start.Length && transcription.Nodes[k].Event is null; i++)
            {
                double size = Math.Max(Math.Abs(before[i]), Math.Abs(after[i])) + (Floor * peaks[i]);
                Mesh.Ask(ref parts[k], Math.Abs(start[i] - before[i]) / (AllowedMiss * size), Order);
            }
        }
    }
}

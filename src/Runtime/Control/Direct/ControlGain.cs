namespace EpiDsl.Control.Direct;

/// <summary>
/// Estimates what the objective loses because the controls are straight within each interval. A line has two degrees of freedom and an
/// interval three collocation points, so the Hamiltonian keeps a slope there; the loss is that slope times the control's own error.
/// </summary>
internal static class ControlGain
{
    // The share of its range by which a control may stray from a smooth curve.
    private const double Smoothness = 2e-3;

    public static double[] Measure(InteriorPoint solved)
    {
        Trajectory trajectory = solved.Current;
        Formulation formulation = trajectory.Transcription.Formulation;
        double[] gains = new double[trajectory.Transcription.Intervals], u = formulation.NewControls();
        for (int k = 0; k < gains.Length && !formulation.IsStepwise; k++)
        {
            // A path constraint's multiplier falls unevenly on the points, which gives slopes that no control could exploit.
            bool constrained = IsConstrained(trajectory, k);
            for (int j = 1; j < RadauPoints.Count && trajectory.Length(k) > 0; j++)
            {
                trajectory.Controls(k, RadauPoints.Share[j], u);
                for (int c = 0; c < formulation.Free.Length; c++)
                {
                    (double slope, double curvature) = solved.Lagrangian.InControl(k, j, c);
                    double value = u[formulation.Free[c]], room = slope > 0 ? value - formulation.Lower[c] : formulation.Upper[c] - value;
                    double error = Math.Min(Math.Min(room, formulation.ControlScale[c]), curvature > 0 ? Math.Abs(slope) / curvature : room);
                    gains[k] += 0.5 * Math.Abs(slope) * (constrained || trajectory.Side(k, c) == 0 ? Math.Min(error, Roughness(trajectory, k, c)) : error);
                }
            }
        }

        return gains;
    }

    /// <summary>Asks for the parts that let each arc between the bounds be drawn as a smooth curve, whatever the objective gains by it.</summary>
    public static void AskForSmoothness(Trajectory trajectory, Span<int> parts)
    {
        for (int c = 0; c < trajectory.Transcription.Controls && !trajectory.Transcription.Formulation.IsStepwise; c++)
        {
            double least = double.PositiveInfinity, most = double.NegativeInfinity;
            for (int k = 0; k < parts.Length; k++)
            {
                (least, most) = (Math.Min(least, trajectory.Mean(k, c)), Math.Max(most, trajectory.Mean(k, c)));
            }

            double allowed = Smoothness * Math.Max(most - least, 0.1 * Math.Max(most, -least));
            for (int k = 0; k < parts.Length; k++)
            {
                if (trajectory.Side(k, c) == 0 && trajectory.Transcription.Share(k) > 2e-3 && Roughness(trajectory, k, c) is < double.PositiveInfinity and var rough)
                {
                    Meshes.Ask(ref parts[k], Math.Min(rough / allowed, 13), 2);
                }
            }
        }
    }

    private static bool IsConstrained(Trajectory trajectory, int k)
    {
        Transcription transcription = trajectory.Transcription;
        return Enumerable.Range(k * transcription.PathsPerInterval, transcription.PathsPerInterval)
            .Any(i => trajectory.Excess[i] > -1e-5 * transcription.LimitOf(i).Scale);
    }

    /// <summary>How far a control is likely to be from the smooth one that it stands for, by how it meets its neighbours.</summary>
    private static double Roughness(Trajectory trajectory, int k, int c)
    {
        double Slope(int interval) => (trajectory.Right(interval, c) - trajectory.Left(interval, c)) / trajectory.Length(interval);
        double roughness = double.NaN, h = trajectory.Length(k);
        for (int node = Math.Max(k, 1); node <= k + 1 && node < trajectory.Transcription.Intervals; node++)
        {
            if (trajectory.Transcription.Nodes[node].Role == NodeRole.None)
            {
                double jump = Math.Abs(trajectory.Left(node, c) - trajectory.Right(node - 1, c));
                double bend = Math.Abs(Slope(node) - Slope(node - 1)) * h * h / (6 * (trajectory.Times[node + 1] - trajectory.Times[node - 1]));
                roughness = double.MaxNumber(roughness, Math.Max(jump, bend));
            }
        }

        return double.IsNaN(roughness) ? double.PositiveInfinity : roughness;
    }
}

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
            bool constrained = Array.Exists(formulation.Paths, path => trajectory.Touches(path, k));
            if (formulation.Degree == 2 && Array.Exists(formulation.Paths, path => path.IsMixed && trajectory.Touches(path, k)))
            {
                // The constraint dictates the control's shape, and OfClearance measures how well it is followed.
                continue;
            }

            for (int j = 1; j < RadauPoints.Count && trajectory.Length(k) > 0; j++)
            {
                trajectory.Controls(k, RadauPoints.Share[j], u);
                for (int c = 0; c < formulation.Free.Length; c++)
                {
                    (double slope, double curvature) = solved.Lagrangian.InControl(k, j, c);
                    double value = u[formulation.Free[c]], room = slope > 0 ? value - formulation.Lower[c] : formulation.Upper[c] - value;
                    room = constrained && trajectory.Transcription.IsPinned(k, c) ? 0 : room;
                    double error =
                        Math.Min(Math.Min(room, formulation.ControlScale[c]), curvature > 0 ? Math.Abs(slope) / curvature : room);
                    gains[k] += 0.5 * Math.Abs(slope)
                        * (constrained || trajectory.Side(k, c) == 0 ? Math.Min(error, Roughness(trajectory, k, c)) : error);
                }
            }
        }

        return gains;
    }

    /// <summary>What the objective loses in an interval because a path constraint keeps further from its limit than it need.</summary>
    public static double OfClearance(InteriorPoint solved, Limit path, int k)
    {
        Trajectory trajectory = solved.Current;
        int stride = trajectory.Transcription.Formulation.Paths.Length, first = (k * trajectory.Transcription.PathsPerInterval) + path.Rank;
        double gain = 0, mean = 0;
        for (int j = 0; j < RadauPoints.Count; j++)
        {
            mean += trajectory.Excess[first + (j * stride)] / RadauPoints.Count;
        }

        for (int j = 0; j < RadauPoints.Count; j++)
        {
            // A constraint on the controls could be met throughout; one on the state may only touch its limit.
            double attained = path.IsMixed && trajectory.Transcription.Formulation.Degree > 0
                ? mean
                : trajectory.ExcessAt(path, k, j / 3.0);
            gain += solved.Multipliers[first + (j * stride)] * Math.Max(0, trajectory.Excess[first + (j * stride)] - attained);
        }

        return gain;
    }

    /// <summary>At most what the pinned controls would gain by leaving their bounds.</summary>
    public static double OfRelease(InteriorPoint solved)
    {
        Trajectory trajectory = solved.Current;
        double gain = 0;
        for (int k = 0; k < trajectory.Transcription.Intervals; k++)
        {
            bool constrained = Array.Exists(trajectory.Transcription.Formulation.Paths, path => trajectory.Touches(path, k));
            for (int c = 0; !constrained && c < trajectory.Transcription.Controls; c++)
            {
                double slope = trajectory.Transcription.IsPinned(k, c) ? solved.Lagrangian.InControl(k, c) : 0;
                gain += Math.Max(0, trajectory.Side(k, c) * slope) * trajectory.Transcription.Formulation.ControlScale[c];
            }
        }

        return gain;
    }

    /// <summary>
    /// Asks for the parts that let each arc between the bounds be drawn as a smooth curve, whatever the objective gains by it.
    /// </summary>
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
                // Beside a switch a singular control rings, and shorter steps make it ring more. There it follows the arc further in.
                int judged = k + Inward(trajectory.Transcription.Nodes, k);
                if (trajectory.Side(k, c) == 0 && trajectory.Transcription.Share(k) > 2e-3 && judged >= 0 && judged < parts.Length
                    && trajectory.Side(judged, c) == 0 && Inward(trajectory.Transcription.Nodes, judged) == 0
                    && Roughness(trajectory, judged, c) is < double.PositiveInfinity and var rough)
                {
                    double stretch = Math.Min(trajectory.Length(k) / trajectory.Length(judged), 2);
                    Meshes.Ask(ref parts[k], Math.Min(rough * stretch * stretch / allowed, 13), 2);
                }
            }
        }
    }

    /// <summary>The way from an interval to the third from a switch, if it is nearer than that.</summary>
    private static int Inward(Node[] nodes, int k)
    {
        bool IsSwitch(int node) => node >= 0 && node < nodes.Length && nodes[node].Role == NodeRole.Switch;
        return IsSwitch(k) ? 2 : IsSwitch(k + 1) ? -2 : IsSwitch(k - 1) ? 1 : IsSwitch(k + 2) ? -1 : 0;
    }

    /// <summary>How far a control is likely to be from the smooth one that it stands for, by how it meets its neighbours.</summary>
    private static double Roughness(Trajectory trajectory, int k, int c)
    {
        double Slope(int interval) => (trajectory.Right(interval, c) - trajectory.Left(interval, c)) / trajectory.Length(interval);
        double Bend(int interval) => trajectory.Bulge(interval, c) / Math.Pow(trajectory.Length(interval), 2);
        double roughness = double.NaN, h = trajectory.Length(k);
        for (int node = Math.Max(k, 1); node <= k + 1 && node < trajectory.Transcription.Intervals; node++)
        {
            if (trajectory.Transcription.Nodes[node].Role == NodeRole.None)
            {
                double jump = Math.Abs(trajectory.Left(node, c) - trajectory.Right(node - 1, c));
                double bend =
                    Math.Abs(Slope(node) - Slope(node - 1)) * h * h / (6 * (trajectory.Times[node + 1] - trajectory.Times[node - 1]));
                bend = trajectory.Transcription.Formulation.Degree == 2 ? Math.Abs(Bend(node) - Bend(node - 1)) * h * h / 25 : bend;
                roughness = double.MaxNumber(roughness, Math.Max(jump, bend));
            }
        }

        return double.IsNaN(roughness) ? double.PositiveInfinity : roughness;
    }
}

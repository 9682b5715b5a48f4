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
        Candidate candidate = solved.Current;
        Formulation formulation = candidate.Transcription.Formulation;
        double[] gains = new double[candidate.Transcription.Intervals], u = formulation.NewControls();
        for (int k = 0; k < gains.Length && !formulation.IsStepwise; k++)
        {
            // A path constraint's multiplier falls unevenly on the points, which gives slopes that no control could exploit.
            bool constrained = Array.Exists(formulation.Paths, path => candidate.Touches(path, k));
            if (formulation.Degree == 2 && Array.Exists(formulation.Paths, path => path.IsMixed && candidate.Touches(path, k)))
            {
                // The constraint dictates the control's shape, and OfClearance measures how well it is followed.
                continue;
            }

            for (int j = 1; j < RadauPoints.Count && candidate.Length(k) > 0; j++)
            {
                candidate.Controls(k, RadauPoints.Share[j], u);
                for (int c = 0; c < formulation.Free.Length; c++)
                {
                    (double slope, double curvature) = solved.Lagrangian.InControl(k, j, c);
                    double value = u[formulation.Free[c]], room = slope > 0 ? value - formulation.Lower[c] : formulation.Upper[c] - value;
                    double error =
                        Math.Min(Math.Min(room, formulation.ControlScale[c]), curvature > 0 ? Math.Abs(slope) / curvature : room);
                    gains[k] += 0.5 * Math.Abs(slope)
                        * (constrained || candidate.Side(k, c) == 0 ? Math.Min(error, Roughness(candidate, k, c)) : error);
                }
            }
        }

        return gains;
    }

    /// <summary>What the objective loses in an interval because a path constraint keeps further from its limit than it need.</summary>
    public static double OfClearance(InteriorPoint solved, Limit path, int k)
    {
        Candidate candidate = solved.Current;
        int stride = candidate.Transcription.Formulation.Paths.Length, first = (k * candidate.Transcription.PathsPerInterval) + path.Rank;
        double gain = 0, mean = 0;
        for (int j = 0; j < RadauPoints.Count; j++)
        {
            mean += candidate.Excess[first + (j * stride)] / RadauPoints.Count;
        }

        for (int j = 0; j < RadauPoints.Count; j++)
        {
            // A constraint on the controls could be met throughout; one on the state may only touch its limit.
            double attained = path.IsMixed && candidate.Transcription.Formulation.Degree > 0
                ? mean
                : candidate.ExcessAt(path, k, j / 3.0);
            gain += solved.Multipliers[first + (j * stride)] * Math.Max(0, candidate.Excess[first + (j * stride)] - attained);
        }

        return gain;
    }

    /// <summary>
    /// Asks for the parts that let each arc between the bounds be drawn as a smooth curve, whatever the objective gains by it.
    /// </summary>
    public static void AskForSmoothness(Candidate candidate, Span<int> parts)
    {
        for (int c = 0; c < candidate.Transcription.Controls && !candidate.Transcription.Formulation.IsStepwise; c++)
        {
            double least = double.PositiveInfinity, most = double.NegativeInfinity;
            for (int k = 0; k < parts.Length; k++)
            {
                (least, most) = (Math.Min(least, candidate.Mean(k, c)), Math.Max(most, candidate.Mean(k, c)));
            }

            double allowed = Smoothness * Math.Max(most - least, 0.1 * Math.Max(most, -least));
            for (int k = 0; k < parts.Length; k++)
            {
                // Beside a switch a singular control rings, and shorter steps make it ring more. There it follows the arc further in.
                int judged = k + Inward(candidate.Transcription.Nodes, k);
                if (candidate.Side(k, c) == 0 && candidate.Transcription.Share(k) > 2e-3 && judged >= 0 && judged < parts.Length
                    && candidate.Side(judged, c) == 0 && Inward(candidate.Transcription.Nodes, judged) == 0
                    && Roughness(candidate, judged, c) is < double.PositiveInfinity and var rough)
                {
                    double stretch = Math.Min(candidate.Length(k) / candidate.Length(judged), 2);
                    Mesh.Ask(ref parts[k], Math.Min(rough * stretch * stretch / allowed, 13), 2);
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
    private static double Roughness(Candidate candidate, int k, int c)
    {
        double Slope(int interval) => (candidate.Right(interval, c) - candidate.Left(interval, c)) / candidate.Length(interval);
        double Bend(int interval) => candidate.Bulge(interval, c) / Math.Pow(candidate.Length(interval), 2);
        double roughness = double.NaN, h = candidate.Length(k);
        for (int node = Math.Max(k, 1); node <= k + 1 && node < candidate.Transcription.Intervals; node++)
        {
            if (candidate.Transcription.Nodes[node].Role == NodeRole.None)
            {
                double jump = Math.Abs(candidate.Left(node, c) - candidate.Right(node - 1, c));
                double bend =
                    Math.Abs(Slope(node) - Slope(node - 1)) * h * h / (6 * (candidate.Times[node + 1] - candidate.Times[node - 1]));
                bend = candidate.Transcription.Formulation.Degree == 2 ? Math.Abs(Bend(node) - Bend(node - 1)) * h * h / 25 : bend;
                roughness = double.MaxNumber(roughness, Math.Max(jump, bend));
            }
        }

        return double.IsNaN(roughness) ? double.PositiveInfinity : roughness;
    }
}

namespace EpiDsl.Control.Direct;

/// <summary>
/// A quick measure of whether a mesh follows a trajectory: how far each interval's cubic is from obeying the model at its start, the one
/// point at which it was not made to.
/// </summary>
internal static class Defect
{
    /// <summary>The defect above which a trajectory cannot be trusted at all.</summary>
    public const double Gross = 0.05;

    /// <summary>About the relative error of the cubic, as in Hairer and Wanner's RADAU5, in each interval.</summary>
    public static double[] Measure(Candidate candidate)
    {
        const double Root6 = 2.449489742783178, W1 = (13 + (7 * Root6)) / 3, W2 = (13 - (7 * Root6)) / 3, W3 = 1.0 / 3;
        Formulation formulation = candidate.Transcription.Formulation;
        int n = formulation.States;
        double[] defects = new double[candidate.Transcription.Intervals], u = formulation.NewControls(), f = new double[n], jacobian =
            new double[n * n];
        for (int k = 0; k < defects.Length; k++)
        {
            ReadOnlySpan<double> x = candidate.States.Points(k);
            double h = candidate.Length(k), t = candidate.Time(k, 0);
            candidate.Controls(k, 0, u);
            formulation.Kernels.Rhs(t, x[..n], u, f);
            formulation.Kernels.Jacobian(t, x[..n], u, jacobian);
            for (int i = 0; i < n; i++)
            {
                double slope = (W1 * (x[n + i] - x[i])) + (W2 * (x[(2 * n) + i] - x[i])) + (W3 * (x[(3 * n) + i] - x[i]));
                double size = Math.Abs(x[i]) + Math.Abs(x[(3 * n) + i]) + (Floor(x[i], x[(3 * n) + i]) * formulation.StateScale[i]);

                // What a stiff compartment gets wrong decays at once.
                double defect = 0.1 * Math.Abs((h * f[i]) - slope) / (size * (1 + (0.1 * h * Math.Max(0, -jacobian[i * (n + 1)]))));
                defects[k] = defect > defects[k] && h > 1e-7 * candidate.End ? defect : defects[k];
            }
        }

        return defects;
    }

    public static double Worst(Candidate candidate) => Numerics.Vectors.MaxNorm(Measure(candidate));

    /// <summary>A seed that grows matters however small it is; what dies out or starts from nothing does not.</summary>
    public static double Floor(double start, double end) => start > 0 && end > start ? 1e-7 : 1e-3;
}

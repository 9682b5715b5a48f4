using EpiDsl.CompilerServices;

namespace EpiDsl.Control.Sweeps;

/// <summary>
/// Measures the discretisation error of a trajectory by integrating its control again with half the step. The costate says what a
/// difference of the states costs from there on, and so puts each share of the objective's error down to the step that made it.
/// </summary>
internal sealed class MeshCheck
{
    private const double MostParts = 16;

    /// <summary>What half the step is trusted to divide an error by. It is 16 for RK4, but erratic where a control meets a bound.</summary>
    private const double Gain = 2;

    private readonly SweptControl coarse;
    private readonly double[] objectiveErrors, stateErrors;

    private MeshCheck(SweptControl coarse, SweptControl fine)
    {
        (this.coarse, Fine, objectiveErrors, stateErrors) = (coarse, fine, new double[coarse.Steps], new double[coarse.Steps]);
        int n = coarse.Kernels.StateCount;
        using var memory = new Scratch(2 * n);
        Span<double> scales = memory.Span[..n], drift = memory.Span[n..];
        fine.States.Scales(1e-9, scales, fine.Steps);
        drift.Clear();
        (double worth, double total, double largest) = (0, 0, 0);
        for (int k = 0, node = 0; k < coarse.Steps; k++)
        {
            double cost = fine.Costs[node++] + (coarse.Width(k) > 0 ? fine.Costs[node++] : 0), before = worth, step = 0;
            ReadOnlySpan<double> x = coarse.States.Last(k), better = fine.States.Last(node - 1), λ = coarse.Costates.Last(k);
            worth = 0;
            for (int j = 0; j < n; j++)
            {
                double relative = (better[j] - x[j]) / scales[j];
                worth += λ[j] * (better[j] - x[j]);
                (step, largest) = (double.MaxNative(step, Math.Abs(relative - drift[j])), double.MaxNative(largest, Math.Abs(relative)));
                drift[j] = relative;
            }

            (objectiveErrors[k], stateErrors[k]) = (Math.Abs(cost - coarse.Costs[k] + worth - before), step);
            total += objectiveErrors[k];
        }

        double error = Math.Max(Math.Abs(fine.Objective - coarse.Objective), total / 4);
        (ObjectiveError, StateError) = (error == 0 ? 0 : error / fine.Magnitude, largest);
    }

    /// <summary>The control on the halved mesh, with its states.</summary>
    public SweptControl Fine { get; }

    /// <summary>The relative error of the coarse objective; shares that happen to cancel count in part.</summary>
    public double ObjectiveError { get; }

    /// <summary>The relative error of the objective of <see cref="Fine"/>.</summary>
    public double FineError => ObjectiveError / Gain;

    /// <summary>The largest error of a coarse state, relative to that state's peak.</summary>
    public double StateError { get; }

    /// <summary>Checks a trajectory that has its costates. Null if its control cannot be integrated with half the step.</summary>
    public static MeshCheck? Of(SweptControl coarse, bool byLaw)
    {
        SweptControl fine = coarse.On(coarse.Scheme, Mesh.Halved(coarse.Nodes), byLaw);
        fine.IsPassing = true;
        return fine.Forward() ? new(coarse, fine) : null;
    }

    /// <summary>An error of the states misleads the controls, and so costs its square.</summary>
    public bool IsWithin(double tolerance) => FineError <= tolerance && StateError <= Math.Sqrt(tolerance);

    /// <summary>The mesh with the fewest steps that should bring both errors well within what a tolerance allows.</summary>
    public Node[] Refined(double tolerance)
    {
        double[] parts = new double[coarse.Steps];
        Array.Fill(parts, 1);
        Spread(objectiveErrors, 1.5 * FineError / tolerance, parts);
        Spread(stateErrors, 4 * StateError / Math.Sqrt(tolerance), parts);
        return Mesh.Redistributed(coarse.Nodes, parts);
    }

    /// <summary>Asks for the parts that divide the sum of some errors by their excess.</summary>
    private void Spread(double[] errors, double excess, double[] parts)
    {
        (double[] likely, double total) = (new double[errors.Length], 0);
        for (int k = 0; k < errors.Length; k++)
        {
            // An error that changes sign is small in one step only by chance.
            double beside = Math.Min(errors[Math.Max(k - 1, 0)], errors[Math.Min(k + 1, errors.Length - 1)]);
            (likely[k], total) = (Math.Max(errors[k], beside / 2), total + errors[k]);
        }

        double[] ideal = total > 0 ? Mesh.Equidistributed(likely, total / excess, coarse.Scheme.Tableau.Order) : [];
        for (int k = 0; k < ideal.Length; k++)
        {
            parts[k] = Math.Max(parts[k], Math.Min(ideal[k], MostParts));
        }
    }
}

namespace EpiDsl.Inference;

/// <summary>
/// Follows the likelihood along one unknown, with the others at their best (Venzon and Moolgavkar 1988). The square root of twice its
/// fall is all but a straight line in z, so secants find an interval's end in a few steps.
/// </summary>
/// <param name="predictor">The model and the data.</param>
/// <param name="options">The loss.</param>
/// <param name="best">The estimate.</param>
/// <param name="root">The root of twice the fall at which an interval ends.</param>
internal sealed class Profile(Predictor predictor, FitOptions options, Prediction best, double root)
{
    private const int MostSteps = 40;
    private const double Precision = 2e-3;

    // A likelihood that has not fallen after a change by e to this power never will.
    private const double Endless = 25;

    // An end of a Wald interval is wrong if the root there is off by this factor.
    private const double Misleading = 1.3;

    private readonly Multistart search = new(predictor, options, null);
    private readonly Unknowns unknowns = predictor.Unknowns;
    private double? peak;

    /// <summary>The interval, given the width in z of a first step. An end that the data do not set is the bound.</summary>
    public (double Low, double High) Interval(int j, double width) => (End(j, -width), End(j, width));

    /// <summary>Whether the likelihood at an end of an interval is far from what the interval claims.</summary>
    public bool Belies(int j, (double Low, double High) interval) => new[] { interval.Low, interval.High }
        .Where(end => end > unknowns[j].Min && end < unknowns[j].Max)
        .Any(end => RootAt(j, best.Z, unknowns[j].Coordinate(end)).Root is var found && found < root / Misleading);

    private double End(int j, double step)
    {
        double limit = step < 0 ? unknowns.Lower[j] : unknowns.Upper[j], reach = Math.Min(Math.Abs(limit - best.Z[j]), Endless);
        (double Distance, double Root) inner = (0, 0), outer = (double.NaN, double.NaN);
        (double distance, double[] from) = (Math.Min(Math.Abs(step), 1), best.Z);
        for (int count = 0; count < MostSteps && inner.Distance < reach; count++)
        {
            distance = Math.Min(distance, reach);
            double z = best.Z[j] + (Math.Sign(step) * distance);
            (double[] reached, double found) = RootAt(j, from, z);
            if (Math.Abs(found - root) < Precision || outer.Distance - inner.Distance < Precision * Precision * distance)
            {
                return unknowns[j].Value(z);
            }

            (inner, outer, from) = found < root ? ((distance, found), outer, reached) : (inner, (distance, found), from);
            double share = Math.Clamp((root - inner.Root) / (outer.Root - inner.Root), 0.02, 0.98);
            distance = double.IsNaN(outer.Distance) ? distance * Math.Clamp(root / found, 1.02, 3)
                : double.Lerp(inner.Distance, outer.Distance, double.IsFinite(outer.Root) ? share : 0.5);
        }

        return double.IsFinite(outer.Distance) ? unknowns[j].Value(best.Z[j] + (Math.Sign(step) * outer.Distance))
            : step < 0 ? unknowns[j].Min
            : unknowns[j].Max;
    }

    private (double[] Z, double Root) RootAt(int j, double[] from, double held)
    {
        peak ??= search.Holding(j, best.Z)?.Log ?? throw new SolverException("The likelihood cannot be followed from the estimate.");
        double[] z = [.. from];
        z[j] = Math.Clamp(held, unknowns.Lower[j], unknowns.Upper[j]);
        return search.Holding(j, z) is (double[] reached, double log)
            ? (reached, Math.Sqrt(Math.Max(2 * (peak.Value - log), 0)))
            : (from, double.PositiveInfinity);
    }
}

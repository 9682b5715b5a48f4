namespace EpiDsl.Control.Direct;

/// <summary>The direct method's result. It keeps the states and costates, and none of the solver's working memory.</summary>
internal sealed class DirectSolution : ControlSolution
{
    private readonly Trajectory states, controls;
    private readonly double[] costates;

    private DirectSolution(Attempt attempt) =>
        (states, controls, costates) = (attempt.Result, attempt.Solver.Current, FitCostates(attempt.Solver));

    public static DirectSolution From(Attempt attempt, IterationLog log)
    {
        Trajectory result = attempt.Result;
        Limit[] limits = result.Transcription.Formulation.Limits;
        return new(attempt)
        {
            Mesh = [.. attempt.Solver.Current.Times.Distinct()],
            Objective = result.Objective,
            Iterations = log.History.Count,
            History = log.History,
            Residual = attempt.Solver.Residual,
            ErrorEstimate = attempt.Accuracy?.Estimate ?? 1,
            Scheme = "Radau collocation",
            Failure = Verdict.On(attempt, log),
            ConstraintValues = Array.ConvertAll(limits, limit => limit.Value + (limit.Sign * result.Worst(limit).Excess)),
            Multipliers = Array.ConvertAll(limits, limit => Multiplier(attempt.Solver, limit)),
        };
    }

    public override IEnumerable<double> Knots()
    {
        const double JustBefore = 1e-9, Straightness = 5e-7;
        const int MostKnots = 8000;
        Transcription transcription = controls.Transcription;
        for (int k = 0; transcription.Formulation.Limits.Length > 0 && k < transcription.Intervals; k++)
        {
            (double bend, bool jumps) = (0, false);
            for (int c = 0; c < transcription.Controls; c++)
            {
                double size = Math.Abs(controls.Mean(k, c)) + (1e-3 * transcription.Formulation.ControlScale[c]);
                bend = Math.Max(bend, Math.Abs(controls.Bulge(k, c)) / size);
                jumps |= k > 0 && Math.Abs(controls.Left(k, c) - controls.Right(k - 1, c)) > 0.1 * Straightness * size;
            }

            int parts = (int)Math.Clamp(Math.Ceiling(Math.Sqrt(bend / (2 * Straightness))), 1, 1 + (MostKnots / transcription.Intervals));
            for (int part = jumps ? -1 : 0; part < parts; part++)
            {
                yield return part < 0
                    ? Math.Max(0, controls.Times[k] - (JustBefore * controls.End))
                    : controls.Times[k] + (controls.Length(k) * part / parts);
            }
        }
    }

    public override void State(double t, Span<double> x) => states.State(t, x);

    public override void Controls(double t, Span<double> u) => controls.Controls(t, u);

    public override void Costate(double t, Span<double> λ)
    {
        (int interval, double share) = controls.Locate(t);
        RadauPoints.Interpolate(costates.AsSpan(interval * RadauPoints.Count * λ.Length), share, λ);
    }

    /// <summary>What the barrier leaves on a constraint with room to spare is not a price.</summary>
    private static double Multiplier(InteriorPoint solved, Limit limit) =>
        !limit.IsEquality && solved.Current.Worst(limit).Excess < -1e-4 * limit.Scale ? 0 : -limit.Sign * solved.Multiplier(limit);

    /// <summary>
    /// The costate at each point. The discrete costates lie on a parabola that misses the next node's. Adding the cubic that closes the
    /// gap and vanishes at the mirrored Radau points gains an order.
    /// </summary>
    private static double[] FitCostates(InteriorPoint solved)
    {
        Transcription transcription = solved.Current.Transcription;
        ReadOnlySpan<double> c = RadauPoints.Share, b = RadauPoints.Weight;
        int n = transcription.States;
        double[] points = new double[transcription.Intervals * RadauPoints.Count * n];
        for (int k = 0; k < transcription.Intervals; k++)
        {
            for (int i = 0; i < n; i++)
            {
                double gap =
                    solved.Lagrangian.Costate(k + 1)[i] - (solved.Lagrangian.WeightedCostate(k, RadauPoints.Last)[i] / b[RadauPoints.Last]);
                for (int j = 1; j < RadauPoints.Count; j++)
                {
                    double weighted = solved.Lagrangian.WeightedCostate(k, j)[i];
                    points[(((k * RadauPoints.Count) + j) * n) + i] =
                        (weighted / b[j]) + (gap * c[j] * (c[j] - 1 + c[1]) * (c[j] - 1 + c[2]) / (c[1] * c[2]));
                    points[(k * RadauPoints.Count * n) + i] +=
                        weighted / b[j] * c[1] * c[2] / c[j] / ((c[(j % 3) + 1] - c[j]) * (c[((j + 1) % 3) + 1] - c[j]));
                }
            }
        }

        return points;
    }
}

namespace EpiDsl.Control.Direct;

/// <summary>The direct method's result. It keeps the states and costates, and none of the solver's working memory.</summary>
internal static class DirectSolution
{
    public static ControlSolution From(Attempt attempt, IterationLog log)
    {
        (Candidate result, Candidate solved) = (attempt.Result, attempt.Solver.Current);
        Limit[] limits = result.Transcription.Formulation.Limits;
        return new(ControlMethod.Direct, "Radau collocation", result.States, Costates(attempt.Solver), solved.Controls, log.History)
        {
            Objective = result.Objective,
            Residual = attempt.Solver.Residual,
            ErrorEstimate = attempt.Accuracy?.Estimate ?? 1,
            Failure = Verdict.On(attempt, log),
            ConstraintValues = Array.ConvertAll(limits, limit => limit.Value + (limit.Sign * result.Worst(limit).Excess)),
            Multipliers = Array.ConvertAll(limits, limit => Multiplier(attempt.Solver, limit)),
            Knots = Knots(solved),
        };
    }

    private static IEnumerable<double> Knots(Candidate controls)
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

    /// <summary>What the barrier leaves on a constraint with room to spare is not a price.</summary>
    private static double Multiplier(InteriorPoint solved, Limit limit) =>
        !limit.IsEquality && solved.Current.Worst(limit).Excess < -1e-4 * limit.Scale ? 0 : -limit.Sign * solved.Multiplier(limit);

    private static Trajectory Costates(InteriorPoint solved)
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
}

namespace EpiDsl.Control.Direct;

/// <summary>A solve on one mesh, with the verdict on it.</summary>
/// <param name="Solver">Its last iterate and multipliers.</param>
/// <param name="Outcome">How it ended.</param>
/// <param name="Accuracy">Null if the control cannot be simulated with shorter steps.</param>
internal sealed record Attempt(InteriorPoint Solver, Outcome Outcome, Accuracy? Accuracy)
{
    /// <summary>Whether the mesh ought to be finer, and could not be made so.</summary>
    public bool IsCoarse { get; init; }

    public bool IsOptimal => Outcome == Outcome.Solved && Accuracy is not null && !IsCoarse;

    /// <summary>The best simulation of the control.</summary>
    public Trajectory Result => Accuracy?.Fine ?? Solver.Current;

    /// <summary>+1 if a free end presses on a later break of the model, −1 if on an earlier one, and otherwise 0.</summary>
    public int BlockedEnd
    {
        get
        {
            Transcription transcription = Solver.Current.Transcription;
            if (!transcription.Formulation.FreeEnd)
            {
                return 0;
            }

            (double min, double max) = transcription.Formulation.Kernels.FreeHorizon;
            double end = Solver.Current.End, near = 1e-5 * end, shift = end - transcription.Nodes[^1].Time;
            MovingNode last = transcription.Moving.All[^1];
            bool heldBySwitch = transcription.Nodes[last.Interval].Role == NodeRole.Switch;
            return end < max - near && shift > last.Latest - near ? 1 : end > min + near && shift < last.Earliest + near && !heldBySwitch ? -1 : 0;
        }
    }

    /// <summary>Lower is better: an optimum, then the least violation, then the least objective.</summary>
    public (int Grade, double Violation, double Objective) Rank =>
        (IsOptimal ? 0 : Outcome == Outcome.Solved || Outcome == Outcome.Unbounded ? 1 : Outcome == Outcome.Infeasible ? 3 : IsFeasible ? 2 : 4, Solver.Current.Transcription.Formulation.Limits.Sum(limit => RelativeViolation(limit)), Result.Objective);

    public static Attempt Better(Attempt? first, Attempt second) => first is not null && first.Rank.CompareTo(second.Rank) <= 0 ? first : second;

    private bool IsFeasible => Array.TrueForAll(Solver.Current.Transcription.Formulation.Limits, limit => RelativeViolation(limit) == 0);

    private double RelativeViolation(Limit limit) => Solver.Current.Violation(limit) / limit.Scale is > 1e-6 and var share ? share : 0;
}

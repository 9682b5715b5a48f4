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
    public Candidate Result => Accuracy?.Fine ?? Solver.Current;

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
            return end < max - near && shift > last.Latest - near ? 1
                : end > min + near && shift < last.Earliest + near && !heldBySwitch ? -1 : 0;
        }
    }

    /// <summary>Lower is better: an optimum, then the least violation, then the least objective.</summary>
    public (int Grade, double Violation, double Objective) Rank => (Grade, Violation, Result.Objective);

    public static Attempt Better(Attempt? first, Attempt second) =>
        first is not null && first.Rank.CompareTo(second.Rank) <= 0 ? first : second;

    private int Grade => Outcome switch
    {
        _ when IsOptimal => 0,
        Outcome.Solved or Outcome.Unbounded => 1,
        Outcome.Infeasible => 3,
        _ => Violation == 0 ? 2 : 4,
    };

    private double Violation => Solver.Current.Transcription.Formulation.Limits
        .Select(limit => Solver.Current.Violation(limit) / limit.Scale).Where(share => share > 1e-6).Sum();
}

namespace EpiDsl.Control.Direct;

/// <summary>Counts the Newton iterations over all meshes, and reports them.</summary>
internal sealed class IterationLog(ControlProblem problem)
{
    private const int DefaultLimit = 3000;

    public List<Iterate> History { get; } = [];

    public int Limit { get; } = problem.MaxIterations ?? DefaultLimit;

    public bool IsUsersLimit => problem.MaxIterations is not null;

    public bool IsSpent => History.Count >= Limit;

    public void Record(Candidate candidate, double residual)
    {
        History.Add(new(candidate.Objective, residual));
        problem.Progress?.Report(new(Invariant($"Newton iteration {History.Count} on {candidate.Transcription.Intervals} steps"), null));
        problem.Cancellation.ThrowIfCancellationRequested();
    }
}

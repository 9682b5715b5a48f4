namespace EpiDsl.Control.Sweeps;

/// <summary>Counts the sweeps of one solve over all its meshes, reports them, and stops on cancellation.</summary>
internal sealed class SweepLog(ControlProblem problem)
{
    private const int MostSweeps = 500;

    private readonly int limit = problem.MaxIterations ?? MostSweeps;

    public List<Iterate> History { get; } = new(MostSweeps);

    public bool IsExhausted => History.Count >= limit;

    public void Add(double objective, double residual)
    {
        problem.Cancellation.ThrowIfCancellationRequested();
        History.Add(new(objective, residual));
        problem.Progress?.Report(new("Sweeping", null));
    }
}

using EpiDsl.Solving;

namespace EpiDsl.Control.Sweeps;

/// <summary>Counts the sweeps of one solve over all its meshes, reports them, and stops on cancellation.</summary>
internal sealed class SweepLog(ControlProblem problem)
{
    private const int MostSweeps = 500;

    private readonly int limit = problem.MaxIterations ?? MostSweeps;

    public List<Iterate> History { get; } = new(MostSweeps);

    public bool IsExhausted => History.Count >= limit;

    /// <summary>The result of the sweeps so far.</summary>
    /// <param name="method">The kind of sweep.</param>
    /// <param name="swept">The last sweep, which gives the controls and costates.</param>
    /// <param name="check">Its check with half the step, whose states and objective are the better; null to keep its own.</param>
    /// <param name="error">The relative error of the objective.</param>
    public ControlSolution Result(ControlMethod method, SweptControl swept, MeshCheck? check, double error)
    {
        SweptControl finest = check?.Fine ?? swept;
        ControlFunction controls = check is null ? swept.Interpolate : swept.Law;
        return new(method, swept.Scheme.Tableau.Name, finest.States, swept.Costates, controls, [.. History])
        {
            Objective = finest.Objective,
            Residual = History[^1].Residual,
            ErrorEstimate = error,
        };
    }

    public void Add(double objective, double residual)
    {
        problem.Cancellation.ThrowIfCancellationRequested();
        History.Add(new(objective, residual));
        problem.Progress?.Report(new("Sweeping", null));
    }
}

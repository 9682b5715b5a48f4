namespace EpiDsl;

/// <summary>An optimal control was not found. The message says why, and the best iterate is at hand.</summary>
public sealed class OptimizationException : SolverException
{
    private OptimizationException(SolverException cause, Optimization best)
        : base(cause.Message, cause.Time, cause.Quantity) => Best = best;

    /// <summary>The best controls that the solver reached. They are not the optimum.</summary>
    public Optimization Best { get; }

    internal static T ThrowIfFailed<T>(T result)
        where T : Optimization => result.Failure is { } cause ? throw new OptimizationException(cause, result) : result;
}

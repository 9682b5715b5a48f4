namespace EpiDsl;

/// <summary>A fit ran out of iterations before it came to a minimum, or the chains of its posterior did not mix.</summary>
public sealed class FitException : SolverException
{
    internal FitException(FitResult best)
        : base(best.Converged
            ? "The chains have not mixed, so their draws are not the posterior. Narrow the priors, or fix what the data cannot tell apart."
            : Invariant($"The fit was still improving after {best.Iterations} iterations. ")
                + "Allow more, give better guesses or bounds, or estimate fewer values.") => Best = best;

    /// <summary>The best that was found.</summary>
    public FitResult Best { get; }
}

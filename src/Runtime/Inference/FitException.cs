namespace EpiDsl;

/// <summary>A fit ran out of iterations before it came to a minimum.</summary>
public sealed class FitException : SolverException
{
    internal FitException(FitResult best)
        : base(Invariant($"The fit was still improving after {best.Iterations} iterations. ")
            + "Allow more, give better guesses or bounds, or estimate fewer values.") => Best = best;

    /// <summary>The best that was found.</summary>
    public FitResult Best { get; }
}

namespace EpiDsl.Inference;

/// <summary>Says where the data do not settle the estimates.</summary>
internal sealed class EstimateWarnings(Estimate[] estimates, Covariance covariance, double[,] correlations)
{
    private const int MostNamed = 6;

    // Half the 95% point of χ² with one degree of freedom.
    private const double Indistinguishable = 1.92;

    private readonly int[] all = [.. Enumerable.Range(0, estimates.Length)];

    public IEnumerable<string> All(Unknowns unknowns, SearchOutcome outcome) =>
        new[] { Runaway(unknowns), Idle(unknowns), Confounded(), OnBounds(), Vague(), Rival(unknowns, outcome), Corner(outcome) }
            .OfType<string>().Concat(Correlated().Take(MostNamed));

    private bool HasRunAway(Unknowns unknowns, int j) =>
        Math.Abs(estimates[j].Value) > 1e3 * unknowns[j].Typical && !(RelativeError(j) < 100) && !estimates[j].IsOnBound;

    private string? Runaway(Unknowns unknowns) => Names(all.Where(j => HasRunAway(unknowns, j)), withValues: true) is { } names
        ? $"The search ran off to {names}, far beyond the guess, where the data set no limit. Check the model, or give bounds."
        : null;

    private string? Idle(Unknowns unknowns) => Names(all.Where(j => !covariance.HasEffect(j) && !HasRunAway(unknowns, j))) is { } names
        ? $"The data say nothing about {names}: near the estimate, no observed value depends on it. Fix it, or observe something that does."
        : null;

    private string? Confounded() => Names(covariance.Confounded) is { } names
        ? $"The data cannot tell {names} apart: other combinations of them fit exactly as well, so their values are not identifiable. "
            + "Fix one, or observe another quantity."
        : null;

    private string? OnBounds() =>
        Names(all.Where(j => estimates[j].IsOnBound && covariance.HasEffect(j)), withValues: true) is { } names
            ? $"A bound holds {names}, so the standard errors and intervals are only rough. Widen the bounds, or fix the value."
            : null;

    private string? Vague() =>
        Names(all.Where(j => covariance.IsDetermined(j) && !estimates[j].IsOnBound && RelativeError(j) > 1)) is { } names
            ? $"The data hardly determine {names}: the standard error is larger than the estimate."
            : null;

    private IEnumerable<string> Correlated() =>
        from j in all
        from k in all
        let strength = Math.Abs(correlations[j, k])
        where j < k && (strength > 0.9999 || (strength > 0.99 && Math.Max(RelativeError(j), RelativeError(k)) > 0.1))
        orderby strength descending
        select Invariant($"The data can hardly tell {Names([j, k])} apart: their correlation is {correlations[j, k]:F4}. ")
            + "Fix one, or observe another quantity.";

    /// <summary>Another minimum that fits as well, and lies far outside the intervals.</summary>
    private string? Rival(Unknowns unknowns, SearchOutcome outcome)
    {
        double score = outcome.Likelihood.Score(outcome.Best.Point.Mean) - unknowns.Priors.Penalty(outcome.Best.Point.Z);
        foreach (double[] values in outcome.Endings.Where(e => e.Score > score - Indistinguishable).Select(e => unknowns.Values(e.Z)))
        {
            int[] far = Array.FindAll(
                all, j => Math.Abs(values[j] - estimates[j].Value) > (5 * estimates[j].StandardError) + (0.1 * Math.Abs(values[j])));
            if (far.Length > 0)
            {
                string others = string.Join(", ", far.Take(MostNamed).Select(j => Invariant($"{estimates[j].Name} = {values[j]:G4}")));
                return $"Another start fits about as well, with {others}. "
                    + "The intervals do not cover that; bounds can choose between the two.";
            }
        }

        return null;
    }

    private static string? Corner(SearchOutcome outcome) => outcome.Best.Halt == Halt.Corner
        ? "The search ended where the fit changes abruptly, as when a switch passes an observation or the model ceases to be solvable. "
            + "The standard errors are only rough, and more starts may find a better fit."
        : null;

    private double RelativeError(int j) => estimates[j].StandardError / Math.Abs(estimates[j].Value);

    private string? Names(IEnumerable<int> positions, bool withValues = false)
    {
        string[] names =
            [.. positions.Select(j => $"'{estimates[j].Name}'" + (withValues ? Invariant($" at {estimates[j].Value:G6}") : ""))];
        return names.Length switch
        {
            0 => null,
            1 => names[0],
            <= MostNamed => $"{string.Join(", ", names[..^1])} and {names[^1]}",
            _ => $"{string.Join(", ", names[..(MostNamed - 1)])} and {names.Length - MostNamed + 1} more",
        };
    }
}

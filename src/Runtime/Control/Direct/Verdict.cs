using EpiDsl.CompilerServices;

namespace EpiDsl.Control.Direct;

/// <summary>Says why an attempt is not the optimum.</summary>
internal static class Verdict
{
    /// <summary>Null if it is the optimum.</summary>
    public static SolverException? On(Attempt attempt, IterationLog log) => BrokenAtStart(attempt.Result) ?? attempt switch
    {
        { IsOptimal: true } => null,
        { Outcome: Outcome.Infeasible } => Infeasible(
            attempt.Result.Transcription.Formulation.Kernels,
            attempt.Result.Transcription.Formulation.Limits,
            limit => attempt.Solver.Current.Violation(limit) / limit.Scale,
            attempt.Result.Worst),
        { Outcome: Outcome.Unbounded } => new(
            "The objective has no optimum: it keeps improving as a control grows without limit. "
                + "Give the control finite bounds, or a cost."),
        _ when log.IsSpent && log.IsUsersLimit => new(
            Invariant($"The direct method did not converge in {log.Limit} iterations; its residual is {attempt.Solver.Residual:G2}. ")
            + "Allow more iterations, or give a better guess."),
        { Outcome: Outcome.Solved, Accuracy: { } accuracy } => new(
            Invariant($"The direct method did not reach its tolerances on {attempt.Solver.Current.Transcription.Intervals} steps; ")
            + Invariant(
                $"the objective's relative error is about {accuracy.Estimate:G2}. Loosen the tolerance, or fix the number of steps.")),
        _ => new(
            Invariant($"The direct method stalled after {log.History.Count} iterations, with a residual of {attempt.Solver.Residual:G2}. ")
            + "If the optimum rides along a corner of abs, min, max or if, smooth that corner, or state it by constraints: "
            + "a cost max(a, 0) is a control z with z >= 0 and the constraint z >= a. Otherwise give a better guess."),
    };

    /// <summary>The failure of a constraint that the initial state breaks, whatever the controls; null if there is none.</summary>
    public static SolverException? BrokenAtStart(Candidate candidate)
    {
        Formulation formulation = candidate.Transcription.Formulation;
        foreach (Limit path in formulation.Paths)
        {
            if (formulation.IsSetAtStart(path, candidate.Point(0, 0), out double value)
                && path.Excess(value) > Accuracy.Feasibility * path.Scale)
            {
                string name = formulation.Kernels.Info.Constraints.NameAt(path.Index);
                return new(
                    Invariant(
                        $"Infeasible: the initial state already breaks '{name}' by {path.Excess(value):G6}, with a value of {value:G6}. ")
                    + "Change the initial state or the limit.",
                    0,
                    name);
            }
        }

        return null;
    }

    /// <summary>Names the constraints that are broken, the worst first.</summary>
    /// <param name="kernels">The model.</param>
    /// <param name="limits">Its constraints.</param>
    /// <param name="breach">By what share of its scale a constraint is broken.</param>
    /// <param name="worstOf">Its greatest excess, and when.</param>
    public static SolverException Infeasible(
        Kernels kernels, Limit[] limits, Func<Limit, double> breach, Func<Limit, (double Excess, double Time)> worstOf)
    {
        Limit[] ranked = [.. limits.Where(limit => !limit.IsPeak).OrderByDescending(breach)];
        Limit worst = ranked[0];
        (double excess, double time) = worstOf(worst);
        string name = kernels.Info.Constraints.NameAt(worst.Index);
        bool hasTime = worst.HoldsAlways && !double.IsNaN(time);
        string when = hasTime ? Invariant($" at t = {time:G6}") : "";
        string[] also = [.. ranked.Skip(1).Where(limit => breach(limit) > 1e-6).Select(limit =>
            Invariant($"'{kernels.Info.Constraints.NameAt(limit.Index)}' by {Math.Abs(worstOf(limit).Excess):G6}"))];
        return new(
            $"Infeasible: no control was found that meets '{name}'{(ranked.Length > 1 ? " along with the other constraints" : "")}. "
            + Invariant($"The nearest misses it by {Math.Abs(excess):G6}, with a value of {worst.Value + (worst.Sign * excess):G6}{when}")
            + (also.Length > 0 ? $", and misses {string.Join(", ", also.Take(3))}{(also.Length > 3 ? " and others" : "")}" : "")
            + ". Relax the limit, or widen the bounds of the controls.",
            hasTime ? time : null,
            name);
    }
}

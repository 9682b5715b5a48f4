using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Control;

/// <summary>Solves a problem from several starts, and keeps the best.</summary>
internal static class Multistart
{
    private const int RandomPieces = 6;
    private const int MostListed = 5;

    /// <summary>The first start is the problem's own; then come the lower bounds, the upper bounds, and random stepwise controls.</summary>
    public static (ControlSolution Best, string? Warning) Solve(ControlProblem problem, OptimizationOptions options)
    {
        ControlSolution first = SolverChoice.Solve(problem, options.Method);
        if (options.Starts is not (> 1 and int starts))
        {
            return (first, null);
        }

        var random = new KeyedStream(options.Seed);
        List<double> optima = first.Failure is null ? [first.Objective] : [];
        ControlSolution best = first;
        for (int start = 1; start < starts; start++)
        {
            problem.Progress?.Report(new("Trying other starts", (double)start / starts));
            if (TrySolve(Restarted(problem, start, random), options.Method) is { Failure: null } attempt)
            {
                optima.Add(attempt.Objective);
                best = attempt.Beats(best) ? attempt : best;
            }
        }

        return (best, Disagreement(optima, starts, problem));
    }

    /// <summary>Whether two objectives differ by more than the solvers' errors could explain.</summary>
    public static bool Differ(double a, double b, double tolerance) =>
        Math.Abs(a - b) > 20 * tolerance * Math.Max(Math.Abs(a), Math.Abs(b));

    private static ControlSolution? TrySolve(ControlProblem problem, OptimizationMethod method)
    {
        try
        {
            return SolverChoice.Solve(problem, method);
        }
        catch (SolverException)
        {
            return null;
        }
    }

    private static ControlProblem Restarted(ControlProblem problem, int start, KeyedStream random)
    {
        Kernels kernels = problem.Kernels;
        int m = kernels.ControlCount;
        double[] shares = [.. Enumerable.Range(0, RandomPieces * m).Select(_ => start <= 2 ? start - 1 : random.Next())];
        (double earliest, double latest) = kernels.FreeHorizon;
        double end = problem.FreeEnd ? double.Lerp(earliest, latest, 0.05 + random.Next(0, 0.9)) : problem.End;
        return problem with { End = end, Guess = Guess, Progress = null };

        void Guess(double t, Span<double> u)
        {
            int piece = Math.Clamp((int)(RandomPieces * t / end), 0, RandomPieces - 1);
            for (int i = 0; i < m; i++)
            {
                u[i] = ControlRange.Of(kernels, i).At(shares[(piece * m) + i]);
            }
        }
    }

    private static string? Disagreement(List<double> optima, int starts, ControlProblem problem)
    {
        List<double> distinct = [];
        foreach (double optimum in optima.Order())
        {
            if (distinct is [] || Differ(distinct[^1], optimum, problem.Tolerance))
            {
                distinct.Add(optimum);
            }
        }

        double sign = problem.Kernels.Info.ObjectiveSign;
        string listed = string.Join(", ", distinct.Take(MostListed).Select(optimum => Invariant($"{sign * optimum:G7}")));
        listed += distinct.Count > MostListed ? ", ..." : "";
        return distinct.Count > 1
            ? Invariant($"{starts} starts reached {distinct.Count} different optima ({listed}). ")
                + "The best is returned; more starts may find a better one."
            : optima.Count > 0 && optima.Count < starts ? Invariant($"Only {optima.Count} of {starts} starts converged.")
            : null;
    }
}

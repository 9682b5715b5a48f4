using EpiDsl.CompilerServices;
using EpiDsl.Control.Direct;
using EpiDsl.Control.Sweeps;
using EpiDsl.Integration;

namespace EpiDsl.Control;

/// <summary>A solution, and how it was reached.</summary>
/// <param name="Solution">The last solver's answer.</param>
/// <param name="Method">That solver's name.</param>
/// <param name="Earlier">The sweeps that came before the direct method took over.</param>
internal sealed record Attempt(ControlSolution Solution, string Method, IReadOnlyList<Iterate> Earlier)
{
    /// <summary>Why this is not an optimum: the solver's own reason, or that of a test that it cannot make itself.</summary>
    public SolverException? Failure { get; init; } = Solution.Failure;

    /// <summary>An optimum beats what is none; otherwise the objective decides.</summary>
    public bool Beats(Attempt other) =>
        (Failure is null) != (other.Failure is null) ? Failure is null : Solution.Objective < other.Solution.Objective;
}

/// <summary>Gives one start of a problem to the solver that suits it.</summary>
internal static class SolverChoice
{
    private const int MostRestarts = 5;

    /// <exception cref="ModelException">The textbook sweep is asked for what it cannot do.</exception>
    /// <exception cref="SolverException">There is not even a first iterate.</exception>
    public static Attempt Solve(ControlProblem problem, OptimizationMethod method)
    {
        Attempt attempt = Choose(problem, method);
        return Thresholds.Crossed(problem, attempt.Solution) is { } jump ? attempt with { Failure = jump } : attempt;
    }

    private static Attempt Choose(ControlProblem problem, OptimizationMethod method) => (method, BeyondSweeps(problem)) switch
    {
        (OptimizationMethod.Sweep, null) => new(TextbookSweep.Solve(problem), "sweep", []),
        (OptimizationMethod.Sweep, string reason) => throw new ModelException(
            $"The textbook sweep cannot solve a problem with {reason}. Use the default method, or the direct one."),
        (OptimizationMethod.Auto, null) when !HasLinearControl(problem.Kernels) => SweepFirst(problem),
        _ => Direct(problem, []),
    };

    private static string? BeyondSweeps(ControlProblem problem) =>
        problem.Kernels.Info.Constraints.Size > 0 ? "constraints"
        : problem.FreeEnd ? "a free horizon"
        : problem.PieceEdges is not null ? "stepwise controls"
        : null;

    private static bool HasLinearControl(Kernels kernels)
    {
        for (int i = 0; i < kernels.ControlCount; i++)
        {
            if (kernels.Lower[i] < kernels.Upper[i] && kernels.Info.Controls.QuantityAt(i).Law == ControlLawKind.Linear)
            {
                return true;
            }
        }

        return false;
    }

    private static Attempt SweepFirst(ControlProblem problem)
    {
        SweepSolution swept = AcceleratedSweep.Solve(problem);
        var first = new Attempt(swept, "accelerated sweep", []);
        int? left = problem.MaxIterations - swept.Iterations;
        if (swept.Failure is null || left <= 0)
        {
            return first;
        }

        ControlFunction? guess = swept.Iterations > 1 ? swept.Controls : problem.Guess;
        try
        {
            // Sweeps stall where the controls change sharply, and there the direct method underrates its error.
            double tolerance = Math.Max(problem.Tolerance / 10, Math.Min(problem.Tolerance, 1e-7));
            Attempt second = Direct(problem with { Guess = guess, MaxIterations = left, Tolerance = tolerance }, swept.History);
            return second.Beats(first) ? second : first;
        }
        catch (Exception refusal) when (refusal is SolverException or ModelException)
        {
            return first;
        }
    }

    /// <summary>A result that breaks the minimum principle is started again from controls that break it less.</summary>
    private static Attempt Direct(ControlProblem problem, IReadOnlyList<Iterate> earlier, int restarts = 0)
    {
        ControlSolution solution = DirectMethod.Solve(problem);
        var attempt = new Attempt(solution, "direct", earlier);
        bool isTestable = solution.Failure is null && problem.Kernels.Info.Constraints.Size == 0 && problem.PieceEdges is null;
        if (!isTestable || new MinimumPrinciple(problem, solution) is not { Holds: false } principle)
        {
            return attempt;
        }

        attempt = attempt with { Failure = principle.Breach() };
        int? left = problem.MaxIterations - solution.Iterations;
        if (restarts == MostRestarts || left <= 0)
        {
            return attempt;
        }

        problem = problem with { End = solution.Mesh[^1], Guess = principle.Mended, MaxIterations = left };
        Attempt again = Direct(problem, [.. earlier, .. solution.History], restarts + 1);
        return again.Beats(attempt) ? again : attempt;
    }
}

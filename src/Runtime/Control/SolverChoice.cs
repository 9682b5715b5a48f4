using EpiDsl.CompilerServices;
using EpiDsl.Control.Direct;
using EpiDsl.Control.Sweeps;

namespace EpiDsl.Control;

/// <summary>A solution, and how it was reached.</summary>
/// <param name="Solution">The last solver's answer.</param>
/// <param name="Method">That solver's name.</param>
/// <param name="Earlier">The sweeps that came before the direct method took over.</param>
internal sealed record Attempt(ControlSolution Solution, string Method, IReadOnlyList<Iterate> Earlier);

/// <summary>Gives one start of a problem to the solver that suits it.</summary>
internal static class SolverChoice
{
    /// <exception cref="ModelException">The textbook sweep is asked for what it cannot do.</exception>
    /// <exception cref="SolverException">There is not even a first iterate.</exception>
    public static Attempt Solve(ControlProblem problem, OptimizationMethod method) => (method, BeyondSweeps(problem)) switch
    {
        (OptimizationMethod.Sweep, null) => new(TextbookSweep.Solve(problem), "sweep", []),
        (OptimizationMethod.Sweep, string reason) =>
            throw new ModelException($"The textbook sweep cannot solve a problem with {reason}. Use the default method, or the direct one."),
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
        Attempt? second = TryDirect(problem with { Guess = guess, MaxIterations = left }, swept.History);
        return second is null || IsBeaten(second.Solution, swept, problem) ? first : second;
    }

    /// <summary>Where H is not convex, the direct method can settle on a point that the sweep had already passed.</summary>
    private static bool IsBeaten(ControlSolution direct, SweepSolution swept, ControlProblem problem)
    {
        try
        {
            // The sweep's last mesh may be too coarse to say what its controls achieve.
            return Beats(swept.Objective) && Beats(problem.Kernels.Info.ObjectiveSign
                * PolicyEvaluator.Evaluate(problem.Kernels, new(swept.Controls, swept.Mesh), problem.End, problem.Cancellation).Objective);
        }
        catch (SolverException)
        {
            return false;
        }

        bool Beats(double objective) => objective < direct.Objective && Multistart.Differ(objective, direct.Objective, problem.Tolerance);
    }

    private static Attempt? TryDirect(ControlProblem problem, IReadOnlyList<Iterate> earlier)
    {
        try
        {
            return Direct(problem, earlier);
        }
        catch (Exception refusal) when (refusal is SolverException or ModelException)
        {
            return null;
        }
    }

    private static Attempt Direct(ControlProblem problem, IReadOnlyList<Iterate> earlier) => new(DirectMethod.Solve(problem), "direct", earlier);
}

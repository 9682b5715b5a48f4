using EpiDsl.CompilerServices;
using EpiDsl.Control.Direct;
using EpiDsl.Control.Projected;
using EpiDsl.Control.Sweeps;
using EpiDsl.Solving;

namespace EpiDsl.Control;

/// <summary>Gives one start of a problem to the solver that suits it.</summary>
internal static class SolverChoice
{
    private const int MostRestarts = 5;

    /// <summary>The most states and controls, and the most controls that share a supply, that the direct method takes by default.</summary>
    private const int MostForNewton = 40, MostSharers = 3;

    /// <exception cref="ModelException">The textbook sweep is asked for what it cannot do.</exception>
    /// <exception cref="SolverException">There is not even a first iterate.</exception>
    public static ControlSolution Solve(ControlProblem problem, OptimizationMethod method)
    {
        ControlSolution solution = Choose(problem, method);
        return Thresholds.Crossed(problem, solution) is { } jump ? solution with { Failure = jump } : solution;
    }

    private static ControlSolution Choose(ControlProblem problem, OptimizationMethod method) => (method, BeyondSweeps(problem)) switch
    {
        (OptimizationMethod.Sweep, null) => TextbookSweep.Solve(problem),
        (OptimizationMethod.Sweep, string reason) => throw new ModelException(
            $"The textbook sweep cannot solve a problem with {reason}. Use the default method, or the direct one."),
        _ when Limit.AllOf(problem.Kernels).Any(limit => limit.IsPeak) =>
            (method == OptimizationMethod.Auto && !problem.FreeEnd ? ProjectedSweep.Solve(problem) : null) ?? throw new ModelException(
                "A peak is minimised only by the default method, to a fixed end, on a model that is not stiff for its steps. "
                + "Otherwise limit it by a constraint, such as \"I <= 0.1\"."),
        (OptimizationMethod.Auto, null) when !HasLinearControl(problem.Kernels) => SweepFirst(problem),
        (OptimizationMethod.Auto, _) when IsLarge(problem) => ProjectedSweep.Solve(problem) ?? Direct(problem),
        _ => Direct(problem),
    };

    /// <summary>Whether Newton steps would be slow: they are cubic in the size, and many are needed where groups share a supply.</summary>
    private static bool IsLarge(ControlProblem problem)
    {
        var formulation = new Formulation(problem);
        return !problem.FreeEnd && formulation.Free.Length > 0
            && (formulation.States + formulation.Free.Length > MostForNewton
                || (formulation.Degree == 2 && new Supplies(formulation).All.Any(supply => supply.Controls.Length > MostSharers)));
    }

    private static string? BeyondSweeps(ControlProblem problem) =>
        problem.Kernels.Info.Constraints.Size > 0 ? "constraints"
        : problem.FreeEnd ? "a free horizon"
        : problem.PieceEdges is not null ? "stepwise controls"
        : null;

    private static bool HasLinearControl(Kernels kernels) => Enumerable.Range(0, kernels.ControlCount)
        .Any(i => kernels.Lower[i] < kernels.Upper[i] && kernels.Info.Controls.QuantityAt(i).Law == ControlLawKind.Linear);

    private static ControlSolution SweepFirst(ControlProblem problem)
    {
        ControlSolution swept = AcceleratedSweep.Solve(problem);
        int? left = problem.MaxIterations - swept.History.Count;
        if (swept.Failure is null || left <= 0)
        {
            return swept;
        }

        ControlFunction? guess = swept.History.Count > 1 ? swept.Controls : problem.Guess;
        try
        {
            // Sweeps stall where the controls change sharply, and there the direct method underrates its error.
            double tolerance = Math.Max(problem.Tolerance / 10, Math.Min(problem.Tolerance, 1e-7));
            ControlSolution direct = Direct(problem with { Guess = guess, MaxIterations = left, Tolerance = tolerance });
            return direct.Beats(swept) ? direct.After(swept) : swept;
        }
        catch (EpiDslException)
        {
            return swept;
        }
    }

    /// <summary>A result that breaks the minimum principle is started again from controls that break it less.</summary>
    private static ControlSolution Direct(ControlProblem problem, int restarts = 0)
    {
        ControlSolution solution = DirectMethod.Solve(problem);
        bool isTestable = solution.Failure is null && problem.Kernels.Info.Constraints.Size == 0 && problem.PieceEdges is null;
        if (!isTestable || new MinimumPrinciple(problem, solution) is not { Holds: false } principle)
        {
            return solution;
        }

        solution = solution with { Failure = principle.Breach() };
        int? left = problem.MaxIterations - solution.History.Count;
        if (restarts == MostRestarts || left <= 0)
        {
            return solution;
        }

        ControlSolution again = Direct(problem with { End = solution.End, Guess = principle.Mended, MaxIterations = left }, restarts + 1);
        return again.Beats(solution) ? again.After(solution) : solution;
    }
}

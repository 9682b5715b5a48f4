using EpiDsl.Solving;

namespace EpiDsl.Control.Direct;

/// <summary>
/// Optimal control by Radau collocation and a stage-wise interior-point method, for constraints, bang-bang and singular arcs, stepwise
/// controls and free horizons. Its work and memory are linear in the number of steps.
/// </summary>
internal static class DirectMethod
{
    private const int FewestIntervals = 100;

    /// <exception cref="ModelException">The problem is too large.</exception>
    /// <exception cref="SolverException">The model cannot be simulated at all.</exception>
    internal static ControlSolution Solve(ControlProblem problem)
    {
        var formulation = new Formulation(problem);
        var collocation = new Collocation(formulation);
        var search = new Search(formulation, collocation, new(formulation, collocation), new(problem));
        Attempt best = formulation.FreeEnd ? search.OverHorizons() : search.OverGuesses(problem.End, problem.Guess);
        return DirectSolution.From(best, search.Log);
    }

    private sealed record Search(Formulation Formulation, Collocation Collocation, Placement Placement, IterationLog Log)
    {
        /// <summary>A free end cannot cross a break of the model within one mesh, so this bisects for the stretch that holds it.</summary>
        public Attempt OverHorizons()
        {
            (double low, double high) = Formulation.Kernels.FreeHorizon;
            double[] edges = [low, .. new Timeline(Formulation.Kernels, high).Breaks.Where(t => t > low), high];
            (double end, ControlFunction? guess) = (Formulation.Problem.End, Formulation.Problem.Guess);
            for (Attempt? best = null; ; end = (low + high) / 2)
            {
                int next = Math.Clamp(Array.FindLastIndex(edges, edge => edge <= end) + 1, 1, edges.Length - 1);
                (double min, double max) = Placement.Ends = (Math.Max(edges[next - 1], low), Math.Min(edges[next], high));
                double margin = 0.05 * Math.Min(max - min, end > 0 ? end : high);
                Attempt attempt = OverGuesses(Math.Clamp(end, min + margin, max - margin), guess);
                best = Attempt.Better(best, attempt);
                int blocked = attempt.BlockedEnd;
                (low, high) = blocked > 0 ? (attempt.Result.End, high) : blocked < 0 ? (low, attempt.Result.End) : (low, low);
                if (high - low <= 1e-4 * high || Log.IsSpent)
                {
                    return Log.IsSpent && high > low ? best with { Outcome = Outcome.OutOfIterations } : best;
                }
            }
        }

        /// <summary>A failure, and above all a verdict of infeasible, may be the fault of the first guess; so others are tried.</summary>
        public Attempt OverGuesses(double end, ControlFunction? given)
        {
            RequireRoom(end);
            Attempt? best = null;
            foreach ((int place, Candidate guess) in FirstGuesses.Rank(Formulation, Placement, end, given).Take(4).Index())
            {
                if (Verdict.BrokenAtStart(guess) is not null)
                {
                    return new(new(guess, Collocation, new(Formulation), Log), Outcome.Infeasible, null);
                }

                Formulation.SeeksCorners = false;
                Formulation.MeasureControls(guess, afresh: given is null || place > 0);

                // A faint first barrier keeps the user's guess in its own valley.
                double softness = given is not null && place == 0 ? 0.01 : 0.1;
                best = Attempt.Better(best, new MeshRefinement(Formulation, Collocation, Placement, Log).Run(guess, softness));
                if (best.Outcome is Outcome.Solved or Outcome.Unbounded || Log.IsSpent)
                {
                    break;
                }
            }

            return best!;
        }

        private void RequireRoom(double end)
        {
            int steps = Math.Max(Formulation.FirstMesh(end).Length, FewestIntervals);
            if (steps > Placement.MostIntervals)
            {
                throw new ModelException(Invariant(
                    $"The direct method cannot hold {Formulation.States} states, {Formulation.Free.Length} controls ")
                    + Invariant($"and {Formulation.Limits.Length} constraints on {steps} steps in a gigabyte; ")
                    + Invariant($"it has room for {Placement.MostIntervals} steps. Use fewer groups, steps, pieces or rows of input."));
            }
        }
    }
}

using EpiDsl.Solving;

namespace EpiDsl.Control.Direct;

/// <summary>From one first guess: solves, judges the result, improves the mesh, and solves again until all tolerances are met.</summary>
internal sealed class MeshRefinement(Formulation formulation, Collocation collocation, Placement placement, IterationLog log)
{
    private const int MostRounds = 30;
    private const int MostSteps = 20_000;
    private const int MostSetbacks = 5;
    private const int MostOutruns = 60;
    private const int MostPlacements = 8;
    private const int MostPolishes = 6;

    // How well the least violation of an infeasible problem is found.
    private const double InfeasibleTolerance = 3e-4;

    private readonly Prices prices = new(formulation);

    // The latest result that would do, if the rounds that only polish it go wrong.
    private Attempt? fallback;
    private int placements, lastPlacements, polishes, setbacks, outruns, infeasibleRounds;

    private bool Refines => formulation.Problem.Steps is null;

    /// <summary>
    /// Whether many controls share a curved constraint. Switch nodes would then wander, at great cost, to trade the errors of their
    /// neighbours; so short steps locate the jumps.
    /// </summary>
    private bool IsCrowded => formulation.Degree == 2 && formulation.Free.Length > 2;

    public Attempt Run(Candidate guess, double softness)
    {
        int firstSteps = guess.Transcription.Intervals;
        Accuracy? earlier = null;
        for (int round = 0; ; round++)
        {
            var solver = new InteriorPoint(guess, collocation, prices, log);
            Outcome outcome = solver.Solve(softness);
            var attempt = new Attempt(solver, outcome, Accuracy.Of(solver, collocation));
            if (outcome == Outcome.Solved && attempt.Accuracy is { } accuracy)
            {
                earlier?.Calibrate(accuracy);
                earlier = accuracy;
            }

            if (outcome is Outcome.OutOfIterations or Outcome.Unbounded || (outcome != Outcome.Unresolved && attempt.BlockedEnd != 0))
            {
                return fallback ?? attempt;
            }

            bool sound = outcome is Outcome.Solved or Outcome.Infeasible && attempt.Accuracy is not null;
            Plan? plan = sound ? Improve(attempt) : Recover(attempt);
            if (plan is null)
            {
                return sound ? attempt : fallback ?? attempt;
            }

            fallback = outcome == Outcome.Infeasible || (sound && !plan.IsNeeded) ? attempt
                : sound && fallback?.IsOptimal != true ? null : fallback;

            if (outcome == Outcome.Solved)
            {
                prices.LowerPenalties(solver);
            }

            bool hasRoom = round - outruns < MostRounds && plan.Nodes.Length <= Math.Max(MostSteps, 4 * firstSteps);
            Candidate? next = hasRoom ? CarryOver(solver, plan) : null;
            if (next is null)
            {
                return fallback ?? attempt with { IsCoarse = true };
            }

            guess = next;
        }
    }

    /// <summary>The first iterate on the next mesh, for which this sets the barrier. Null if the model cannot be simulated.</summary>
    private Candidate? CarryOver(InteriorPoint solved, Plan plan)
    {
        double leverage = Math.Max(prices.Leverage, 0.01 * solved.Magnitude);
        prices.Barrier = Math.Max(prices.Barrier, Math.Min(plan.Barrier, 1e-3 * Math.Min(leverage, solved.Magnitude)));
        double inset = Math.Clamp(prices.Barrier / Math.Max(leverage, solved.Magnitude), 1e-13, 1e-4);
        return placement.Place(plan.Nodes, plan.Controls, solved.Current, inset);
    }

    /// <summary>Null if the mesh will do.</summary>
    private Plan? Improve(Attempt attempt)
    {
        (InteriorPoint solved, Accuracy accuracy) = (attempt.Solver, attempt.Accuracy!);
        Candidate current = solved.Current;
        var junctions = new Junctions(solved);
        if (attempt.Outcome == Outcome.Infeasible && ++infeasibleRounds > (accuracy.Estimate < 0.1 ? 2 : 6))
        {
            return null;
        }

        // Switches that could not be placed on a rough mesh get two more chances on the last.
        bool mayPlace = !IsCrowded
            && (placements < MostPlacements || (accuracy.Estimate <= formulation.Problem.Tolerance && lastPlacements++ < 2));
        Jump[] unplaced = mayPlace && attempt.Outcome == Outcome.Solved ? [.. junctions.Jumps.Where(junctions.IsUnplaced)] : [];
        int[] parts = new int[current.Transcription.Intervals];
        if (Refines)
        {
            // At first, errors in the control are put down to the jumps that it has smeared.
            AskForAccuracy(attempt, parts, judgeControl: unplaced.Length == 0 || placements >= 2);
        }

        bool needed = parts.AsSpan().ContainsAnyExceptInRange(0, 1) || (Refines && accuracy.Estimate > formulation.Problem.Tolerance);
        if (Refines && attempt.Outcome == Outcome.Solved && (unplaced.Length == 0 || placements >= 2)
            && polishes++ < (IsCrowded ? 3 : MostPolishes))
        {
            junctions.AskForCorners(parts, andJumps: IsCrowded);
            if (polishes <= 2)
            {
                ControlGain.AskForSmoothness(current, parts);
            }
        }

        Node[] mesh = Mesh.Divide(current.Nodes(), parts);
        double gain = Math.Max(accuracy.Estimate * solved.Magnitude, 10 * prices.Barrier);
        if (unplaced.Length > 0)
        {
            placements++;
            var switches = new SwitchNodes(current, mesh, junctions.Jumps);
            return new(switches.Mesh, switches.Controls, 0.01 * gain, needed);
        }

        return mesh.Length > parts.Length + 1 ? new(mesh, current.Controls, 0.3 * gain, needed) : null;
    }

    private void AskForAccuracy(Attempt attempt, int[] parts, bool judgeControl)
    {
        Accuracy accuracy = attempt.Accuracy!;
        double tolerance = attempt.Outcome == Outcome.Solved ? Math.Max(formulation.Problem.Tolerance, 1e-12) : InfeasibleTolerance;
        accuracy.AskForIntegration(parts, tolerance);
        if (judgeControl)
        {
            Mesh.AskForSum(parts, accuracy.ControlErrors, tolerance * attempt.Solver.Magnitude, 2.5 + formulation.Degree);
        }

        if (attempt.Outcome == Outcome.Solved)
        {
            accuracy.AskForFeasibility(parts);
        }
    }

    /// <summary>
    /// After a solve that did not end well, frees the switches, and refines where the trajectory is rough. Null to give up.
    /// </summary>
    private Plan? Recover(Attempt attempt)
    {
        Candidate current = attempt.Solver.Current;
        int[] parts = new int[current.Transcription.Intervals];
        if (Refines && attempt.Outcome != Outcome.Unresolved)
        {
            attempt.Accuracy?.AskForIntegration(
                parts, Math.Max(formulation.Problem.Tolerance, 1e-3 * Math.Min(attempt.Solver.Residual, 1)));
        }

        // A wave that keeps moving ahead of the short steps needs them everywhere.
        (outruns, setbacks) = attempt.Outcome == Outcome.Unresolved ? (outruns + 1, setbacks) : (outruns, setbacks + 1);
        for (int k = 0; Refines && k < parts.Length; k++)
        {
            bool isLong = attempt.Outcome == Outcome.Unresolved && outruns % 3 == 0 && current.Transcription.Share(k) * parts.Length > 1;
            parts[k] = attempt.Accuracy is null || isLong ? 2 : parts[k];
        }

        formulation.SeeksCorners |= attempt.Outcome == Outcome.Stalled && !current.Transcription.HasSwitches;
        placements += attempt.Outcome == Outcome.Stalled && current.Transcription.Moving.All.Count > 0 ? 3 : 0;
        double barrier = attempt.Outcome == Outcome.Unresolved ? prices.Barrier
            : Math.Max(10 * prices.Barrier, Math.Min(attempt.Solver.Residual, 1e-3) * attempt.Solver.Magnitude);
        Node[] mesh = new SwitchNodes(current, Mesh.Divide(current.Nodes(), parts), []).Mesh;
        return setbacks <= MostSetbacks && outruns <= MostOutruns ? new(mesh, current.Controls, barrier, IsNeeded: true) : null;
    }

    /// <summary>The next round's mesh, first guess and barrier, and whether the last result is too inaccurate without it.</summary>
    private sealed record Plan(Node[] Nodes, ControlFunction Controls, double Barrier, bool IsNeeded);
}

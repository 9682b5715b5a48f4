using EpiDsl.Control;

namespace EpiDsl.Ensembles;

/// <summary>Solves the members of a batch: side by side in lanes where that works, and apart where it does not.</summary>
internal sealed class BatchSolver(EnsemblePlan plan, Batch batch, CancellationToken cancellation)
{
    private readonly LaneSolver? lanes = LaneSolver.For(plan, batch, cancellation);
    private readonly OptimizationOptions objectiveAlone =
        new() { Until = plan.GivenEnd, Tolerance = ProblemReader.DefaultTolerance, SkipsBaseline = true };
    private LoneSolver? lone;

    public void Solve()
    {
        int width = lanes?.Width ?? 1;
        for (int start = 0; start < batch.Count; start += width)
        {
            int count = Math.Min(width, batch.Count - start), apart = plan.Simulates ? lanes?.Solve(start, count) ?? 1 : 0;
            for (int lane = 0; lane < count && (apart != 0 || plan.SolvedMeasures.Length > 0 || plan.JudgesConstraints); lane++)
            {
                Complete(start + lane, simulate: ((apart >> lane) & 1) != 0);
            }
        }
    }

    private void Complete(int position, bool simulate)
    {
        try
        {
            if (simulate)
            {
                // What a lane said of a member that it gave up no longer counts.
                batch.Warnings[position] = null;
                batch.SolvedApart += plan.Options is { Policy: null, Stochastic: null } ? 1 : 0;
                (lone ??= new(plan, batch, cancellation)).Solve(position);
            }

            PolicyEvaluation? evaluation = null;
            PolicyEvaluation Evaluation() => evaluation ??=
                PolicyEvaluator.Evaluate(batch.Compile(position), plan.Options.Policy ?? Policy.Baseline, plan.End, cancellation);
            foreach (int m in plan.SolvedMeasures)
            {
                Measure measure = plan.Options.Measures[m];
                double value = measure.Kind == MeasureKind.R0 ? plan.Study!.ReproductionNumber(batch.Compile(position))
                    : plan.EvaluatesPolicy ? Evaluation().Objective
                    : Optimum(position);
                batch.Measure(m)[position] = double.IsFinite(value)
                    ? value
                    : throw new SolverException(Invariant($"{measure.Name} is {value}."));
            }

            for (int c = 0; c < batch.Broken.Length; c++)
            {
                batch.Broken[c] += ConstraintRisk.IsBroken(Evaluation().Constraints[c]) ? 1 : 0;
            }
        }
        catch (EpiDslException failure)
        {
            batch.Fail(position, failure.Message);
        }
    }

    private double Optimum(int position)
    {
        var optimum = batch.ModelOf(position).Optimize(objectiveAlone, null, cancellation);
        batch.Warnings[position] ??= optimum.Warnings is [var warning, ..] ? warning : null;
        return optimum.Objective;
    }
}

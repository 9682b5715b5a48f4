namespace EpiDsl.Tests.Direct;

/// <summary>Simulates an optimal control again with the adaptive integrator, which shares nothing with the direct method.</summary>
internal static class Replay
{
    /// <summary>Optimises, and asserts that the control alone gives the same objective and keeps the constraints.</summary>
    public static Optimization Verified(Model model, OptimizationOptions? options = null)
    {
        Optimization best = model.Optimize(options);
        PolicyEvaluation again = model.Evaluate(best.Policy, best.Horizon);
        Close.Relative(best.Objective, again.Objective, 1e-6);
        Close.Absolute(0, Violation(again), 1e-6);
        return best;
    }

    /// <summary>The worst of any constraint, between grid points too, as a share of its limit, or of 1 if that is 0.</summary>
    public static double Violation(PolicyEvaluation run) =>
        run.Constraints.Select(outcome => outcome.Violation / (outcome.Limit == 0 ? 1 : Math.Abs(outcome.Limit))).DefaultIfEmpty().Max();
}

using EpiDsl.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Control;

/// <summary>Integrates a model and its functionals under a policy, with the adaptive solver and so apart from any optimiser.</summary>
internal static class PolicyEvaluator
{
    /// <exception cref="SolverException">The model cannot be integrated under this policy.</exception>
    public static PolicyEvaluation Evaluate(Kernels kernels, Policy policy, double end, CancellationToken cancellation)
    {
        var functionals = new Observable[kernels.FunctionalCount];
        for (int i = 0; i < functionals.Length; i++)
        {
            functionals[i] = Observable.Functional(kernels.Info, i);
        }

        (ControlFunction controls, bool isBaseline) = (policy.Bind(kernels), policy == Policy.Baseline);
        var system = new ModelSystem(kernels, new(kernels, end, policy.Breaks), isBaseline ? null : controls, functionals);
        Solved<DenseSolution> solved =
            new Solver(system.Size, cancellation).Solve(system, Tolerances.For(kernels, system.Size), () => new DenseSolution());

        double[] totals = new double[functionals.Length];
        kernels.Final(end, solved.Final.AsSpan(0, kernels.StateCount), totals);
        Numerics.Vectors.AddScaled(totals, totals, 1, solved.Final.AsSpan(kernels.StateCount));
        solved.Warnings.AddRange(isBaseline ? [] : policy.BoundsWarning(kernels, system.Timeline));
        return double.IsFinite(totals[0])
            ? new(new(kernels, controls, new(end, null, null), solved.Observer, solved.Report, solved.Warnings), totals)
            : throw new SolverException(
                Invariant($"The final part of the objective is {totals[0]} at t = {end:G6}. ") + Failures.GuardRemedy, end);
    }
}

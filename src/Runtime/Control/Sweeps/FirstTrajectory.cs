using EpiDsl.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Control.Sweeps;

/// <summary>Where the accelerated sweep starts: the user's guess or a constant control, on the coarsest mesh that follows it.</summary>
internal static class FirstTrajectory
{
    private const int FewestSteps = 12;

    /// <summary>A rate that changes with time may have a brief bump, which no check finds unless some stage falls on it.</summary>
    private const int FewestStepsInTime = 100;

    /// <summary>Off the middle, where a symmetric problem has a stationary point that may be no minimum.</summary>
    private const double FirstShare = 0.45;

    /// <exception cref="SolverException">The model can be integrated under none of the first controls.</exception>
    public static SweptControl For(ControlProblem problem)
    {
        Kernels kernels = problem.Kernels;
        int steps = kernels.Info.Has(ModelTraits.RatesUseTime | ModelTraits.CostsUseTime) ? FewestStepsInTime : FewestSteps;
        Node[] mesh = Mesh.Even(Mesh.Anchors(kernels, problem.End), steps);
        Scheme scheme = Rk4Scheme.For(kernels);
        return (problem.Guess is { } guess ? Under(guess) : null)
            ?? Under(Constant(kernels, FirstShare, reach: 1))
            ?? Under(Constant(kernels, 0, reach: 0))
            ?? Under(Constant(kernels, 1, reach: double.PositiveInfinity))
            ?? Under(Constant(kernels, 0, reach: double.PositiveInfinity))
            ?? throw NoStart(problem);

        SweptControl? Under(ControlFunction controls) => MeshMarch.Fit(scheme, mesh, controls, problem.Cancellation);
    }

    /// <summary>Controls a share of the way between their bounds, but within reach of their baselines, since bounds may be loose.</summary>
    public static ControlFunction Constant(Kernels kernels, double share, double reach)
    {
        double[] values = new double[kernels.ControlCount];
        for (int i = 0; i < values.Length; i++)
        {
            double baseline = Math.Clamp(kernels.Baseline[i], kernels.Lower[i], kernels.Upper[i]);
            values[i] = Math.Clamp(ControlRange.Of(kernels, i).At(share), baseline - reach, baseline + reach);
        }

        return (_, u) => values.CopyTo(u);
    }

    /// <summary>Where the model itself is at fault, the adaptive solver throws and says how.</summary>
    private static SolverException NoStart(ControlProblem problem)
    {
        PolicyEvaluator.Evaluate(problem.Kernels, Policy.Baseline, problem.End, problem.Cancellation);
        return new("The sweep cannot start: the model needs more steps than it can store. Shorten the horizon, or slow the fastest rates.");
    }
}

using EpiDsl.CompilerServices;
using EpiDsl.Numerics;
using EpiDsl.Solving;

namespace EpiDsl.Control.Sweeps;

/// <summary>
/// The sweep as papers give it: RK4 forward with the controls averaged at half steps; RK4 backward with states and controls averaged
/// at half steps; the clamped law; the mean of the new controls and the old. It is here so that papers can be reproduced.
/// </summary>
internal sealed class TextbookSweep : IDisposable
{
    public const int DefaultSteps = 1000;

    private const string Remedy = "The textbook sweep cycles on many problems; the default method does not.";

    private readonly ControlProblem problem;
    private readonly SweptControl swept;
    private readonly OptimalityGap gap;
    private readonly SweepLog log;
    private readonly double[] difference, best;

    private TextbookSweep(ControlProblem problem)
    {
        Kernels kernels = problem.Kernels;
        swept = new(Rk4Scheme.For(kernels), Mesh.Even(Mesh.Anchors(kernels, problem.End), problem.Steps ?? DefaultSteps));
        (this.problem, gap, log) = (problem, new(swept), new(problem));
        (difference, best) = (new double[swept.Controls.Length], new double[swept.Controls.Length]);
        swept.Follow(problem.Guess ?? ((_, u) => kernels.Baseline.CopyTo(u)));
        gap.Clamp();
    }

    /// <exception cref="SolverException">Not even the first controls can be integrated at this step.</exception>
    public static ControlSolution Solve(ControlProblem problem)
    {
        using var sweep = new TextbookSweep(problem);
        return sweep.Run();
    }

    public void Dispose() => gap.Dispose();

    private ControlSolution Run()
    {
        double least = double.PositiveInfinity;
        while (Sweep())
        {
            bool converged = gap.Residual <= problem.Tolerance && gap.ConfirmLaw(problem.Tolerance);
            if (converged || swept.Objective < least)
            {
                // Halving never quite reaches a bound; the law does.
                least = swept.Objective;
                (converged ? gap.Law : swept.Controls).CopyTo(best);
            }

            if (converged || log.IsExhausted || !double.IsFinite(gap.Residual))
            {
                return Finish(converged ? null
                    : double.IsFinite(gap.Residual) ? SweepFailures.Unsettled(swept, gap, log, Remedy)
                    : SweepFailures.NotFinite(swept, gap));
            }

            Vectors.AddScaled(swept.Controls, swept.Controls, 0.5, difference);
        }

        return log.History.Count == 0 ? throw Unstable() : Finish(Unstable());
    }

    /// <summary>One sweep, which leaves law − u behind. False if the forward pass is unstable.</summary>
    private bool Sweep()
    {
        AverageAtHalfSteps(swept.Controls);
        if (!swept.Forward() || !swept.IsStable())
        {
            return false;
        }

        int n = swept.Kernels.StateCount;
        for (int k = 0; k < swept.Steps; k++)
        {
            swept.States.Last(k).CopyTo(swept.StateAt((4 * k) + 3));
            Average(swept.States.Points(k), n);
        }

        swept.Backward();
        for (int k = 0; k < swept.Steps; k++)
        {
            swept.Costates.Point(k, 0).CopyTo(swept.CostateAt(4 * k));
            swept.UpdateCoefficients(4 * k);
        }

        gap.ApplyLaw();
        AverageAtHalfSteps(gap.Law);
        gap.Compare(difference);
        log.Add(swept.Objective, gap.Residual);
        return true;
    }

    /// <summary>Sets the two middle stages of a step to the mean of the outer two.</summary>
    private static void Average(Span<double> stages, int width)
    {
        for (int j = 0; j < width; j++)
        {
            stages[width + j] = stages[(2 * width) + j] = (stages[j] + stages[(3 * width) + j]) / 2;
        }
    }

    private void AverageAtHalfSteps(Span<double> controls)
    {
        for (int k = 0, m = swept.Kernels.ControlCount; k < swept.Steps; k++)
        {
            Average(controls[(4 * k * m)..], m);
        }
    }

    private ControlSolution Finish(SolverException? failure)
    {
        best.CopyTo(swept.Controls);
        swept.Forward();
        swept.Backward();

        // Half the step under the law shows both the error of RK4 and what straight lines between the controls lose.
        double error = MeshCheck.Of(swept, byLaw: failure is null)?.ObjectiveError ?? double.PositiveInfinity;
        return log.Result(ControlMethod.TextbookSweep, swept, null, error) with { Failure = failure };
    }

    /// <summary>A fault of the model itself comes out of the adaptive solve; otherwise the step is to blame.</summary>
    private SolverException Unstable()
    {
        Kernels kernels = swept.Kernels;
        var policy = new Policy(swept.Interpolate, []);
        Simulation run = PolicyEvaluator.Evaluate(kernels, policy, problem.End, problem.Cancellation).Run;
        var rate = new FastestRate(kernels);
        double[] u = new double[kernels.ControlCount];
        (double time, double fastest) = TimeGrid.Even(problem.End, 200).Select(t => (t, RateAt(t))).MaxBy(point => point.Item2);
        double needed = Math.Max(Math.Ceiling(1.05 * fastest * problem.End / RungeKutta4.StabilityLimit), 2 * swept.Steps);
        return new(
            Invariant($"RK4 is unstable with {swept.Steps} steps: the model's fastest rate is {fastest:G4}, at t = {time:G6}. ")
            + Invariant($"The textbook sweep needs about {needed} steps; the default method chooses its own, and takes stiff models."),
            time);

        double RateAt(double t)
        {
            swept.Interpolate(t, u);
            return rate.At(t, run.StateAt(t), u);
        }
    }
}

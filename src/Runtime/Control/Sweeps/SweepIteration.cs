using EpiDsl.Numerics;

namespace EpiDsl.Control.Sweeps;

/// <summary>How the sweeps on one mesh ended.</summary>
internal enum SweepOutcome
{
    Converged,

    /// <summary>The controls want to go where the mesh is too coarse to follow.</summary>
    MeshTooCoarse,

    /// <summary>A costate or a control is not finite.</summary>
    NotFinite,

    /// <summary>H is not convex in a control, which then has no formula to sweep with.</summary>
    BangBang,

    Stalled,

    OutOfSweeps,
}

/// <summary>
/// Sweeps on one mesh. Each takes Anderson's step, or if that would raise the objective, as much of the way to the law as lowers it.
/// So the trajectory always ends with the best controls so far. Nothing is allocated.
/// </summary>
internal sealed class SweepIteration : IDisposable
{
    private readonly SweptControl swept;
    private readonly SweepLog log;
    private readonly OptimalityGap gap;
    private readonly Anderson anderson;
    private readonly Strips strips;
    private double objective, slack;
    private int sweeps, roughTrials;

    public SweepIteration(SweptControl swept, SweepLog log) =>
        (this.swept, this.log, gap, anderson, strips) =
            (swept, log, new(swept), new(swept.Controls.Length), new(3, swept.Controls.Length));

    public OptimalityGap Gap => gap;

    /// <summary>The share of the way to the law that a plain step takes.</summary>
    public double Damping { get; set; } = 1;

    /// <summary>The sweeps to wait for the residual to halve: more for a large model, on which the direct method is slow.</summary>
    private int Patience => 25 + (2 * (swept.Kernels.StateCount + swept.Kernels.ControlCount));

    private Span<double> Accepted => strips[2];

    /// <summary>Law − u at the last sweep; the other of the two strips holds that of the sweep before.</summary>
    private Span<double> Difference => strips[sweeps & 1];

    /// <summary>As <see cref="Run"/>, and makes sure that the law is the least of H over all controls, not only over those near.</summary>
    public SweepOutcome Finish(double residual, double relativeGap)
    {
        SweepOutcome outcome = Run(residual, relativeGap);
        if (outcome != SweepOutcome.Converged || gap.ConfirmLaw(relativeGap))
        {
            return outcome;
        }

        gap.ApplyLaw();
        gap.Compare(Difference);
        return Run(residual, relativeGap);
    }

    /// <summary>Sweeps from a trajectory that has its states, until the residual and the relative gap are within their targets.</summary>
    public SweepOutcome Run(double residual, double relativeGap)
    {
        if (sweeps == 0)
        {
            Sweep();
        }

        if (double.IsFinite(gap.Residual) && gap.HasBangBangControl())
        {
            return SweepOutcome.BangBang;
        }

        (double record, int sinceRecord) = (gap.Residual, 0);
        while (!(gap.Residual <= residual && gap.Gap <= relativeGap * swept.Magnitude))
        {
            (record, sinceRecord) = gap.Residual < record / 2 ? (gap.Residual, 0) : (record, sinceRecord + 1);
            if (Obstacle(sinceRecord) is { } obstacle)
            {
                return obstacle;
            }

            swept.Controls.CopyTo(Accepted);
            objective = swept.Objective;
            slack = (1e-14 + (swept.Scheme.IsImplicit ? swept.Scheme.Precision : 0)) * swept.Magnitude;
            if (!Accelerate() && !FallBack())
            {
                Accepted.CopyTo(swept.Controls);
                swept.Forward();
                return roughTrials > 0 ? SweepOutcome.MeshTooCoarse : SweepOutcome.Stalled;
            }

            Span<double> before = Difference;
            Sweep();
            anderson.Add(gap.Metric, Accepted, before, swept.Controls, Difference);
        }

        return SweepOutcome.Converged;
    }

    public void Dispose()
    {
        strips.Dispose();
        anderson.Dispose();
        gap.Dispose();
    }

    private SweepOutcome? Obstacle(int sinceRecord) =>
        !double.IsFinite(gap.Residual) ? SweepOutcome.NotFinite
        : log.IsExhausted ? SweepOutcome.OutOfSweeps
        : roughTrials > 4 ? SweepOutcome.MeshTooCoarse
        : sinceRecord > Patience ? SweepOutcome.Stalled
        : null;

    private void Sweep()
    {
        sweeps++;
        swept.Backward();
        gap.ApplyLaw();
        gap.Compare(Difference);
        log.Add(swept.Objective, gap.Residual);
    }

    private bool Accelerate() =>
        !anderson.IsEmpty && anderson.Extrapolate(gap.Metric, Accepted, Difference, swept.Controls) && IsDescent();

    /// <summary>Shortens the step to the minimum of a parabola through the objective, until that falls.</summary>
    private bool FallBack()
    {
        for (Damping = Math.Min(1, 2 * Damping); Damping > 1e-7;)
        {
            Vectors.AddScaled(swept.Controls, Accepted, Damping, Difference);
            if (IsDescent())
            {
                return true;
            }

            double fall = gap.Gap * Damping, best = fall / (2 * (swept.Objective - objective + fall));
            Damping *= best > 0.1 ? Math.Min(best, 0.5) : swept.Objective > objective ? 0.1 : 0.5;
        }

        return false;
    }

    /// <summary>Integrates the trajectory's controls. An unstable step can give any objective, so it is never a descent.</summary>
    private bool IsDescent()
    {
        gap.Clamp();
        bool finite = swept.Forward();
        if (finite && swept.Objective > objective + slack)
        {
            return false;
        }

        bool resolved = finite && (gap.Residual < 0.05 || swept.IsStable());
        roughTrials += resolved ? 0 : 1;
        return resolved;
    }
}

using System.Runtime.CompilerServices;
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
    private const int Patience = 30;
    private static readonly double Grow = Knob.D("GROW", 2), Beta = Knob.D("BETA", 1);
    private static readonly int Forgets = Knob.I("FORGET", 0);

    private readonly Trajectory trajectory;
    private readonly SweepLog log;
    private readonly OptimalityGap gap;
    private readonly Anderson anderson;
    private readonly double[] accepted;
    private double[] difference, nextDifference;
    private double objective, slack;
    private int roughTrials;

    public SweepIteration(Trajectory trajectory, SweepLog log)
    {
        (this.trajectory, this.log, gap) = (trajectory, log, new(trajectory));
        int length = trajectory.Controls.Length;
        (anderson, accepted, difference, nextDifference) = (new(gap.Metric), new double[length], new double[length], new double[length]);
    }

    public OptimalityGap Gap => gap;

    /// <summary>The share of the way to the law that a plain step takes.</summary>
    public double Damping { get; set; } = 1;

    /// <summary>Sweeps from a trajectory whose states are computed, until the residual and the relative gap are within their targets.</summary>
    public SweepOutcome Run(double residual, double relativeGap)
    {
        Sweep(difference);
        if (double.IsFinite(gap.Residual) && gap.HasBangBangControl())
        {
            return SweepOutcome.BangBang;
        }

        (double record, int sinceRecord) = (gap.Residual, 0);
        while (!(gap.Residual <= residual && gap.Gap <= relativeGap * trajectory.Magnitude))
        {
            (record, sinceRecord) = gap.Residual < record / 2 ? (gap.Residual, 0) : (record, sinceRecord + 1);
            if (Obstacle(sinceRecord) is { } obstacle)
            {
                return obstacle;
            }

            trajectory.Controls.CopyTo(accepted, 0);
            (objective, slack) = (trajectory.Objective, (1e-14 + (trajectory.Scheme.IsImplicit ? trajectory.Scheme.Precision : 0)) * trajectory.Magnitude);
            if (!Accelerate() && !FallBack())
            {
                accepted.CopyTo(trajectory.Controls, 0);
                trajectory.Forward();
                return roughTrials > 0 ? SweepOutcome.MeshTooCoarse : SweepOutcome.Stalled;
            }

            Sweep(nextDifference);
            anderson.Add(accepted, difference, trajectory.Controls, nextDifference);
            (difference, nextDifference) = (nextDifference, difference);
        }

        return SweepOutcome.Converged;
    }

    public void Dispose() => anderson.Dispose();

    private SweepOutcome? Obstacle(int sinceRecord) =>
        !double.IsFinite(gap.Residual) ? SweepOutcome.NotFinite
        : log.IsExhausted ? SweepOutcome.OutOfSweeps
        : roughTrials > 4 ? SweepOutcome.MeshTooCoarse
        : sinceRecord > Patience ? SweepOutcome.Stalled
        : null;

    private void Sweep(Span<double> result)
    {
        trajectory.Backward();
        gap.ApplyLaw();
        gap.Compare(result);
        log.Add(trajectory.Objective, gap.Residual);
        if (Knob.Trace) { Console.WriteLine($"  N={trajectory.Steps} J={trajectory.Objective:G10} r={gap.Residual:E1} gap={gap.Gap / trajectory.Magnitude:E1} d={Damping:G2}"); }
    }

    private bool Accelerate()
    {
        if (anderson.IsEmpty)
        {
            return false;
        }

        if (anderson.Extrapolate(accepted, difference, Beta > 0 ? Beta : Damping, trajectory.Controls) && IsDescent())
        {
            return true;
        }

        if (Forgets > 0) { anderson.Forget(); }
        return false;
    }

    /// <summary>Shortens the step to the minimum of a parabola through the objective, until that falls.</summary>
    private bool FallBack()
    {
        for (Damping = Math.Min(1, Grow * Damping); Damping > 1e-7;)
        {
            Vectors.AddScaled(trajectory.Controls, accepted, Damping, difference);
            if (IsDescent())
            {
                return true;
            }

            double fall = gap.Gap * Damping, best = fall / (2 * (trajectory.Objective - objective + fall));
            Damping *= best > 0.1 ? Math.Min(best, 0.5) : trajectory.Objective > objective ? 0.1 : 0.5;
        }

        return false;
    }

    /// <summary>Integrates the trajectory's controls. An unstable step can give any objective, so it is never a descent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsDescent()
    {
        gap.Clamp();
        bool finite = trajectory.Forward();
        if (finite && trajectory.Objective > objective + slack)
        {
            if (Knob.Trace) { Console.WriteLine($"     rose {trajectory.Objective:G10}"); }
            return false;
        }

        bool resolved = finite && (gap.Residual < 0.05 || trajectory.IsStable());
        if (Knob.Trace && !resolved) { Console.WriteLine($"     rough"); }
        roughTrials += resolved ? 0 : 1;
        return resolved;
    }
}

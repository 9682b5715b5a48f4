using EpiDsl.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Ensembles;

/// <summary>Simulates a group of members side by side, one a lane. It gives up on a member at the first sign of trouble.</summary>
internal abstract class LaneSolver
{
    public const int MostWidth = 16;

    public abstract int Width { get; }

    /// <summary>Null where every member must be solved apart.</summary>
    public static LaneSolver? For(EnsemblePlan plan, Batch batch, CancellationToken cancellation)
    {
        var job = new Job(plan, batch, cancellation);
        bool suits = plan.Simulates
            && plan.Options is { Policy: null, Stochastic: null }
            && !plan.Assignment.HasCurves
            && plan.Options.Method != SimulationMethod.Stiff
            && (plan.FixedSteps is null || (plan.FixedSteps > 1 && IsSmooth(plan)));
        return suits && plan.Model.Settings.Definition.TryRun(job, plan.Options.VectorBits) ? job.Solver : null;
    }

    /// <summary>Solves the members from a position of the batch. Returns a bit for each lane whose member must be solved apart.</summary>
    public abstract int Solve(int position, int count);

    /// <summary>Fixed steps are shared by all lanes, so they cannot land on each member's breaks.</summary>
    private static bool IsSmooth(EnsemblePlan plan) =>
        plan.Info.Pulses.Count == 0 && plan.Info.SwitchCount == 0 && new Timeline(plan.Model.Kernels, plan.End).SegmentCount == 1;

    private sealed class Job(EnsemblePlan plan, Batch batch, CancellationToken cancellation) : ILaneJob
    {
        public LaneSolver? Solver { get; private set; }

        public void Run<TDynamics, TNumber, TState, TControls>()
            where TDynamics : struct, ILaneDynamics<TDynamics, TNumber, TState, TControls>
            where TNumber : unmanaged
            where TState : struct, IVector<TState, TNumber>
            where TControls : struct, IVector<TControls, TNumber>
        {
            LaneGroup<TNumber> Group() => new(plan, batch, new LaneKernels<TDynamics, TNumber, TState, TControls>());
            Solver = plan.FixedSteps is null
                ? new AdaptiveLanes<TNumber>(plan, Group(), cancellation)
                : new FixedLanes<TNumber>(plan, Group(), Group(), cancellation);
        }
    }
}

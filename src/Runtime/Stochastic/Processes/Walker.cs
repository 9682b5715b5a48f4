using EpiDsl.Solving;

namespace EpiDsl.Stochastic;

/// <summary>Takes one run after another from time 0 to the end, by leaps where they serve. One thread uses one instance.</summary>
internal sealed class Walker
{
    /// <summary>The exact transitions after which a leap is tried again.</summary>
    private const int Burst = 100;

    private const long MostRounds = 100_000_000;

    private readonly StochasticPlan plan;
    private readonly ExactMethod exact;
    private readonly SparseMethod? sparse;
    private readonly LeapMethod? leaps;
    private readonly CancellationToken cancellation;
    private long rounds;

    public Walker(StochasticPlan plan, CancellationToken cancellation)
    {
        (this.plan, this.cancellation, Walk) = (plan, cancellation, new(plan));
        (exact, leaps) = (new(plan, Walk), plan.Options.Method == StochasticMethod.Exact ? null : new(plan, Walk));
        sparse = plan.Dependents is { } dependents ? new(Walk, dependents) : null;
    }

    /// <summary>The last run.</summary>
    public Walk Walk { get; }

    /// <summary>The leaps of the last run.</summary>
    public long Leaps { get; private set; }

    /// <summary>Takes the run of this number, and shows it to an observer.</summary>
    public void Run(int run, IStepObserver observer)
    {
        (rounds, Leaps) = (0, 0);
        Walk.Begin(run, observer);
        leaps?.Begin();
        Walk.Jump();
        for (int segment = 0; Walk.Time < plan.Timeline.End; segment++)
        {
            Cross(plan.Timeline.SegmentAt(segment));
            Walk.Jump();
        }

        Walk.Depart();
        Walk.Show(Walk.Time);
    }

    private void Cross(in Segment segment)
    {
        for (Walk.Arrive(segment.First); Walk.Time < segment.End; rounds++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (rounds > MostRounds)
            {
                throw new SolverException(
                    Invariant($"A stochastic run has made {Walk.Moves:G2} transitions by t = {Walk.Time:G6}, and will not end. ")
                    + (leaps is null ? "Let it leap." : "Some flow is far faster than the rest: leave it out, or end sooner."),
                    Walk.Time);
            }

            if (leaps?.TryLeap(segment) == true)
            {
                Leaps++;
            }
            else if (sparse is not null)
            {
                sparse.Advance(segment, Burst + plan.Transitions.Length);
            }
            else
            {
                exact.Advance(segment, Burst);
            }
        }
    }
}

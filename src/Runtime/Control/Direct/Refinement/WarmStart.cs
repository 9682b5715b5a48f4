using EpiDsl.Solving;

namespace EpiDsl.Control.Direct;

/// <summary>
/// Carries a solution over to the next mesh. There it may break its path constraints, and steps from so near the boundary would creep.
/// So it is blended with an early iterate from well inside.
/// </summary>
internal sealed class WarmStart(Formulation formulation, Placement placement, Prices prices)
{
    private CentredIterate? inside;

    /// <summary>The first iterate on the next mesh, for which this sets the barrier. Null if the model cannot be simulated there.</summary>
    public Candidate? From(InteriorPoint solved, Node[] mesh, ControlFunction controls, double barrier)
    {
        inside = solved.Inside ?? inside;
        double leverage = Math.Max(prices.Leverage, 0.01 * solved.Magnitude);
        prices.Barrier = Math.Max(prices.Barrier, Math.Min(barrier, 1e-3 * Math.Min(leverage, solved.Magnitude)));
        double inset = Math.Clamp(prices.Barrier / Math.Max(leverage, solved.Magnitude), 1e-13, 1e-4);
        Candidate? best = placement.Place(mesh, controls, solved.Current, inset);
        double least = prices.Barrier;
        for (double share = 1e-4; inside is not null && best is not null && share < 1; share *= 5)
        {
            double penalty = Penalty(best);
            if (penalty <= prices.Barrier)
            {
                break;
            }

            if (share * inside.Barrier > 0.1 * least && share * inside.Barrier < penalty
                && placement.Place(mesh, Blend(controls, share, best.End), best, inset) is { } blend && Penalty(blend) < 0.9 * penalty)
            {
                (best, prices.Barrier) = (blend, Math.Max(least, 0.3 * share * inside.Barrier));
            }
        }

        return best;
    }

    /// <summary>A total keeps its multiplier, and a path constraint its multiplier's density in time.</summary>
    public double[] Multipliers(InteriorPoint solved, Candidate next)
    {
        Candidate old = solved.Current;
        double[] multipliers = new double[next.Transcription.Conditions];
        int paths = formulation.Paths.Length, stride = next.Transcription.PathsPerInterval;
        solved.Multipliers.AsSpan(old.Transcription.FirstTotal).CopyTo(multipliers.AsSpan(next.Transcription.FirstTotal));
        for (int k = 0; paths > 0 && k < next.Transcription.Intervals; k++)
        {
            int source = old.Locate(next.Times[k] + (next.Length(k) / 2)).Interval;
            double share = old.Length(source) > 0 ? next.Length(k) / old.Length(source) : 1;
            for (int i = 0; i < stride; i++)
            {
                for (int j = 0; j < RadauPoints.Count; j++)
                {
                    multipliers[(k * stride) + i] +=
                        solved.Multipliers[(source * stride) + (j * paths) + (i % paths)] * share / RadauPoints.Count;
                }
            }
        }

        return multipliers;
    }

    private double Penalty(Candidate candidate) => formulation.Paths.Sum(path =>
        prices.Penalties[path.Index] * candidate.Transcription.ConditionsOf(path).Sum(i => path.Violation(candidate.Excess[i])));

    private ControlFunction Blend(ControlFunction controls, double share, double end)
    {
        double[] other = formulation.NewControls();
        Candidate early = inside!.Candidate;
        return (t, u) =>
        {
            controls(t, u);
            early.Controls(t * early.End / end, other);
            for (int i = 0; i < u.Length; i++)
            {
                u[i] += share * (other[i] - u[i]);
            }
        };
    }
}

/// <summary>The controls that are best under a barrier.</summary>
internal sealed record CentredIterate(Candidate Candidate, double Barrier);

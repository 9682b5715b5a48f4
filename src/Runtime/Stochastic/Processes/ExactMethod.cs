using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EpiDsl.Solving;

namespace EpiDsl.Stochastic;

/// <summary>
/// Gillespie's direct method. Where rates change with time, candidates are drawn at a bound on their sum and thinned (Lewis and Shedler
/// 1979), which is exact too.
/// </summary>
internal sealed class ExactMethod(StochasticPlan plan, Walk walk)
{
    /// <summary>How closely a quartic must follow the total rate over a stretch, for its nodes to bound the rate there.</summary>
    private const double Roughness = 1e-3;

    /// <summary>The bound exceeds the highest node by this share of the nodes' range, and by ten times the roughness.</summary>
    private const double Headroom = 0.25;

    private const double CandidatesPerStretch = 4;
    private const double ShortestStretch = 1e-9;

    private readonly double[] rates = new double[plan.Transitions.Length];
    private readonly Vector128<double>[] nodes = new Vector128<double>[Quartic.NodeCount];

    /// <summary>The transition at which the running sum of the rates passes a level; −1 if it never does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Pick(double[] rates, double level)
    {
        // Counted without a branch, since which one it is cannot be foreseen.
        int passed = 0;
        foreach (double rate in rates)
        {
            passed += (level -= rate) >= 0 ? 1 : 0;
        }

        return passed < rates.Length ? passed : -1;
    }

    /// <summary>Draws at most this many transitions, and stops at the segment's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(in Segment segment, int most)
    {
        bool isTimed = double.IsFinite(plan.LongestStep);
        for (; most > 0 && walk.Time < segment.End; most--)
        {
            double total = walk.Rates(segment.Inside(walk.Time), walk.X, rates);
            (double bound, double until) = isTimed ? Bound(segment, total) : (total, segment.End);
            double next = double.MinNative(walk.Time + (walk.Chance.Exponential() / bound), until);
            if (!walk.TryWaitUntil(next, segment))
            {
                continue;
            }

            if (next < until)
            {
                _ = isTimed ? walk.Rates(segment.Inside(next), walk.X, rates) : total;
                if (Pick(rates, walk.Chance.Uniform() * bound) is >= 0 and int chosen)
                {
                    walk.Move(chosen, 1);
                }
            }

            walk.Arrive(segment.Inside(next));
        }
    }

    /// <summary>A bound on the total rate at the present counts, and the time until which it holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Bound, double Until) Bound(in Segment segment, double total)
    {
        double shortest = ShortestStretch * plan.LongestStep;
        for (double stretch = Math.Clamp(CandidatesPerStretch / total, shortest, plan.LongestStep); ; stretch /= 2)
        {
            double until = Math.Min(walk.Time + stretch, segment.End), half = (until - walk.Time) / 2, low = total, high = total;
            nodes[0] = Vector128.Create(total);
            for (int node = 1; node < nodes.Length; node++)
            {
                double rate = walk.Rates(segment.Inside(walk.Time + ((1 + Quartic.Nodes[node]) * half)), walk.X, rates);
                (nodes[node], low, high) = (Vector128.Create(rate), Math.Min(low, rate), Math.Max(high, rate));
            }

            if (stretch <= shortest || Quartic.Roughness<Vector128<double>>(nodes)[0] <= Roughness * high)
            {
                return (((1 + (10 * Roughness)) * high) + (Headroom * (high - low)), until);
            }
        }
    }
}

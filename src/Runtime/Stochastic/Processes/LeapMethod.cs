using System.Runtime.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Stochastic;

/// <summary>
/// Leaps by the weak trapezoidal rule (Anderson and Koyama 2012), which is of second order in the mean and in the spread. A transition
/// to or from a small count is critical (Cao, Gillespie and Petzold 2006): those come one at a time, and each ends a leap.
/// </summary>
internal sealed class LeapMethod(StochasticPlan plan, Walk walk)
{
    /// <summary>The share of a compartment that may enter or leave it in one leap.</summary>
    private const double Turnover = 0.05;

    /// <summary>The share by which a rate may change over a leap: it is commonly a product of two or three counts.</summary>
    private const double Drift = 3 * Turnover;

    /// <summary>A change of a rate is too small to matter if it is worth less than this many transitions.</summary>
    private const double Negligible = 0.05;

    private const double Few = 100;

    /// <summary>A critical transition is due when no more than this share of the last leap is left to wait.</summary>
    private const double Nearly = 0.02;

    private readonly Transition[] transitions = plan.Transitions;
    private readonly double leastWorthwhile = plan.Options.Method == StochasticMethod.Leap ? 10 : 100;
    private readonly double[] rates = new double[plan.Transitions.Length], later = new double[plan.Transitions.Length];
    private readonly bool[] isCritical = new bool[plan.Transitions.Length];
    private readonly double[] inflows = new double[walk.X.Length], outflows = new double[walk.X.Length], ahead = new double[walk.X.Length];

    /// <summary>How much of the critical transitions' rate must still pass before one comes; NaN until it is needed.</summary>
    private double hazard;

    public void Begin() => hazard = double.NaN;

    /// <summary>Takes one leap. False where the exact method is the better.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryLeap(in Segment segment)
    {
        double now = walk.Time, total = walk.Rates(segment.Inside(now), walk.X, rates), critical = Classify(), length = Longest();
        if (!(total * Math.Min(length, 1 / critical) >= leastWorthwhile))
        {
            return false;
        }

        hazard = double.IsNaN(hazard) ? walk.Chance.Exponential() : hazard;
        length = critical > 0 ? Math.Min(length, hazard / critical) : length;
        double end = Math.Min(now + length, Math.Min(segment.End, walk.NextSample()));
        for (; !IsSteady(segment, end); end = now + ((end - now) / 2))
        {
            if (total * (end - now) < leastWorthwhile)
            {
                return false;
            }
        }

        Leap(segment, end);
        return true;
    }

    /// <summary>Marks the critical transitions, and sums the others by compartment. Returns the rate of the critical.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Classify()
    {
        double critical = 0;
        Array.Clear(inflows);
        Array.Clear(outflows);
        for (int i = 0; i < transitions.Length; i++)
        {
            (int from, int to) = (transitions[i].From, transitions[i].To);
            isCritical[i] = walk.X[from] < Few || walk.X[to] < Few;
            critical += isCritical[i] ? rates[i] : 0;
            outflows[from] += isCritical[i] ? 0 : rates[i];
            inflows[to] += isCritical[i] ? 0 : rates[i];
        }

        return critical;
    }

    /// <summary>By gross flows, since a leap longer than a compartment's wait is unstable even where they balance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Longest()
    {
        double longest = plan.LongestStep;
        for (int state = 0; state < inflows.Length; state++)
        {
            double flux = double.MaxNative(inflows[state], outflows[state]);
            longest = flux > 0 ? double.MinNative(longest, Turnover * walk.X[state] / flux) : longest;
        }

        return longest;
    }

    /// <summary>Looks ahead along the mean, so that the choice of a leap does not depend on its own random numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsSteady(in Segment segment, double end)
    {
        double length = end - walk.Time;
        for (int state = 0; state < ahead.Length; state++)
        {
            ahead[state] = walk.X[state] + (length * (inflows[state] - outflows[state]));
        }

        walk.Rates(segment.Inside(end), ahead, later);
        for (int i = 0; i < rates.Length; i++)
        {
            if ((Math.Abs(later[i] - rates[i]) - (Drift * rates[i])) * length > Negligible)
            {
                return false;
            }
        }

        return walk.Events?.IsDue(segment.Inside(end), ahead) != true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Leap(in Segment segment, double end)
    {
        double half = (end - walk.Time) / 2, passed = 0;
        walk.Depart();
        for (int i = 0; i < rates.Length; i++)
        {
            walk.Move(i, isCritical[i] ? 0 : walk.Chance.Poisson(half * rates[i]));
        }

        walk.Rates(segment.Inside(end - half), walk.X, later);
        for (int i = 0; i < rates.Length; i++)
        {
            walk.Move(i, isCritical[i] ? 0 : walk.Chance.Poisson(half * ((2 * later[i]) - rates[i])));
            passed += isCritical[i] ? 2 * half * later[i] : 0;
        }

        walk.Show(end);
        hazard -= passed;
        if (hazard <= Nearly * passed || half == 0)
        {
            MoveCritical(segment.Inside(end));
        }

        walk.Arrive(segment.Inside(end));
    }

    private void MoveCritical(double t)
    {
        double total = 0;
        walk.Rates(t, walk.X, rates);
        for (int i = 0; i < rates.Length; i++)
        {
            total += rates[i] = isCritical[i] ? rates[i] : 0;
        }

        if (ExactMethod.Pick(rates, walk.Chance.Uniform() * total) is >= 0 and int chosen)
        {
            walk.Move(chosen, 1);
        }

        hazard = Math.Max(hazard + walk.Chance.Exponential(), 0);
    }
}

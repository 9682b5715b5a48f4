using System.Runtime.CompilerServices;

namespace EpiDsl.Control.Direct;

/// <summary>
/// The primal-dual barrier of the constraints, which may be broken at a price (Gould, Orban and Toint's interior-point ℓ1 penalty).
/// An excess c costs the least of ρ·over − μ ln(over·under) with over − under = c, which is smooth, convex and defined everywhere.
/// So any control is a valid start, and the line search has one function to lower. The multiplier lies between 0, or −ρ, and ρ.
/// </summary>
internal sealed class ElasticBarrier
{
    // An equality has no inside to keep clear of, and a wider valley is better conditioned.
    private const double EqualityWeight = 100;

    private readonly Limit[] limits;
    private readonly double[] weights, penalties;

    /// <param name="candidate">The first iterate.</param>
    /// <param name="penalties">ρ of each constraint; it is changed in place.</param>
    public ElasticBarrier(Candidate candidate, double[] penalties)
    {
        Transcription transcription = candidate.Transcription;
        int count = transcription.Conditions;
        (this.penalties, limits, weights, Multipliers, Model) =
            (penalties, new Limit[count], new double[count], new double[count], new(count));
        for (int i = 0; i < count; i++)
        {
            Limit limit = limits[i] = transcription.LimitOf(i);
            weights[i] = limit.IsEquality ? EqualityWeight
                : !limit.HoldsAlways ? 1
                : i < transcription.Formulation.Paths.Length
                    && transcription.Formulation.IsSetAtStart(limit, candidate.Point(0, 0), out _) ? 0
                : Math.Max(transcription.Share(i / transcription.PathsPerInterval), 1e-4) / RadauPoints.Count;
        }
    }

    public double[] Multipliers { get; }

    public BarrierModel Model { get; }

    /// <summary>Puts the multipliers on the central path.</summary>
    public void Centre(ReadOnlySpan<double> excess, double μ)
    {
        for (int i = 0; i < excess.Length; i++)
        {
            if (weights[i] > 0)
            {
                Split split = At(i, excess[i], μ);
                Multipliers[i] = split.Least + (split.Barrier / split.Under);
            }
        }
    }

    public double Value(ReadOnlySpan<double> excess, double μ)
    {
        double sum = 0;
        for (int i = 0; i < excess.Length; i++)
        {
            if (weights[i] > 0)
            {
                Split split = At(i, excess[i], μ);
                sum += (split.Least * excess[i]) + (split.Range * split.Over) - (split.Barrier * Math.Log(split.Over * split.Under));
            }
        }

        return sum;
    }

    public void Prepare(ReadOnlySpan<double> excess, double μ)
    {
        for (int i = 0; i < excess.Length; i++)
        {
            if (weights[i] > 0)
            {
                Split split = At(i, excess[i], μ);
                double y = Multipliers[i] - split.Least;
                Model.Slope[i] = split.Least + (split.Barrier / split.Under);
                Model.Curvature[i] = 1 / ((split.Under / y) + (split.Over / (split.Range - y)));
            }
        }
    }

    /// <summary>The share of a step at which an inequality that holds would cease to, or 1.</summary>
    public double Room(ReadOnlySpan<double> excess, ReadOnlySpan<double> steps, double μ)
    {
        double most = 1;
        for (int i = 0; i < excess.Length; i++)
        {
            if (weights[i] > 0 && !limits[i].IsEquality && excess[i] < 0 && steps[i] > -excess[i])
            {
                Split split = At(i, excess[i], μ);
                most = split.Under > 10 * split.Over ? Math.Max(most, steps[i] / split.Under) : most;
            }
        }

        return 1 / most;
    }

    /// <summary>Moves the multipliers by their Newton step.</summary>
    public void Advance(ReadOnlySpan<double> excess, ReadOnlySpan<double> steps, double μ)
    {
        for (int i = 0; i < excess.Length; i++)
        {
            if (weights[i] > 0)
            {
                Split split = At(i, excess[i], μ);
                Multipliers[i] =
                    split.Least + split.Keep(Model.Slope[i] + (Model.Curvature[i] * steps[i]) - split.Least, Multipliers[i] - split.Least);
            }
        }
    }

    /// <summary>The price of all violations.</summary>
    public double Penalty(ReadOnlySpan<double> excess)
    {
        double sum = 0;
        for (int i = 0; i < excess.Length; i++)
        {
            sum += weights[i] > 0 ? penalties[limits[i].Index] * limits[i].Violation(excess[i]) : 0;
        }

        return sum;
    }

    /// <summary>The worst violation of each constraint that its price is too low to remove; 0 for the others.</summary>
    public double[] Shortfalls(ReadOnlySpan<double> excess, double μ)
    {
        double[] worst = new double[penalties.Length];
        for (int i = 0; i < excess.Length; i++)
        {
            Limit limit = limits[i];
            double violation = limit.Violation(excess[i]);
            bool persists = weights[i] > 0 && penalties[limit.Index] * violation > μ * weights[i] * (limit.IsEquality ? 0.5 : 3);
            worst[limit.Index] = persists && violation > 1e-10 * limit.Scale ? Math.Max(worst[limit.Index], violation) : worst[limit.Index];
        }

        return worst;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Split At(int i, double excess, double μ)
    {
        double ρ = penalties[limits[i].Index], least = limits[i].IsEquality ? -ρ : 0, barrier = μ * weights[i], near =
            barrier / (ρ - least);
        double far = (Math.Abs(excess) + Math.Sqrt((excess * excess) + (4 * near * near))) / 2, large = near + far, small =
            near + (near * near / far);
        return new(least, ρ - least, barrier, excess > 0 ? large : small, excess > 0 ? small : large);
    }

    /// <summary>An excess as the difference of two positive parts, with the range of its multiplier and its share of μ.</summary>
    private readonly record struct Split(double Least, double Range, double Barrier, double Over, double Under)
    {
        /// <summary>Keeps a multiplier, measured from its least value, clear of both ends of its range.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Keep(double y, double previous)
        {
            double floor = 0.1 * double.MinNative(previous, Barrier / Under), headroom =
                0.1 * double.MinNative(Range - previous, Barrier / Over);
            floor = double.MaxNative(floor, 1e-14 * -Least);
            return double.MinNative(double.MaxNative(y, floor), Range - double.MaxNative(headroom, 1e-14 * Range));
        }
    }
}

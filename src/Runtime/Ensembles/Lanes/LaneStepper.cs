using System.Runtime.CompilerServices;
using EpiDsl.Simd;
using EpiDsl.Solving;
using static EpiDsl.Simd.Lanes;

namespace EpiDsl.Ensembles;

/// <summary>A <see cref="DormandPrince"/> step of its own length in each lane, judged as <see cref="ErrorNorm"/> judges.</summary>
internal sealed class LaneStepper<T>(LaneGroup<T> group)
    where T : unmanaged
{
    private readonly int n = group.State.Length;
    private readonly VectorArray<T> rows = new(LaneRow.Count * group.State.Length), times = new(DormandPrince.C.Length);
    private readonly VectorArray<T> absolute = new(group.State.Length), followAbove = new(group.State.Length);
    private T relative;

    public void SetTolerances(int lane, Tolerances tolerances, bool hasStateConditions)
    {
        double own = Lane(ref relative, lane) = tolerances.RelativeFor(hasStateConditions);
        for (int i = 0; i < n; i++)
        {
            Lane(ref absolute[i], lane) = tolerances.Absolute[i];
            Lane(ref followAbove[i], lane) = tolerances.FollowAbove(i, own);
        }
    }

    /// <summary>Takes the slope at the start of a segment. Returns a step over which the state changes little.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Restart(T t, double span)
    {
        Span<T> x = group.State, slope = Row(0);
        group.Kernels.Rhs(t, x, slope);
        T size = default, speed = default;
        for (int i = 0; i < x.Length; i++)
        {
            (size, speed) = (Max(size, Abs(x[i])), Max(speed, Abs(slope[i])));
            Follow(i, x[i]);
        }

        return Max(All<T>(1e-6 * span), 0.01 * Min(All<T>(span), size / speed));
    }

    /// <summary>Tries a step, with its stages kept between two times. An error of at most 1 is acceptable; NaN is not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Attempt(T t, T h, T earliest, T latest)
    {
        double[] shares = DormandPrince.C;
        for (int s = 1; s < shares.Length; s++)
        {
            times[s] = Min(Max(t + (shares[s] * h), earliest), latest);
        }

        Span<T> x = group.State, next = Row(LaneRow.Next), errors = Row(LaneRow.Error);
        group.Kernels.Stages(times.Span, h, x, rows.Span);
        T worst = default, poison = default;
        for (int i = 0; i < x.Length; i++)
        {
            T error = Abs(errors[i]) / Allowed(i, x[i], next[i]);
            (worst, poison) = (Max(worst, error), MultiplyAdd(error + next[i], default, poison));
        }

        return worst + poison;
    }

    /// <summary>Fits the group's curve to the last attempt, and moves the lanes of the mask to its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Accept(T t, T h, T mask)
    {
        Span<T> x = group.State, next = Row(LaneRow.Next), first = Row(0), last = Row(LaneRow.LastSlope), quartic = Row(LaneRow.Quartic);
        group.Curve.Cover(t, h);
        for (int i = 0; i < x.Length; i++)
        {
            group.Curve.Fit(i, x[i], next[i], h * first[i], h * last[i], quartic[i]);
            x[i] = Select(mask, next[i], x[i]);
            first[i] = Select(mask, last[i], first[i]);
            Follow(i, x[i]);
        }
    }

    /// <summary>An estimate of h·|λ| from the last attempt, as <see cref="DormandPrince.Stiffness"/> makes it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Stiffness(T h)
    {
        T rates = default, states = default;
        for (int i = 0; i < n; i++)
        {
            T next = Row(LaneRow.Next)[i], allowed = Allowed(i, group.State[i], next);
            rates += Abs(Row(LaneRow.LastSlope)[i] - Row(LaneRow.LastSlope - 1)[i]) / allowed;
            states += Abs(next - Row(LaneRow.Argument)[i]) / allowed;
        }

        return h * rates / states;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> Row(int row) => rows.Span.Slice(row * n, n);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Allowed(int i, T x, T next) => MultiplyAdd(relative, Max(Abs(x), Abs(next)), absolute[i]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Follow(int i, T x) => absolute[i] = Select(Less(followAbove[i], Abs(x)), All<T>(ErrorNorm.Deepest), absolute[i]);
}

/// <summary>The rows of a step, each as long as the state. The slopes of its seven stages come first.</summary>
internal static class LaneRow
{
    public const int LastSlope = 6, Argument = 7, Next = 8, Quartic = 9, Error = 10, Count = 11;
}

using System.Runtime.CompilerServices;
using EpiDsl.Integration;
using static EpiDsl.Ensembles.Lanes;

namespace EpiDsl.Ensembles;

/// <summary>A <see cref="DormandPrince"/> step of its own length in each lane, judged as <see cref="ErrorNorm"/> judges.</summary>
internal sealed class LaneStepper<T>(LaneGroup<T> group)
    where T : unmanaged
{
    private const int Stages = 7;

    private readonly int n = group.State.Length;
    private readonly VectorArray<T> slopes = new(Stages * group.State.Length);
    private readonly VectorArray<T> argument = new(group.State.Length), next = new(group.State.Length);
    private readonly VectorArray<T> absolute = new(group.State.Length), followAbove = new(group.State.Length);
    private T relative;

    public void SetTolerances(int lane, Tolerances tolerances, double strictness)
    {
        relative = All<T>(Math.Max(tolerances.Relative * strictness, Math.Min(tolerances.Relative, 1e-13)));
        for (int i = 0; i < n; i++)
        {
            bool followed = i < tolerances.Followed.Length && tolerances.Followed[i];
            Lane(ref absolute[i], lane) = tolerances.Absolute[i];
            Lane(ref followAbove[i], lane) = followed ? tolerances.Absolute[i] / tolerances.Relative : double.PositiveInfinity;
        }
    }

    /// <summary>Takes the slope at the start of a segment. Returns a step over which the state changes little.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Restart(T t, double span)
    {
        group.Kernels.Rhs(t, group.State, slopes.Span);
        T size = default, speed = default;
        for (int i = 0; i < n; i++)
        {
            (size, speed) = (Max(size, Abs(group.State[i])), Max(speed, Abs(slopes[i])));
            Follow(i);
        }

        return Max(All<T>(1e-6 * span), 0.01 * Min(All<T>(span), size / speed));
    }

    /// <summary>Tries a step, with its stages kept between two times. An error of at most 1 is acceptable; NaN is not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Attempt(T t, T h, T earliest, T latest)
    {
        Span<T> x = group.State;
        for (int s = 1; s < Stages; s++)
        {
            Span<T> target = s == Stages - 1 ? next.Span : argument.Span;
            double[] weights = DormandPrince.A[s];
            for (int i = 0; i < x.Length; i++)
            {
                target[i] = MultiplyAdd(h, Sum(weights, i), x[i]);
            }

            group.Kernels.Rhs(Min(Max(t + (DormandPrince.C[s] * h), earliest), latest), target, slopes.Span[(s * n)..]);
        }

        T worst = default, poison = default;
        for (int i = 0; i < x.Length; i++)
        {
            T error = Abs(h * Sum(DormandPrince.E, i)) / Allowed(i);
            (worst, poison) = (Max(worst, error), MultiplyAdd(error + next[i], default, poison));
        }

        return worst + poison;
    }

    /// <summary>Fits the group's curve to the last attempt, and moves the lanes of the mask to its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Accept(T t, T h, T mask)
    {
        Span<T> x = group.State;
        group.Curve.Cover(t, h);
        for (int i = 0; i < x.Length; i++)
        {
            T last = slopes[((Stages - 1) * n) + i];
            group.Curve.Fit(i, x[i], next[i], h * slopes[i], h * last, h * Sum(DormandPrince.D, i));
            (x[i], slopes[i]) = (Select(mask, next[i], x[i]), Select(mask, last, slopes[i]));
            Follow(i);
        }
    }

    /// <summary>An estimate of h·|λ| from the last attempt, as <see cref="DormandPrince.Stiffness"/> makes it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Stiffness(T h)
    {
        T rates = default, states = default;
        for (int i = 0; i < n; i++)
        {
            T allowed = Allowed(i);
            rates += Abs(slopes[(6 * n) + i] - slopes[(5 * n) + i]) / allowed;
            states += Abs(next[i] - argument[i]) / allowed;
        }

        return h * rates / states;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Sum(double[] weights, int i)
    {
        Span<T> k = slopes.Span;
        int stride = n;
        T sum = default;
        foreach (double weight in weights)
        {
            sum = MultiplyAdd(All<T>(weight), k[i], sum);
            i += stride;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Allowed(int i) => MultiplyAdd(relative, Max(Abs(group.State[i]), Abs(next[i])), absolute[i]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Follow(int i) => absolute[i] = Select(Less(followAbove[i], Abs(group.State[i])), All<T>(ErrorNorm.Deepest), absolute[i]);
}

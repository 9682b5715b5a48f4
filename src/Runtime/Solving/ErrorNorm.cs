using System.Numerics;
using System.Runtime.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>Measures a step's error against the <see cref="Tolerances"/>, by its worst component: at most 1 is acceptable.</summary>
internal sealed class ErrorNorm(Workspace work)
{
    /// <summary>The absolute tolerance of a component that is being followed; just clear of the subnormal numbers.</summary>
    public const double Deepest = 1e-290;

    private readonly double[] absolute = new double[work.Stride];
    private readonly double[] followAbove = new double[work.Stride];
    private double[] given = [];

    public double Relative { get; private set; }

    /// <inheritdoc cref="Tolerances.StiffSlack"/>
    public double StiffSlack { get; private set; }

    public void Reset(Tolerances tolerances, bool hasStateConditions)
    {
        StiffSlack = tolerances.StiffSlack;
        (Relative, given) = (tolerances.RelativeFor(hasStateConditions), tolerances.Absolute);
        for (int i = 0; i < absolute.Length; i++)
        {
            absolute[i] = i < work.Size ? given[i] : 1;
            followAbove[i] = tolerances.FollowAbove(i, Relative);
        }
    }

    /// <summary>Starts to follow the components of the state that have risen far enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Follow()
    {
        for (int i = 0; i < absolute.Length; i += Vector<double>.Count)
        {
            Vector<long> risen = Vector.GreaterThan(Vector.Abs(work.Lanes(Row.State, i)), new Vector<double>(followAbove, i));
            Vector.ConditionalSelect(risen, new(Deepest), new Vector<double>(absolute, i)).CopyTo(absolute, i);
        }
    }

    /// <summary>Stops following a component until it rises again. False if that changes nothing.</summary>
    public bool Release(int component)
    {
        bool sunk = absolute[component] != given[component] && Math.Abs(work[Row.State][component]) <= followAbove[component];
        absolute[component] = sunk ? given[component] : absolute[component];
        return sunk;
    }

    /// <summary>The error allowed in the hardware vector that starts at component <paramref name="i"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Allowed(int i) => Vector.MultiplyAddEstimate(
        new(Relative),
        Vector.MaxNative(Vector.Abs(work.Lanes(Row.State, i)), Vector.Abs(work.Lanes(Row.Next, i))),
        new Vector<double>(absolute, i));

    /// <summary>The error allowed in one component.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AllowedIn(int i) =>
        absolute[i] + (Relative * double.MaxNative(Math.Abs(work.At(Row.State, i)), Math.Abs(work.At(Row.Next, i))));

    /// <summary>The norm of a row; NaN if it, or the next state, is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(Row row)
    {
        Vector<double> worst = default, poison = default;
        for (int i = 0; i < absolute.Length; i += Vector<double>.Count)
        {
            Vector<double> error = work.Lanes(row, i);
            worst = Vector.MaxNative(worst, Vector.Abs(error) / Allowed(i));
            poison += (error + work.Lanes(Row.Next, i)) * Vector<double>.Zero;
        }

        double norm = worst[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
        {
            norm = double.MaxNative(norm, worst[lane]);
        }

        return Vector.EqualsAll(poison, Vector<double>.Zero) ? norm : double.NaN;
    }

    /// <summary>The component that decides the norm of a row.</summary>
    public int Worst(Row row)
    {
        (int worst, double largest) = (0, 0);
        for (int i = 0; i < work.Size; i++)
        {
            double share = Math.Abs(work[row][i]) / (absolute[i] + (Relative * Math.Abs(work[Row.State][i])));
            (worst, largest) = share > largest ? (i, share) : (worst, largest);
        }

        return worst;
    }
}

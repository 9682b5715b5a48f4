using EpiDsl.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>A step may err in component i by Relative·|x[i]| + Absolute[i].</summary>
/// <param name="Relative">The same for all components.</param>
/// <param name="Absolute">Positive; one a component. Infinity takes a component out of the error control.</param>
internal sealed record Tolerances(double Relative, double[] Absolute)
{
    /// <summary>The local error that leaves a whole solve good to about 1e-6.</summary>
    public const double DefaultRelative = 1e-8;

    public const double DefaultPromise = 1e-6;

    /// <summary>
    /// The leading components that, once they have risen clear of their absolute tolerance, keep their relative accuracy however low
    /// they sink. The depth of a trough between two epidemics decides when the second comes.
    /// </summary>
    public bool[] Followed { get; init; } = [];

    /// <summary>
    /// How many times more the stiff method may err. It measures the error of its interpolation, which does not add up from step to step,
    /// and so needs little of the margin that <see cref="DefaultRelative"/> keeps.
    /// </summary>
    public double StiffSlack { get; init; } = 1;

    /// <summary>The Euler step along a threshold, as a share of the solve: as fine as the tolerance asks, or as is affordable.</summary>
    public double EulerShare { get; init; } = Math.Min(Math.Max(10 * Relative, 1e-8 * Math.Max(Absolute.Length, 10)), 1e-4);

    /// <summary>A factor on <see cref="OdeSystem.LongestStep"/>, so that steps at that bound follow a change of tolerance too.</summary>
    public double Stretch { get; init; } = 1;

    /// <summary>The relative error of a solve that the <see cref="AccuracyCheck"/> holds it to; null takes these at their word.</summary>
    public double? Promised { get; init; }

    /// <summary>Across a jump in f, the estimate of a step's error can fall short by two orders of magnitude.</summary>
    public double RelativeFor(bool hasStateConditions) =>
        hasStateConditions ? Math.Max(0.01 * Relative, Math.Min(Relative, 1e-13)) : Relative;

    /// <summary>The size from which a component is <see cref="Followed"/>.</summary>
    public double FollowAbove(int component, double relative) =>
        component < Followed.Length && Followed[component] ? Absolute[component] / relative : double.PositiveInfinity;

    /// <summary>Every tolerance times a factor.</summary>
    public Tolerances Scaled(double factor) => this with
    {
        Relative = factor * Relative,
        Absolute = Array.ConvertAll(Absolute, each => Math.Max(factor * each, ErrorNorm.Deepest)),
        EulerShare = factor * EulerShare,
        Stretch = Stretch * Math.Pow(factor, 0.2),
    };

    public static Tolerances Uniform(int size, double relative, double absolute)
    {
        double[] each = new double[size];
        Array.Fill(each, absolute);
        return new(relative, each);
    }

    /// <summary>
    /// For a system that starts with a model's compartments. Unless an absolute tolerance is given, it follows the model's smallest
    /// initial value, and infected compartments are <see cref="Followed"/>; all are, if none is marked.
    /// </summary>
    public static Tolerances For(Kernels kernels, int size, double? relative = null, double? absolute = null)
    {
        double rtol = relative ?? DefaultRelative;
        if (absolute is { } given)
        {
            return Uniform(size, rtol, given);
        }

        double seed = 1;
        foreach (double value in kernels.Initial)
        {
            seed = value == 0 ? seed : Math.Min(seed, Math.Abs(value));
        }

        Layout compartments = kernels.Info.Compartments;
        bool[] followed = new bool[kernels.StateCount];
        for (int c = 0; c < compartments.Count; c++)
        {
            followed.AsSpan(compartments[c].Offset, compartments[c].Count).Fill(compartments[c].IsInfected);
        }

        if (!followed.AsSpan().Contains(true))
        {
            Array.Fill(followed, true);
        }

        // The margin leaves room for seeds that arrive later, by a flow.
        double floor = Math.Max(1e-6 * rtol * seed, ErrorNorm.Deepest);
        Tolerances tolerances = Uniform(size, rtol, floor) with { Followed = followed };
        return relative is null ? tolerances with { StiffSlack = 10, Promised = DefaultPromise } : tolerances;
    }
}

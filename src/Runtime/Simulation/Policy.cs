using EpiDsl.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl;

/// <summary>
/// Controls of your own choosing, as in <c>Policy.Baseline.With("u", 0.05)</c>. Immutable. A control that it does not name keeps its
/// baseline; a name without brackets covers every group; a later rule overrides an earlier one.
/// </summary>
public sealed class Policy
{
    private readonly (string Control, Func<double, double> Value)[] rules;
    private readonly double[] breaks;
    private readonly ControlFunction? start;

    /// <summary>A policy that sets the whole control vector.</summary>
    internal Policy(ControlFunction controls, double[] breaks)
        : this([], breaks, controls)
    {
    }

    private Policy((string, Func<double, double>)[] rules, double[] breaks, ControlFunction? start) =>
        (this.rules, this.breaks, this.start) = (rules, breaks, start);

    /// <summary>Every control at its baseline.</summary>
    public static Policy Baseline { get; } = new([], [], null);

    /// <summary>Where a control may jump or turn a corner, in any order.</summary>
    internal ReadOnlySpan<double> Breaks => breaks;

    /// <summary>Throws if the policy does not hold for a model.</summary>
    internal Action<Kernels>? Require { get; init; }

    /// <summary>This policy with one control held constant.</summary>
    public Policy With(string control, double value) => With(control, _ => value);

    /// <summary>This policy with one control following a series.</summary>
    public Policy With(string control, TimeSeries series)
    {
        ArgumentNullException.ThrowIfNull(series);
        return With(control, series.At, [.. series.Times]);
    }

    /// <summary>This policy with one control as a function of time.</summary>
    /// <param name="control">Such as <c>u</c> or <c>u[child]</c>.</param>
    /// <param name="function">The control at a time. It is called in no particular order, and again when a result is read.</param>
    /// <param name="breaks">The times at which the function jumps, so that the solver lands on them.</param>
    public Policy With(string control, Func<double, double> function, params ReadOnlySpan<double> breaks)
    {
        ArgumentNullException.ThrowIfNull(control);
        ArgumentNullException.ThrowIfNull(function);
        return Numerics.Vectors.FirstNotFinite(breaks) is >= 0 and int bad
            ? throw new ModelException(Invariant($"The breaks of '{control}' must be finite times, not {breaks[bad]}."))
            : new([.. rules, (control, function)], [.. this.breaks, .. breaks], start) { Require = Require };
    }

    /// <summary>The whole control vector of a model as a function of time. It throws where a rule gives no finite number.</summary>
    /// <exception cref="ModelException">The model has no control of some name.</exception>
    internal ControlFunction Bind(Kernels kernels)
    {
        Require?.Invoke(kernels);
        Layout controls = kernels.Info.Controls;
        (int Offset, int Count)[] places =
            [.. rules.Select(rule => controls.Find(rule.Control) ?? throw Layout.Unknown(rule.Control, "control", controls))];
        return (t, u) =>
        {
            kernels.Baseline.CopyTo(u);
            start?.Invoke(t, u);
            for (int r = 0; r < places.Length; r++)
            {
                double value = rules[r].Value(t);
                u.Slice(places[r].Offset, places[r].Count)
                    .Fill(double.IsFinite(value) ? value : throw NotFinite(rules[r].Control, value, t));
            }
        };
    }

    /// <summary>A warning of the first control found outside its bounds, other than at its baseline, if there is one.</summary>
    internal IEnumerable<ModelWarning> BoundsWarning(Kernels kernels, Timeline timeline)
    {
        ControlFunction controls = Bind(kernels);
        double[] u = new double[kernels.ControlCount];
        foreach (double t in TimeGrid.Even(timeline.End, 256).Concat(timeline.Breaks).Order())
        {
            controls(t, u);
            for (int i = 0; i < u.Length; i++)
            {
                (double lower, double upper, double slack) = (kernels.Lower[i], kernels.Upper[i], 1e-9 * Math.Abs(u[i]));
                if ((u[i] < lower - slack || u[i] > upper + slack) && u[i] != kernels.Baseline[i])
                {
                    return WarningCode.InfeasiblePolicy.For(
                        Invariant($"The policy sets '{kernels.Info.Controls.NameAt(i)}' to {u[i]:G6} at t = {t:G6}, ")
                        + Invariant($"outside its bounds, {lower:G6} to {upper:G6}. It is used as given."));
                }
            }
        }

        return [];
    }

    private static ModelException NotFinite(string control, double value, double t) =>
        new(Invariant($"The policy gives '{control}' the value {value} at t = {Math.Round(t, 12):G6}. It must be a finite number."));
}

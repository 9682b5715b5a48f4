using EpiDsl.CompilerServices;
using EpiDsl.Control.Direct;

namespace EpiDsl.Control.Projected;

/// <summary>A constraint at all times that is linear in its controls, such as the doses of a day.</summary>
/// <param name="Limit">The constraint.</param>
/// <param name="Controls">The controls that draw on it.</param>
internal sealed record Supply(Limit Limit, int[] Controls);

/// <summary>
/// The supplies of a problem, no two of which share a control, and the rule that keeps them: each control is its wish, less a cut that
/// is the same share of every range, within its bounds. Immutable.
/// </summary>
internal sealed class Supplies
{
    /// <summary>The share of a supply that is left unused, so that it still holds when the control is simulated on its own.</summary>
    private const double Reserve = 3e-6;

    private const double Precision = 1e-12, LargestCut = 1e6;
    private const int MostTrials = 100;

    private readonly Kernels kernels;
    private readonly double[] signs;

    public Supplies(Formulation formulation)
    {
        kernels = formulation.Kernels;
        (Lower, Upper) = (kernels.Lower.ToArray(), kernels.Upper.ToArray());
        Ranges = [.. Lower.Select((_, i) => ControlRange.Of(kernels, i)).Select(range => range.Upper - range.Lower)];
        (Yields, signs) = (new double[Lower.Length], new double[kernels.FunctionalCount]);
        List<Supply> found = [];
        foreach (Limit path in formulation.Paths.Where(path => !path.IsPeak))
        {
            double[] draws = FixedDraws(formulation, path);
            int[] controls = [.. formulation.Free.Where(i => draws[i] != 0)];
            if (controls.Length > 0 && Array.TrueForAll(controls, i => Yields[i] == 0))
            {
                found.Add(new(path, controls));
                signs[path.Functional] = path.Sign;
                Array.ForEach(controls, i => Yields[i] = draws[i] * Ranges[i]);
            }
        }

        All = [.. found];
    }

    public Supply[] All { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] Ranges { get; }

    /// <summary>What each control gives up for a cut of 1: its range, in the sign of its draw. 0 if it draws on no supply.</summary>
    public double[] Yields { get; }

    public bool Keeps(Limit limit) => signs[limit.Functional] != 0;

    /// <summary>Turns wishes into controls that keep the supplies, as far as the bounds allow.</summary>
    /// <param name="t">The time.</param>
    /// <param name="x">The state.</param>
    /// <param name="wishes">The controls before the cut, which may lie outside their bounds.</param>
    /// <param name="u">The controls.</param>
    /// <param name="draws">The derivative of its supply's excess in each control.</param>
    /// <param name="cuts">The cut of each supply; on entry, a guess.</param>
    public void Ration(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> wishes, Span<double> u, Span<double> draws, Span<double> cuts)
    {
        for (int i = 0; i < u.Length; i++)
        {
            u[i] = Bounded(i, wishes[i]);
        }

        if (All.Length == 0)
        {
            return;
        }

        using var memory = new Scratch(signs.Length + x.Length);
        Span<double> values = memory.Span[..signs.Length];
        kernels.Running(t, x, u, values);
        kernels.Gradient(t, x, u, kernels.Zeros(x.Length), signs, memory.Span.Slice(signs.Length, x.Length), draws);
        for (int j = 0; j < All.Length; j++)
        {
            Limit limit = All[j].Limit;
            double excess = limit.Excess(values[limit.Functional]) + (limit.IsEquality ? 0 : Reserve * Math.Abs(limit.Value));
            cuts[j] = limit.Violation(excess) > 0 ? Cut(All[j], excess, wishes, u, draws, cuts[j]) : 0;
        }
    }

    private double Bounded(int i, double value) => double.MinNative(double.MaxNative(value, Lower[i]), Upper[i]);

    /// <summary>The excess falls with the cut along a broken line, so Newton's method within a bracket ends exactly.</summary>
    private double Cut(Supply supply, double excess, ReadOnlySpan<double> wishes, Span<double> u, ReadOnlySpan<double> draws, double guess)
    {
        (double low, double high) = excess > 0 ? (0.0, LargestCut) : (-LargestCut, 0.0);
        (double cut, double allowed) = (Math.Clamp(guess, low, high), Precision * (Math.Abs(excess) + supply.Limit.Scale));
        for (int trial = 0; trial < MostTrials; trial++)
        {
            double slope = 0;
            foreach (int i in supply.Controls)
            {
                double wish = wishes[i] - (cut * Yields[i]), value = Bounded(i, wish);
                excess += draws[i] * (value - u[i]);
                slope += value == wish ? draws[i] * Yields[i] : 0;
                u[i] = value;
            }

            (low, high) = excess > 0 ? (cut, high) : (low, cut);
            if (Math.Abs(excess) <= allowed || high - low <= Precision)
            {
                break;
            }

            double newton = cut + (excess / slope), stride = 1 + Math.Abs(cut);
            cut = newton > low && newton < high ? newton : Math.Clamp((low + high) / 2, cut - stride, cut + stride);
        }

        return cut;
    }

    /// <summary>The sign of each control's draw; all 0 if probes find a draw that changes with the controls, or in sign.</summary>
    private double[] FixedDraws(Formulation formulation, Limit path)
    {
        const int Probes = 7;
        int m = Lower.Length;
        double[] found = new double[m], first = new double[m], second = new double[m], inState = new double[kernels.StateCount];
        double[] weights = new double[signs.Length];
        weights[path.Functional] = path.Sign;
        for (int probe = 0; probe < Probes; probe++)
        {
            double share = (probe + 0.5) / Probes;
            double[] x = [.. kernels.Initial.ToArray().Select(value => value == 0 ? share : value)];
            foreach ((double level, double[] draws) in (ReadOnlySpan<(double, double[])>)[(share / 2, first), (0.5 + (share / 2), second)])
            {
                double[] u = [.. Lower.Select((_, i) => ControlRange.Of(kernels, i).At(level))];
                kernels.Gradient(share * formulation.Problem.End, x, u, kernels.Zeros(x.Length), weights, inState, draws);
            }

            foreach (int i in formulation.Free)
            {
                if (first[i] != second[i] || first[i] * found[i] < 0)
                {
                    return new double[m];
                }

                found[i] = first[i] == 0 ? found[i] : Math.Sign(first[i]);
            }
        }

        return found;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EpiDsl.CompilerServices;

namespace EpiDsl.Control.Sweeps;

/// <summary>Compares the controls of a trajectory with those that minimise its Hamiltonian.</summary>
internal sealed class OptimalityGap : IDisposable
{
    private readonly SweptControl swept;
    private readonly Strips strips;
    private bool isScaled;

    public OptimalityGap(SweptControl swept)
    {
        (this.swept, strips) = (swept, new Strips(5, swept.Controls.Length).Cleared());
        ReadOnlySpan<double> least = swept.Kernels.Lower, greatest = swept.Kernels.Upper;
        Span<double> weights = Weights, lower = Lower, upper = Upper;
        for (int step = 0, at = 0; step < swept.Steps; step++)
        {
            double width = swept.Width(step);
            foreach (double weight in swept.Scheme.Tableau.Weights)
            {
                for (int j = 0; j < least.Length; j++, at++)
                {
                    (weights[at], lower[at], upper[at]) = (weight * width, least[j], greatest[j]);
                }
            }
        }
    }

    /// <summary>The controls that minimise H.</summary>
    public Span<double> Law => strips[0];

    /// <summary>The weights of a norm over time in which each control counts by its own size.</summary>
    public Span<double> Metric => strips[1];

    /// <summary>The integral of H(u) − min H, which bounds what a convex problem has still to gain.</summary>
    public double Gap { get; private set; }

    /// <summary>The norm of law − u, relative to that of the controls.</summary>
    public double Residual { get; private set; }

    private Span<double> Weights => strips[2];

    private Span<double> Lower => strips[3];

    private Span<double> Upper => strips[4];

    /// <summary>Finds the law and the gap from the present states and costates.</summary>
    public void ApplyLaw() => Gap = swept.Scheme.Law == LawSearch.ClosedForm ? ApplyClosedLaw() : ApplyNumericLaw();

    /// <summary>
    /// Searches all controls, once a step, for a lower H than the law that was followed from nearby. If that gains over a share of the
    /// objective, it returns false, and the law is searched for everywhere from then on.
    /// </summary>
    public bool ConfirmLaw(double share)
    {
        (Scheme scheme, int m) = (swept.Scheme, swept.Kernels.ControlCount);
        if (scheme.Law != LawSearch.Nearby)
        {
            return true;
        }

        using var best = new Scratch(m);
        double gain = 0;
        for (int step = 0, point = scheme.Stages - 1; step < swept.Steps; step++, point += scheme.Stages)
        {
            ReadOnlySpan<double> x = swept.StateAt(point), λ = swept.CostateAt(point);
            scheme.Kernels.OptimalControl(swept.Times[point], x, λ, best.Span);
            gain += swept.Width(step) * Math.Max(0, Fall(point, Law.Slice(point * m, m), best.Span));
        }

        scheme.Law = gain > share * swept.Magnitude ? LawSearch.Everywhere : LawSearch.Nearby;
        return scheme.Law == LawSearch.Nearby;
    }

    public void Dispose() => strips.Dispose();

    /// <summary>Writes law − u, and finds the residual.</summary>
    public void Compare(Span<double> difference)
    {
        if (!isScaled)
        {
            Scale();
        }

        Span<Vector<double>> u = Wide(swept.Controls), law = Wide(Law), metric = Wide(Metric), r = Wide(difference);
        Vector<double> distance = default, size = default;
        for (int i = 0; i < u.Length; i++)
        {
            r[i] = law[i] - u[i];
            distance += metric[i] * r[i] * r[i];
            size += metric[i] * Vector.MaxNative(u[i] * u[i], law[i] * law[i]);
        }

        Residual = Vector.Sum(distance) is var squared && squared == 0 ? 0 : Math.Sqrt(squared / Vector.Sum(size));
    }

    /// <summary>Whether some quadratic control has an effect, yet a weight that is nowhere above 0.</summary>
    public bool HasBangBangControl()
    {
        Kernels kernels = swept.Kernels;
        for (int j = 0, m = kernels.ControlCount; j < m; j++)
        {
            (bool isConvex, bool matters) = (Lower[j] == Upper[j], false);
            for (int at = j; !isConvex && at < swept.Times.Length * m; at += m)
            {
                isConvex = swept.Curvatures[at] > 0;
                matters |= swept.Slopes[at] != 0 || swept.Curvatures[at] < 0;
            }

            if (matters && !isConvex)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Brings the trajectory's controls within their bounds.</summary>
    public void Clamp()
    {
        Span<Vector<double>> u = Wide(swept.Controls), least = Wide(Lower), greatest = Wide(Upper);
        for (int i = 0; i < u.Length; i++)
        {
            u[i] = Clamp(u[i], least[i], greatest[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<double>> Wide(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);

    /// <summary>A NaN stays a NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Clamp(Vector<double> value, Vector<double> lower, Vector<double> upper) => Vector.ConditionalSelect(
        Vector.LessThan(value, lower), lower, Vector.ConditionalSelect(Vector.GreaterThan(value, upper), upper, value));

    private double ApplyClosedLaw()
    {
        Span<Vector<double>> u = Wide(swept.Controls), law = Wide(Law), weight = Wide(Weights);
        Span<Vector<double>> slope = Wide(swept.Slopes), curvature = Wide(swept.Curvatures);
        Span<Vector<double>> least = Wide(Lower), greatest = Wide(Upper);
        Vector<double> gap = default, effort = default;
        for (int i = 0; i < u.Length; i++)
        {
            if (Vector.GreaterThanAll(curvature[i], Vector<double>.Zero))
            {
                law[i] = Clamp(-slope[i] / curvature[i], least[i], greatest[i]);
            }
            else
            {
                for (int at = i * Vector<double>.Count; at < (i + 1) * Vector<double>.Count; at++)
                {
                    Law[at] = ControlLaw.Quadratic(swept.Slopes[at], swept.Curvatures[at], Lower[at], Upper[at]);
                }
            }

            gap += weight[i] * (u[i] - law[i]) * (slope[i] + (0.5 * curvature[i] * (u[i] + law[i])));
            effort += weight[i] * curvature[i] * u[i] * u[i];
        }

        swept.LeastMagnitude = 1e-6 * Vector.Sum(effort);
        return Vector.Sum(gap);
    }

    private double ApplyNumericLaw()
    {
        double gap = 0;
        swept.Controls.CopyTo(Law);
        for (int point = 0, m = swept.Kernels.ControlCount; point < swept.Times.Length; point++)
        {
            Span<double> law = Law.Slice(point * m, m);
            swept.Scheme.Minimise(swept.Times[point], swept.StateAt(point), swept.CostateAt(point), law);
            gap += Weights[point * m] * Fall(point, swept.ControlsAt(point), law);
        }

        return gap;
    }

    /// <summary>By how much H falls at a stage, from some controls to others.</summary>
    private double Fall(int point, ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        (Kernels kernels, double t) = (swept.Kernels, swept.Times[point]);
        ReadOnlySpan<double> x = swept.StateAt(point), λ = swept.CostateAt(point);
        return kernels.Hamiltonian(t, x, from, λ) - kernels.Hamiltonian(t, x, to, λ);
    }

    private void Scale()
    {
        int m = swept.Kernels.ControlCount, length = swept.Times.Length * m;
        Span<double> u = swept.Controls, law = Law, metric = Metric, weights = Weights;
        for (int j = 0; j < m; j++)
        {
            double size = 1e-3 * Math.Min(1, Upper[j] - Lower[j]);
            for (int at = j; at < length; at += m)
            {
                size = double.MaxNative(size, double.MaxNative(Math.Abs(u[at]), Math.Abs(law[at])));
            }

            double scale = Upper[j] > Lower[j] ? 1 / (size * size) : 0;
            for (int at = j; at < length; at += m)
            {
                metric[at] = scale * weights[at];
            }
        }

        isScaled = true;
    }
}

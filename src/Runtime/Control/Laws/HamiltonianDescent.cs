using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Control;

/// <summary>
/// The Hamiltonian at one time, state and costate, as a function of controls that it moves downhill in place. Minima are located by
/// the analytic slope, since values alone would give only half the digits.
/// </summary>
internal readonly ref struct HamiltonianDescent
{
    private const int MostCycles = 60;
    private const int MostInNewton = 200;
    private const int MostNewtonSteps = 10;
    private const double Precision = 1e-13;

    private readonly Kernels kernels;
    private readonly double t;
    private readonly ReadOnlySpan<double> x, λ;
    private readonly Span<double> u, weights, gx, gu;

    public HamiltonianDescent(
        Kernels kernels, double t, ReadOnlySpan<double> x, ReadOnlySpan<double> λ, Span<double> u, Span<double> memory)
    {
        (this.kernels, this.t) = (kernels, t);
        this.x = x;
        this.λ = λ;
        this.u = u;
        gx = memory[..x.Length];
        gu = memory.Slice(x.Length, u.Length);
        weights = memory.Slice(x.Length + u.Length, kernels.FunctionalCount);
        weights.Clear();
        weights[0] = 1;
    }

    public static int MemoryFor(Kernels kernels) => kernels.StateCount + kernels.ControlCount + kernels.FunctionalCount;

    /// <summary>Whether one value of H is below another by more than rounding.</summary>
    public static bool IsBelow(double value, double other) => value < other && !(other - value < 1e-14 * Math.Abs(other));

    /// <summary>H; infinite where it is undefined.</summary>
    public double Value() => kernels.Hamiltonian(t, x, u, λ) is var h && double.IsNaN(h) ? double.PositiveInfinity : h;

    public void Read(scoped ReadOnlySpan<int> controls, scoped Span<double> values)
    {
        for (int i = 0; i < controls.Length; i++)
        {
            values[i] = u[controls[i]];
        }
    }

    public void Write(scoped ReadOnlySpan<int> controls, scoped ReadOnlySpan<double> values)
    {
        for (int i = 0; i < controls.Length; i++)
        {
            u[controls[i]] = values[i];
        }
    }

    /// <summary>Puts controls a share of the way between their bounds; towards an infinite one, the steps grow geometrically.</summary>
    public void Place(scoped ReadOnlySpan<int> controls, double share)
    {
        foreach (int i in controls)
        {
            (double lower, double upper) = (kernels.Lower[i], kernels.Upper[i]);
            u[i] = (double.IsFinite(lower), double.IsFinite(upper)) switch
            {
                (true, true) => share == 1 ? upper : lower + (share * (upper - lower)),
                (true, false) => lower + Reach(share),
                (false, true) => upper - Reach(1 - share),
                _ => Reach((2 * share) - 1),
            };
        }

        static double Reach(double share) => 0.1 * Math.Sinh(10 * share);
    }

    /// <summary>Descends to a local minimum, one control at a time, with Newton steps where the controls interact. Returns H.</summary>
    public double Descend(scoped ReadOnlySpan<int> controls)
    {
        double value = Value();
        for (int cycle = 0; cycle < MostCycles; cycle++)
        {
            bool moved = false;
            foreach (int i in controls)
            {
                double before = u[i];
                value = DescendAlong(i, value);
                moved |= Math.Abs(u[i] - before) > 100 * Precision * Math.Abs(before);
            }

            if (!moved || controls.Length == 1 || !double.IsFinite(value))
            {
                break;
            }

            if (TrySettle(controls))
            {
                return Value();
            }

            value = Value();
        }

        return value;
    }

    /// <summary>
    /// Projected Newton steps, on differences of the slopes. False if they find no minimum, as where H has a corner or is concave; the
    /// controls are then no worse than they were.
    /// </summary>
    public bool TrySettle(scoped ReadOnlySpan<int> controls)
    {
        if (controls.Length > MostInNewton)
        {
            return false;
        }

        Span<double> start = stackalloc double[controls.Length];
        Read(controls, start);
        double before = Value();
        bool settled = Iterate(controls);
        if (Value() is var after && double.IsFinite(after) && !IsBelow(before, after))
        {
            return settled;
        }

        Write(controls, start);
        return false;
    }

    private double Slope(int i)
    {
        kernels.Gradient(t, x, u, λ, weights, gx, gu);
        return gu[i];
    }

    /// <summary>Strides downhill until the slope turns or a bound is met; a stride that ends higher is shortened.</summary>
    private double DescendAlong(int i, double value)
    {
        (double lower, double upper, double here, double slope) = (kernels.Lower[i], kernels.Upper[i], u[i], Slope(i));
        int direction = slope < 0 || (double.IsNaN(slope) && here < upper) ? 1 : -1;
        double bound = direction > 0 ? upper : lower;
        double stride = double.IsFinite(upper - lower) ? (upper - lower) / 64 : 0.1 * (Math.Abs(here) + 0.1);
        double shortest = Precision * stride;
        for (double growth = 2; slope != 0 && here != bound && stride > shortest && here + stride != here;)
        {
            double next = u[i] = Math.Clamp(here + (direction * stride), lower, upper);
            (double nextValue, double nextSlope) = (Value(), Slope(i));
            if (double.IsInfinity(next) || double.IsNegativeInfinity(nextValue))
            {
                u[i] = bound;
                return double.NegativeInfinity;
            }

            if (direction * nextSlope > 0)
            {
                FindZeroSlope(i, here, slope, next, nextSlope);
                if (Value() is var atZero && !IsBelow(value, atZero))
                {
                    return atZero;
                }
            }
            else if (!IsBelow(value, nextValue))
            {
                (here, value, slope, stride) = (next, nextValue, nextSlope, growth * stride);
                continue;
            }

            (stride, growth) = (stride / 2, 1);
        }

        u[i] = here;
        return value;
    }

    /// <summary>Regula falsi with the Illinois rule, which bisects where a slope is infinite, as that of a square root at 0.</summary>
    private void FindZeroSlope(int i, double a, double slopeA, double b, double slopeB)
    {
        for (int iteration = 0; iteration < 200 && slopeB != 0 && Math.Abs(b - a) > Precision * Math.Abs(b); iteration++)
        {
            double step = slopeB / (slopeB - slopeA) * (a - b);
            u[i] = b + (double.IsFinite(slopeA - slopeB) && iteration % 8 != 7 ? step : (a - b) / 2);
            if (u[i] == b)
            {
                return;
            }

            double slope = Slope(i);
            (a, slopeA) = slope > 0 == slopeB > 0 ? (a, slopeA / 2) : (b, slopeB);
            (b, slopeB) = (u[i], slope);
        }
    }

    /// <summary>The curvatures are kept for as long as the same controls move and the steps shrink fast.</summary>
    private bool Iterate(scoped ReadOnlySpan<int> controls)
    {
        using var hessian = new Scratch(controls.Length * controls.Length);
        Span<int> moving = stackalloc int[controls.Length], pivots = stackalloc int[controls.Length];
        Span<double> step = stackalloc double[controls.Length];
        (int factored, double previous) = (0, double.PositiveInfinity);
        for (int iteration = 0; iteration < MostNewtonSteps; iteration++)
        {
            int k = 0;
            Slope(0);
            foreach (int i in controls)
            {
                if (!(gu[i] >= 0 && u[i] <= kernels.Lower[i]) && !(gu[i] <= 0 && u[i] >= kernels.Upper[i]))
                {
                    factored = moving[k] == i ? factored : 0;
                    (moving[k], step[k++]) = (i, gu[i]);
                }
            }

            if (k == 0 || (k != factored && !TryFactor(moving[..k], step, hessian.Span[..(k * k)], pivots[..k])))
            {
                return k == 0;
            }

            Lu.Solve(hessian.Span[..(k * k)], pivots[..k], step[..k]);
            double size = Move(moving[..k], step);
            if (!(size > 1e-10))
            {
                return size >= 0;
            }

            (factored, previous) = (size < 0.01 * previous ? k : 0, size);
        }

        return false;
    }

    /// <summary>Steps back within the bounds, and returns the step's relative size.</summary>
    private double Move(scoped ReadOnlySpan<int> moving, scoped ReadOnlySpan<double> step)
    {
        double size = 0;
        for (int j = 0; j < moving.Length; j++)
        {
            int i = moving[j];
            size = Math.Max(size, Math.Abs(step[j]) / SizeOf(i));
            u[i] = Math.Clamp(u[i] - step[j], kernels.Lower[i], kernels.Upper[i]);
        }

        return size;
    }

    private double SizeOf(int i) => Math.Abs(u[i]) + (1e-3 * Math.Min(1, kernels.Upper[i] - kernels.Lower[i]));

    /// <summary>False unless H curves upward in each control.</summary>
    private bool TryFactor(
        scoped ReadOnlySpan<int> moving, scoped ReadOnlySpan<double> slopes, scoped Span<double> hessian, scoped Span<int> pivots)
    {
        for (int j = 0, k = moving.Length; j < k; j++)
        {
            double here = u[moving[j]], change = 1e-6 * SizeOf(moving[j]);
            change = here + change > kernels.Upper[moving[j]] ? -change : change;
            u[moving[j]] += change;
            Slope(0);
            u[moving[j]] = here;
            for (int i = 0; i < k; i++)
            {
                hessian[(i * k) + j] = (gu[moving[i]] - slopes[i]) / change;
            }

            if (hessian[(j * k) + j] is not (> 0 and < double.PositiveInfinity))
            {
                return false;
            }
        }

        return Lu.Factor(hessian, pivots);
    }
}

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
    private const double Precision = 1e-13;

    private readonly Kernels kernels;
    private readonly double t;
    private readonly ReadOnlySpan<double> x, λ;
    private readonly Span<double> u, weights, gx, gu;

    public HamiltonianDescent(Kernels kernels, double t, ReadOnlySpan<double> x, ReadOnlySpan<double> λ, Span<double> u, Span<double> memory)
    {
        (this.kernels, this.t) = (kernels, t);
        this.x = x;
        this.λ = λ;
        this.u = u;
        gx = memory[..x.Length];
        gu = memory.Slice(x.Length, u.Length);
        weights = memory[(x.Length + u.Length)..];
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

            value = cycle > 0 && controls.Length <= MostInNewton ? NewtonStep(controls, value) : value;
        }

        return value;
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

    /// <summary>A damped Newton step in the controls that are off their bounds, on differences of the slopes.</summary>
    private double NewtonStep(scoped ReadOnlySpan<int> controls, double value)
    {
        Span<int> inside = stackalloc int[controls.Length];
        int k = 0;
        foreach (int i in controls)
        {
            inside[k] = i;
            k += u[i] > kernels.Lower[i] && u[i] < kernels.Upper[i] ? 1 : 0;
        }

        inside = inside[..k];
        Span<double> start = stackalloc double[k], step = stackalloc double[k];
        Read(inside, start);
        double length = k > 1 && TrySolveNewton(inside, step) ? 1 : 0;
        for (; length > 1e-3; length /= 2)
        {
            for (int j = 0; j < k; j++)
            {
                u[inside[j]] = Math.Clamp(start[j] - (length * step[j]), kernels.Lower[inside[j]], kernels.Upper[inside[j]]);
            }

            if (Value() is var next && !IsBelow(value, next))
            {
                return next;
            }
        }

        Write(inside, start);
        return value;
    }

    private bool TrySolveNewton(scoped ReadOnlySpan<int> inside, scoped Span<double> step)
    {
        int k = inside.Length;
        using var hessian = new Scratch(k * k);
        Span<int> pivots = stackalloc int[k];
        Slope(0);
        for (int j = 0; j < k; j++)
        {
            step[j] = gu[inside[j]];
        }

        for (int j = 0; j < k; j++)
        {
            double here = u[inside[j]], change = 1e-7 * (Math.Abs(here) + 1e-3);
            u[inside[j]] += change;
            Slope(0);
            u[inside[j]] = here;
            for (int i = 0; i < k; i++)
            {
                hessian.Span[(i * k) + j] = (gu[inside[i]] - step[i]) / change;
            }
        }

        if (!Lu.Factor(hessian.Span, pivots))
        {
            return false;
        }

        Lu.Solve(hessian.Span, pivots, step);
        return Vectors.FirstNotFinite(step) < 0;
    }
}

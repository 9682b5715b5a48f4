using System.Numerics;
using System.Runtime.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>
/// The explicit pair of orders 5 and 4 of Dormand and Prince, "A family of embedded Runge-Kutta formulae" (1980), with the dense
/// output of order 4 of Shampine, "Some practical Runge-Kutta formulas" (1986).
/// </summary>
internal sealed class DormandPrince(Workspace work, ErrorNorm norm) : Stepper
{
    /// <summary>The time of each stage, as a share of the step.</summary>
    public static readonly double[] C = [0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1];

    /// <summary>
    /// The weights of earlier stages in each stage. The last row gives the solution, so its stage is the next step's first.
    /// </summary>
    public static readonly double[][] A =
    [
        [],
        [1.0 / 5],
        [3.0 / 40, 9.0 / 40],
        [44.0 / 45, -56.0 / 15, 32.0 / 9],
        [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
        [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
        [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
    ];

    /// <summary>The weights of the error estimate.</summary>
    public static readonly double[] E = [71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40];

    /// <summary>The weights of the term in θ²(1 − θ)² that the dense output adds to the cubic through both ends.</summary>
    public static readonly double[] D =
    [
        -12715105075.0 / 11282082432, 0, 87487479700.0 / 32700410799, -10690763975.0 / 1880347072,
        701980252875.0 / 199316789632, -1453857185.0 / 822651844, 69997945.0 / 29380423,
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Attempt(OdeSystem system, in Segment segment, double t, double h)
    {
        Workspace w = work;
        (double[][] a, double[] c, double[] d, double[] e) = (A, C, D, E);
        w.Copy(Row.Slope, Row.Stage);
        for (int s = 1; s < a.Length; s++)
        {
            Row argument = s == a.Length - 1 ? Row.Next : Row.Argument;
            w.Combine(argument, Row.State, h, a[s]);
            system.Rhs(segment.Inside(t + (c[s] * h)), w[argument], w[Row.Stage + s]);
        }

        w.Copy(Row.Stage + 6, Row.NextSlope);
        w.FitCubic(h);
        for (int i = 0; i < w.Stride; i += Vector<double>.Count)
        {
            Vector<double> quartic = h * w.Sum(d, i);
            w.Lanes(Row.Dense + 1, i) += quartic;
            w.Lanes(Row.Dense + 2, i) = -quartic;
            w.Lanes(Row.Error, i) = h * w.Sum(e, i);
        }

        return norm.Of(Row.Error);
    }

    /// <summary>The last two stages share a time, so their differences give a Lipschitz constant (Hairer and Wanner, IV.2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Stiffness(double h)
    {
        Vector<double> slopes = default, states = default;
        for (int i = 0; i < work.Stride; i += Vector<double>.Count)
        {
            Vector<double> weight = Vector<double>.One / norm.Allowed(i);
            Vector<double> slope = weight * (work.Lanes(Row.Stage + 6, i) - work.Lanes(Row.Stage + 5, i));
            Vector<double> state = weight * (work.Lanes(Row.Next, i) - work.Lanes(Row.Argument, i));
            (slopes, states) = (slopes + (slope * slope), states + (state * state));
        }

        return Vector.Sum(states) is > 0 and var apart ? h * Math.Sqrt(Vector.Sum(slopes) / apart) : 0;
    }
}

using MathNet.Numerics.RootFinding;

namespace EpiDsl.Numerics;

/// <summary>Roots of a function of one variable.</summary>
internal static class Bracketed
{
    /// <summary>A root between two points at which the signs differ, by Brent's method; null if the function is NaN on the way.</summary>
    public static double? Root(Func<double, double> function, double a, double b)
    {
        double atA = function(a), atB = function(b), size = Math.Max(Math.Abs(atA), Math.Abs(atB));
        if (atA == 0 || atB == 0 || !double.IsFinite(size) || (atA < 0) == (atB < 0))
        {
            return atA == 0 ? a : atB == 0 ? b : null;
        }

        // MathNet has one absolute tolerance for both axes, so both are scaled. A NaN is passed off as a root to end the search.
        bool failed = false;
        Brent.TryFindRoot(share => Scaled(function(a + (share * (b - a)))), 0, 1, 1e-15, 200, out double root);
        return failed ? null : a + (root * (b - a));

        double Scaled(double value) => (failed |= !double.IsFinite(value)) ? 0 : value / size;
    }

    /// <summary>
    /// Bisects between a point at which a condition holds and a later one at which it does not, until they are within a width of each
    /// other, or are neighbouring numbers.
    /// </summary>
    public static (double Holds, double Fails) Boundary(Func<double, bool> condition, double holds, double fails, double width)
    {
        while (fails - holds > width && holds + ((fails - holds) / 2) is var middle && middle > holds && middle < fails)
        {
            (holds, fails) = condition(middle) ? (middle, fails) : (holds, middle);
        }

        return (holds, fails);
    }
}

using System.Globalization;
using EpiDsl.Solving;

namespace EpiDsl.Ensembles;

/// <summary>
/// An input as a Catmull–Rom spline through knots, which go by names such as <c>contact@14</c>. Saved draws hold only the knots, so what
/// they give must never change.
/// </summary>
internal static class Curve
{
    // The spline is followed in so many straight pieces from one knot to the next.
    private const int Pieces = 7;

    public static string NameOf(string input, double time) => Invariant($"{input}@{time}");

    /// <summary>Null for a name of another kind.</summary>
    public static (string Input, double Time)? Knot(string name) =>
        name.LastIndexOf('@') is > 0 and int at
        && double.TryParse(name.AsSpan(at + 1), CultureInfo.InvariantCulture, out double time) && double.IsFinite(time)
            ? (name[..at], time)
            : null;

    /// <summary>Beyond the ends it is constant. It falls below 0 only if a knot does.</summary>
    public static TimeSeries Through(double[] times, double[] values)
    {
        (int last, double floor) = (times.Length - 1, values.Min() < 0 ? double.NegativeInfinity : 0);
        (double[] grid, double[] curve) = (new double[(last * Pieces) + 1], new double[(last * Pieces) + 1]);
        for (int k = 0; k < last; k++)
        {
            double length = times[k + 1] - times[k], rise = values[k + 1] - values[k];
            (double leaving, double arriving) = ((length * Slope(k)) - rise, rise - (length * Slope(k + 1)));
            for (int piece = 0; piece < Pieces; piece++)
            {
                double θ = (double)piece / Pieces, bend = θ * (1 - θ) * (((1 - θ) * leaving) + (θ * arriving));
                grid[(k * Pieces) + piece] = Timeline.Tidy(times[k] + (length * piece / Pieces));
                curve[(k * Pieces) + piece] = Math.Max(values[k] + (θ * rise) + bend, floor);
            }
        }

        (grid[^1], curve[^1]) = (times[last], values[last]);
        return TimeSeries.Linear(grid, curve);

        double Slope(int k)
        {
            (int before, int after) = (Math.Max(k - 1, 0), Math.Min(k + 1, last));
            return (values[after] - values[before]) / (times[after] - times[before]);
        }
    }
}

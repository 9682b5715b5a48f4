using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace EpiDsl.CompilerServices;

/// <summary>The minimum of the Hamiltonian in one control, in closed form. NaN in gives NaN out.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ControlLaw
{
    /// <summary>Minimises slope·u + curvature·u²/2 within the bounds, whatever the sign of the curvature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Quadratic(double slope, double curvature, double lower, double upper)
    {
        if (curvature > 0)
        {
            double u = -slope / curvature;
            return u < lower ? lower : u > upper ? upper : u;
        }

        // No minimum lies inside, so the slope of the chord between the bounds decides.
        return Linear(slope + (curvature * (lower + upper) / 2), lower, upper, curvature < 0 ? lower : 0);
    }

    /// <summary>
    /// Minimises slope·u within the bounds. Where the slope is 0, gives the allowed value nearest <paramref name="tie"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Linear(double slope, double lower, double upper, double tie = 0) =>
        slope > 0 ? lower : slope < 0 ? upper : slope == 0 ? Math.Min(Math.Max(tie, lower), upper) : double.NaN;
}

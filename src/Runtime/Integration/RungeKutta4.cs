using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;

namespace EpiDsl.Integration;

/// <summary>The multiples of a step's length h that RK4 uses. A negative h steps backwards.</summary>
/// <typeparam name="TNumber"><see cref="double"/>, or a hardware vector of them.</typeparam>
internal readonly record struct Rk4Weights<TNumber>(TNumber Whole, TNumber Half, TNumber Third, TNumber Sixth);

/// <summary>The classical method of order 4 of Kutta, "Beitrag zur näherungsweisen Integration totaler Differentialgleichungen" (1901).</summary>
internal static class RungeKutta4
{
    /// <summary>The method is stable for real eigenvalues λ with −h·λ up to this.</summary>
    public const double StabilityLimit = 2.785;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rk4Weights<double> Weights(double h) => new(h, h / 2, h / 3, h / 6);

    /// <summary>
    /// Advances x by one step, given the times and the controls at its start, middle and end. The last three arguments are working
    /// vectors; keep all as locals of the calling loop, so that they stay in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Step<TDynamics, TNumber, TState, TControls>(
        ref TDynamics dynamics,
        in Rk4Weights<TNumber> h,
        TNumber start,
        TNumber middle,
        TNumber end,
        in TControls atStart,
        in TControls atMiddle,
        in TControls atEnd,
        ref TState x,
        ref TState slope,
        ref TState stage,
        ref TState sum)
        where TDynamics : struct, IDynamics<TNumber, TState, TControls>
        where TState : struct, IVector<TState, TNumber>
    {
        // The sum grows beside the stages, so that only one multiply-add stands between one right-hand side and the next.
        dynamics.Rhs(start, x, atStart, ref slope);
        TState.AddScaled(ref stage, x, h.Half, slope);
        TState.AddScaled(ref sum, x, h.Sixth, slope);
        dynamics.Rhs(middle, stage, atMiddle, ref slope);
        TState.AddScaled(ref stage, x, h.Half, slope);
        TState.AddScaled(ref sum, sum, h.Third, slope);
        dynamics.Rhs(middle, stage, atMiddle, ref slope);
        TState.AddScaled(ref stage, x, h.Whole, slope);
        TState.AddScaled(ref sum, sum, h.Third, slope);
        dynamics.Rhs(end, stage, atEnd, ref slope);
        TState.AddScaled(ref x, sum, h.Sixth, slope);
    }
}

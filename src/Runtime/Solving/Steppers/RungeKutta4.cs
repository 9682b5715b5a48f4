using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>The multiples of a step's length h that RK4 uses. A negative h steps backwards.</summary>
/// <typeparam name="TNumber"><see cref="double"/>, or a hardware vector of them.</typeparam>
internal readonly record struct Rk4Weights<TNumber>(TNumber Whole, TNumber Half, TNumber Third, TNumber Sixth);

/// <summary>The classical Runge–Kutta method of order 4.</summary>
internal static class RungeKutta4
{
    /// <summary>The method is stable for real eigenvalues λ with −h·λ up to this.</summary>
    public const double StabilityLimit = 2.785;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rk4Weights<double> Weights(double h) => new(h, 0.5 * h, 1.0 / 3 * h, 1.0 / 6 * h);

    /// <summary>
    /// Advances x by one step, given the times and the controls at its start, middle and end. The last three arguments are working
    /// vectors. Keep the vectors as locals of the calling loop, so that they stay in registers, and the dynamics in a field.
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
        ReadCoefficientsAnew();
        dynamics.Rhs(start, x, atStart, ref slope);
        TState.AddScaled(ref sum, x, h.Sixth, slope);
        TState.AddScaled(ref stage, x, h.Half, slope);
        ReadCoefficientsAnew();
        dynamics.Rhs(middle, stage, atMiddle, ref slope);
        TState.AddScaled(ref sum, sum, h.Third, slope);
        TState.AddScaled(ref stage, x, h.Half, slope);
        ReadCoefficientsAnew();
        dynamics.Rhs(middle, stage, atMiddle, ref slope);
        TState.AddScaled(ref sum, sum, h.Third, slope);
        TState.AddScaled(ref stage, x, h.Whole, slope);
        ReadCoefficientsAnew();
        dynamics.Rhs(end, stage, atEnd, ref slope);
        TState.AddScaled(ref x, sum, h.Sixth, slope);
    }

    /// <summary>
    /// Keeps the JIT from holding the model's coefficients in registers and spilling the state instead, which costs up to half as much
    /// time again. On x86 the barrier emits no instruction, and arithmetic takes an operand straight from memory.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ReadCoefficientsAnew()
    {
        if (System.Runtime.Intrinsics.X86.X86Base.IsSupported)
        {
            Volatile.ReadBarrier();
        }
    }
}

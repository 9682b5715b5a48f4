using System.ComponentModel;

namespace EpiDsl.CompilerServices;

/// <summary>A right-hand side that a generic loop inlines.</summary>
/// <typeparam name="TNumber"><see cref="double"/>, or a hardware vector of them.</typeparam>
/// <typeparam name="TState">The state.</typeparam>
/// <typeparam name="TControls">The controls.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IDynamics<TNumber, TState, TControls>
{
    /// <inheritdoc cref="Kernels.Rhs"/>
    void Rhs(TNumber t, in TState x, in TControls u, ref TState dx);
}

/// <summary>What a sweep inlines.</summary>
/// <typeparam name="TState">The state, and the costate.</typeparam>
/// <typeparam name="TControls">The controls.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IControlDynamics<TState, TControls> : IDynamics<double, TState, TControls>
{
    /// <summary>L, the running part of the minimised objective.</summary>
    double Cost(double t, in TState x, in TControls u);

    /// <inheritdoc cref="Kernels.Costate"/>
    void Costate(double t, in TState x, in TControls u, in TState λ, ref TState dλ);

    /// <inheritdoc cref="Kernels.ControlCoefficients"/>
    void ControlCoefficients(double t, in TState x, in TState λ, ref TControls slope, ref TControls curvature);
}

/// <summary>A loop that is compiled anew for each model's types. <see cref="Kernels.Run"/> supplies them.</summary>
/// <typeparam name="TResult">What the loop gives back.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IDynamicsJob<out TResult>
{
    /// <summary>Runs the loop.</summary>
    TResult Run<TDynamics, TState, TControls>(TDynamics dynamics)
        where TDynamics : struct, IControlDynamics<TState, TControls>
        where TState : struct, IVector<TState, double>
        where TControls : struct, IVector<TControls, double>;
}

using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Simulations;
using EpiDsl.Solving;

namespace EpiDsl;

// Without the priority, Simulate(new() { ... }) would mean a new double.
public abstract partial class Model
{
    /// <summary>Integrates the model from time 0.</summary>
    /// <param name="options">The end time, the times to store, the method and the controls.</param>
    /// <param name="progress">Told how far a long run has come.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    /// <exception cref="ModelException">There is no end time, or an option is out of range.</exception>
    /// <exception cref="SolverException">A rate has no value, the solution blows up, or a fixed step is unstable.</exception>
    [OverloadResolutionPriority(1)]
    public Simulation Simulate(
        SimulationOptions? options = null, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default) =>
        new(RunSimulation(options, progress, cancellationToken));

    /// <summary>Integrates the model from time 0 until an end time.</summary>
    /// <inheritdoc cref="Simulate(SimulationOptions, IProgress{SolverProgress}, CancellationToken)" path="/exception"/>
    public Simulation Simulate(double until) => Simulate(new SimulationOptions { Until = until });

    /// <summary>What is suspect in the model's current values, before anything is solved: a compartment that starts below 0.</summary>
    /// <exception cref="ModelException">A value is not finite, or bounds are in the wrong order.</exception>
    public IReadOnlyList<ModelWarning> CheckValues() => [.. NegativeWatch.AtStart(Kernels)];

    private protected SimulationRun RunSimulation(
        SimulationOptions? options, IProgress<SolverProgress>? progress, CancellationToken cancellation) =>
        new Simulator(Kernels, options ?? new(), Horizon, progress, cancellation).Run();
}

public abstract partial class Model<TState, TControls>
    where TState : IView<TState>
    where TControls : IView<TControls>
{
    /// <inheritdoc cref="Model.Simulate(SimulationOptions, IProgress{SolverProgress}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public new Simulation<TState> Simulate(
        SimulationOptions? options = null, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default) =>
        new(RunSimulation(options, progress, cancellationToken));

    /// <inheritdoc cref="Model.Simulate(double)"/>
    public new Simulation<TState> Simulate(double until) => Simulate(new SimulationOptions { Until = until });
}

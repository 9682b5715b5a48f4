using EpiDsl.CompilerServices;
using EpiDsl.Simulations;

namespace EpiDsl;

/// <summary>A model's course over time. At the time of a pulse, the state is the one after it. Any number of threads may read it.</summary>
public class Simulation : ICourse
{
    private readonly SimulationRun run;

    internal Simulation(SimulationRun run) => this.run = run;

    /// <inheritdoc/>
    public ModelInfo Info => run.Kernels.Info;

    /// <inheritdoc/>
    public double End => run.Plan.End;

    /// <summary>
    /// The times of the series and the table, ascending: those asked for, or else RK4's own steps, or a round grid that is fine enough
    /// to plot.
    /// </summary>
    public IReadOnlyList<double> Times => field ??= Array.AsReadOnly(run.OutputTimes());

    /// <summary>The state at the end time, laid out as <see cref="ModelInfo.Compartments"/>.</summary>
    public double[] FinalState => StateAt(End);

    /// <summary>The integrators that took the steps, in words.</summary>
    public string Method =>
        run.Plan.Steps is not null ? "RK4"
        : StiffSteps == 0 ? "Dormand-Prince"
        : StiffSteps == Steps ? "Radau IIA"
        : "Dormand-Prince and Radau IIA";

    /// <summary>The steps taken.</summary>
    public long Steps => run.Report.Steps;

    /// <summary>How many of the <see cref="Steps"/> the stiff method took.</summary>
    public long StiffSteps => run.Report.StiffSteps;

    /// <summary>The attempts that were taken again with a shorter step.</summary>
    public long RejectedSteps => run.Report.RejectedSteps;

    /// <summary>Whether it has the state at every time, and not only at <see cref="Times"/>. A very large run has not.</summary>
    public bool HoldsAllTimes => run.Plan.Times is null;

    /// <summary>Each time that an event changed the state, in order.</summary>
    public IReadOnlyList<Firing> Events => run.Report.Firings ?? [];

    /// <inheritdoc/>
    public IReadOnlyList<Outbreak> Outbreaks => run.Summary.Outbreaks;

    /// <inheritdoc/>
    public IReadOnlyList<ModelWarning> CodedWarnings => run.Warnings;

    /// <summary>The text of each of <see cref="CodedWarnings"/>.</summary>
    public IReadOnlyList<string> Warnings => CodedWarnings.Texts();

    /// <summary>The model, at the values that it was run with.</summary>
    internal Kernels Kernels => run.Kernels;

    /// <inheritdoc/>
    public IReadOnlyList<double> this[string name] => run.Series(name, Times);

    /// <inheritdoc/>
    public double ValueAt(string name, double t) => run.Series(name, [t])[0];

    /// <inheritdoc/>
    public double[] StateAt(double t) => run.StateAt(t);

    /// <inheritdoc/>
    public Peak PeakOf(string name) => run.PeakOf(name);

    /// <summary>For each of <see cref="Times"/>, how many moved by a named flow since the time before, or since 0.</summary>
    /// <exception cref="ModelException">It is no named flow, or <see cref="SimulationOptions.CountsFlows"/> was not set.</exception>
    public IReadOnlyList<double> CountsOf(string flow) => run.CountsOf(flow);

    /// <inheritdoc/>
    public Table ToTable() => run.Tabulate(Times);
}

/// <summary>A simulation whose states carry the modeller's own names: <c>run.Final.I</c>, <c>run.At(12.5).S</c>.</summary>
/// <typeparam name="TState">The generated view of a state.</typeparam>
public sealed class Simulation<TState> : Simulation
    where TState : IView<TState>
{
    internal Simulation(SimulationRun run)
        : base(run)
    {
    }

    /// <summary>The state at the end time.</summary>
    public TState Final => At(End);

    /// <summary>The state at each of <see cref="Simulation.Times"/>.</summary>
    public IReadOnlyList<TState> States => field ??= [.. Times.Select(At)];

    /// <summary>The state at one time, as accurate between steps as at them.</summary>
    /// <inheritdoc cref="ICourse.StateAt" path="/*[not(self::summary)]"/>
    public TState At(double t) => TState.From(StateAt(t));
}

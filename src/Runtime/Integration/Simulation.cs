using EpiDsl.CompilerServices;
using EpiDsl.Integration;

namespace EpiDsl;

/// <summary>A model's course over time. At the time of a pulse, the state is the one after it. Any number of threads may read it.</summary>
public class Simulation
{
    private const int MostRows = 10_000;

    private readonly SimulationRun run;

    internal Simulation(SimulationRun run) => this.run = run;

    /// <summary>What the model declares.</summary>
    public ModelInfo Info => run.Kernels.Info;

    /// <summary>The end time.</summary>
    public double End => run.Plan.End;

    /// <summary>
    /// The times of the series and the table, ascending: those asked for, or else RK4's own steps, or a round grid that is fine enough
    /// to plot.
    /// </summary>
    public IReadOnlyList<double> Times => field ??= Array.AsReadOnly(run.Plan switch
    {
        { Times: { } asked } => asked,
        { Steps: <= MostRows and int steps } => TimeGrid.Even(End, steps),
        _ => TimeGrid.Round(End, (int)Math.Clamp(Steps / 2, 100, MostRows / 2.5)),
    });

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

    /// <summary>What may make the result misleading, such as a compartment that turns negative.</summary>
    public IReadOnlyList<string> Warnings => run.Warnings;

    /// <summary>The model, at the values that it was run with.</summary>
    internal Kernels Kernels => run.Kernels;

    /// <summary>A compartment, let, flow or control at each of <see cref="Times"/>.</summary>
    /// <param name="name">Such as <c>I</c> or <c>I[child]</c>. Without brackets, a compartment or flow is summed over its groups.</param>
    /// <exception cref="ModelException">The model has no such name.</exception>
    public IReadOnlyList<double> this[string name] => [.. Times.Select(new Readout(run).Of(name))];

    /// <summary>A compartment, let, flow or control at one time.</summary>
    /// <param name="name">As for the indexer.</param>
    /// <param name="t">Any time of the run; or, if only chosen times were stored, one of those.</param>
    /// <exception cref="ModelException">The model has no such name, or the time was not stored.</exception>
    public double ValueAt(string name, double t) => new Readout(run).Of(name)(Stored(t));

    /// <summary>The state at one time, laid out as <see cref="ModelInfo.Compartments"/>.</summary>
    /// <param name="t">Any time of the run; or, if only chosen times were stored, one of those.</param>
    /// <exception cref="ModelException">The time was not stored.</exception>
    public double[] StateAt(double t)
    {
        double[] x = new double[run.Kernels.StateCount];
        run.Solution.At(Stored(t), x);
        return x;
    }

    /// <summary>A row for each of <see cref="Times"/>: the time, compartments, lets, named flows, and the controls of a policy.</summary>
    public Table ToTable() => Readout.Tabulate(run, Times);

    private double Stored(double t)
    {
        // A time that a loop has added up may miss the one that it means by rounding.
        double meant = Math.Abs(t - End) <= 1e-12 * End ? End : run.Solution.Holds(t) ? t : Timeline.Tidy(t);
        if (!(meant >= 0 && meant <= End))
        {
            throw new ModelException(Invariant($"The simulation runs from 0 to {End}, and has no state at t = {t}."));
        }

        return run.Solution.Holds(meant)
            ? meant
            : throw new ModelException(Invariant(
                $"This simulation stored only its {Times.Count} output times, and t = {t} is not among them. Simulate with it in Times."));
    }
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
    /// <inheritdoc cref="Simulation.StateAt" path="/*[not(self::summary)]"/>
    public TState At(double t) => TState.From(StateAt(t));
}

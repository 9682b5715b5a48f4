namespace EpiDsl;

/// <summary>The top of a curve.</summary>
/// <param name="Time">When it comes; the earliest time, if it is level.</param>
/// <param name="Value">How high it is.</param>
public readonly record struct Peak(double Time, double Value);

/// <summary>What befalls one population in the course of a run.</summary>
/// <param name="Population">One of <see cref="ModelInfo.Hosts"/>.</param>
/// <param name="Infections">The integral of its flows of new infections.</param>
/// <param name="InfectedTime">The integral of its cases, such as person-days of infection.</param>
/// <param name="Peak">The most cases at one time.</param>
public sealed record Outbreak(Population Population, double Infections, double InfectedTime, Peak Peak);

/// <summary>
/// A model's course over time, as a <see cref="Simulation"/> or an <see cref="Optimization"/> gives it. At a jump, values are those after
/// it. Any number of threads may read it.
/// </summary>
public interface ICourse
{
    /// <summary>What the model declares.</summary>
    ModelInfo Info { get; }

    /// <summary>The end time.</summary>
    double End { get; }

    /// <summary>The times of the series and the table, ascending.</summary>
    IReadOnlyList<double> Times { get; }

    /// <summary>The infections and the peak of each of <see cref="ModelInfo.Hosts"/>.</summary>
    /// <exception cref="ModelException">Only chosen times were stored.</exception>
    IReadOnlyList<Outbreak> Outbreaks { get; }

    /// <summary>What may make the result misleading, such as a compartment that turns negative.</summary>
    IReadOnlyList<ModelWarning> CodedWarnings { get; }

    /// <summary>A compartment, let, flow or control at each of <see cref="Times"/>.</summary>
    /// <param name="name">Such as <c>I</c> or <c>I[child]</c>. Without brackets, any but a control is summed over its groups.</param>
    /// <exception cref="ModelException">The model has no such name.</exception>
    IReadOnlyList<double> this[string name] { get; }

    /// <summary>A compartment, let, flow or control at one time.</summary>
    /// <param name="name">As for the indexer.</param>
    /// <param name="t">Any time of the run; or, if only chosen times were stored, one of those.</param>
    /// <exception cref="ModelException">The model has no such name, or the time was not stored.</exception>
    double ValueAt(string name, double t);

    /// <summary>The state at one time, laid out as <see cref="ModelInfo.Compartments"/>.</summary>
    /// <param name="t">Any time of the run; or, if only chosen times were stored, one of those.</param>
    /// <exception cref="ModelException">The time was not stored.</exception>
    double[] StateAt(double t);

    /// <summary>The greatest value of a compartment, let, flow or control, between steps too.</summary>
    /// <param name="name">As for the indexer. A run that was too large to keep whole has the peaks of whole compartments alone.</param>
    /// <exception cref="ModelException">The model has no such name, or only chosen times were stored.</exception>
    Peak PeakOf(string name);

    /// <summary>A row for each of <see cref="Times"/>: time, compartments, lets, named flows and any controls that were set.</summary>
    Table ToTable();
}

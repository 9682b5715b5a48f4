namespace EpiDsl;

/// <summary>An outbreak that spreads along a line from one end, with no flux through either.</summary>
public sealed class FrontSimulation
{
    private readonly double[][] states;

    internal FrontSimulation(Layout compartments, TravellingWave wave, double[] positions, List<(double Time, double[] State)> samples)
    {
        (Compartments, Wave, Positions) = (compartments, wave, positions);
        (Times, states) = (samples.ConvertAll(sample => sample.Time), [.. samples.Select(sample => sample.State)]);
    }

    /// <summary>The compartments that have a profile.</summary>
    public Layout Compartments { get; }

    /// <summary>What the linearisation predicts.</summary>
    public TravellingWave Wave { get; }

    /// <summary>
    /// The front's mean speed over the second half of its way. Unless it is pushed, that is the predicted one to about 1%.
    /// </summary>
    public double Speed { get; internal init; }

    /// <summary>The centres of the cells.</summary>
    public IReadOnlyList<double> Positions { get; }

    /// <summary>The times at which profiles were kept, ascending.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>
    /// Where the front stands at each of <see cref="Times"/>: the last place with a thousandth of the final peak of infection.
    /// </summary>
    public IReadOnlyList<double> Fronts { get; internal init; } = [];

    /// <summary>What a reader should know, such as that the front outruns the prediction.</summary>
    public IReadOnlyList<ModelWarning> CodedWarnings { get; internal init; } = [];

    /// <summary>The text of each of <see cref="CodedWarnings"/>.</summary>
    public IReadOnlyList<string> Warnings => CodedWarnings.Texts();

    /// <summary>One compartment at each of <see cref="Positions"/>.</summary>
    /// <param name="name">Such as <c>I</c> or <c>I[child]</c>. Without brackets, groups are summed.</param>
    /// <param name="time">A position in <see cref="Times"/>; <c>^1</c> is the last.</param>
    public double[] Profile(string name, Index time)
    {
        (int offset, int count) = Compartments.Find(name) ?? throw Layout.Unknown(name, "compartment", Compartments);
        return [.. states[time].Chunk(Compartments.Size).Select(cell => cell.Skip(offset).Take(count).Sum())];
    }

    /// <summary>A row for each cell at every tenth of <see cref="Times"/>, counted back from the last.</summary>
    public Table ToTable() => new(
        ["time", "position", .. Compartments.Names],
        Enumerable.Range(0, states.Length)
            .Where(time => (states.Length - 1 - time) % 10 == 0)
            .SelectMany(time => states[time].Chunk(Compartments.Size)
                .Select((cell, i) => (object?[])[Times[time], Positions[i], .. cell])));
}

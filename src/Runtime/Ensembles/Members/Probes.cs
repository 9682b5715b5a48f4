namespace EpiDsl.Ensembles;

/// <summary>Quantities that are read together: each a sum over a run of the state followed by the outputs.</summary>
internal sealed class Probes
{
    public Probes(ModelInfo info, IReadOnlyList<Measure> measures)
        : this(info, measures.Select(measure => measure.Quantity ?? "")) =>
        Labels = [.. measures.Select(measure => $"The quantity in {measure.Name}")];

    public Probes(ModelInfo info, IEnumerable<string> names)
    {
        int states = info.Compartments.Size;
        Names = [.. names];
        Labels = Array.ConvertAll(Names, name => $"'{name}'");
        Runs = Array.ConvertAll(Names, name => info.Compartments.Find(name)
            ?? (info.Outputs.Find(name) is var (offset, count)
                ? (states + offset, count)
                : throw Layout.Unknown(name, "compartment, let or named flow", info.Compartments, info.Outputs)));
        UseOutputs = Array.Exists(Runs, run => run.Offset >= states);
    }

    public string[] Names { get; }

    /// <summary>How a sentence about each begins.</summary>
    public string[] Labels { get; }

    public (int Offset, int Count)[] Runs { get; }

    public bool UseOutputs { get; }

    public int Count => Runs.Length;
}

/// <summary>The solution within one step of each lane.</summary>
internal interface IStepCurve<T>
{
    /// <summary>The state at the end of the step.</summary>
    T Last(int compartment);

    void Read(Probes probes, T t, Span<T> values);
}

namespace EpiDsl;

/// <summary>The parts of a <see cref="Readout"/>, in their order.</summary>
internal enum Source
{
    State,
    Outputs,
    Controls,

    /// <summary>The running part of each functional, and after them what the controls add to the objective's.</summary>
    Running,
}

/// <summary>A function of the time, state and controls: a sum over runs of one part of a <see cref="Readout"/>.</summary>
/// <param name="Name">As the user wrote it.</param>
/// <param name="Source">The part.</param>
/// <param name="Runs">Where its terms stand in that part.</param>
internal sealed record Observable(string Name, Source Source, params (int Offset, int Count)[] Runs)
{
    /// <summary>Whether it is the rate of a flow, whose integral is a count.</summary>
    public bool IsFlow { get; init; }

    /// <summary>A factor on the sum.</summary>
    public double Sign { get; init; } = 1;

    /// <summary>A compartment, a let or a flow. A name without brackets is the sum of its groups.</summary>
    /// <exception cref="ModelException">The model has no such name.</exception>
    public static Observable Find(ModelInfo info, string name) =>
        TryFind(info, name) ?? throw Layout.Unknown(name, "compartment, let or named flow", info.Compartments, info.Outputs);

    /// <summary>The same, or one control.</summary>
    public static Observable FindWithControls(ModelInfo info, string name) => TryFind(info, name) ?? info.Controls.Find(name) switch
    {
        (int control, 1) => new(name, Source.Controls, (control, 1)),
        (int first, _) => throw new ModelException(
            $"'{info.Controls.QuantityAt(first)}' has several groups. Name one of them, such as '{info.Controls.NameAt(first)}'."),
        null => throw Layout.Unknown(name, "compartment, let, flow or control", info.Compartments, info.Outputs, info.Controls),
    };

    /// <summary>The sum of some declarations of one part.</summary>
    public static Observable Total(string name, Source source, IEnumerable<Quantity> terms) =>
        new(name, source, [.. terms.Select(term => (term.Offset, term.Count))]);

    /// <summary>The running part of the objective, at 0, or of the constraint before that position.</summary>
    public static Observable Functional(ModelInfo info, int position) =>
        new(position == 0 ? "the objective" : info.Constraints.NameAt(position - 1), Source.Running, (position, 1));

    /// <summary>L(x, u) − L(x, baseline).</summary>
    public static Observable ControlCost(ModelInfo info) => new("the cost of control", Source.Running, (1 + info.Constraints.Size, 1));

    /// <summary>Its value, from the whole of its part.</summary>
    public double In(ReadOnlySpan<double> part)
    {
        double sum = 0;
        foreach ((int offset, int count) in Runs)
        {
            foreach (double term in part.Slice(offset, count))
            {
                sum += term;
            }
        }

        return Sign * sum;
    }

    private static Observable? TryFind(ModelInfo info, string name) =>
        info.Compartments.Find(name) is { } states ? new(name, Source.State, states)
        : info.Outputs.Find(name) is { } outputs
            ? new(name, Source.Outputs, outputs) { IsFlow = info.Outputs.QuantityAt(outputs.Offset).IsFlow }
        : null;
}

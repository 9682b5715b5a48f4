namespace EpiDsl.Tool.Plots;

/// <summary>The course of a model over time.</summary>
internal static class SimulationFigures
{
    private const int MostOutputs = 100;

    public static Figure Compartments(ModelInfo info, Trace states) => new(
        "compartments",
        "The compartments over time",
        [.. info.Compartments.Select(compartment => OverTime(info, compartment, GroupLines.Of(compartment, states)))])
    {
        Caption = "Each has a scale of its own."
            + (info.Compartments.Any(quantity => quantity.Count > GroupLines.Most) ? " Of many groups, evenly spaced ones are drawn." : ""),
    };

    /// <summary>The lets and named flows that change; it has no panels if there are none.</summary>
    public static Figure Outputs(Simulation run, double[] times)
    {
        Quantity[] named = [.. run.Info.Outputs.Where(output => !output.Name.Contains("->", StringComparison.Ordinal))];
        IEnumerable<Panel> panels =
            named.Select(output => OverTime(run.Info, output, GroupLines.Of(output, i => Curve(output.ElementName(i)))));
        return new("outputs", "Named flows and quantities over time", [.. panels.Where(Changes).Take(MostOutputs)]);

        Line Curve(string name) => new(null, times, Array.ConvertAll(times, t => run.ValueAt(name, t)))
        {
            At = run.HoldsAllTimes ? t => run.ValueAt(name, t) : null,
        };
    }

    private static Panel OverTime(ModelInfo info, Quantity quantity, IEnumerable<Line> lines)
    {
        IEnumerable<Mark> marks = lines.Select(Mark (line) => line.X.Count == 1 ? new Points(line.Label, line.X, line.Y) : line);
        return new(Axis.Time(info), new(quantity.Name), [.. marks]) { Title = quantity.Description };
    }

    private static bool Changes(Panel panel) =>
        panel.Marks.OfType<Line>().Any(line => line.Y.Max() - line.Y.Min() > 1e-7 * Math.Abs(line.Y.Max()));
}

using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Plots;

/// <summary>The course of a model over time.</summary>
internal static class SimulationFigures
{
    private const int MostPanels = 24;

    public static Figure Compartments(ModelInfo info, Trace states) => new(
        "compartments",
        "The compartments over time",
        [.. info.Compartments.Take(MostPanels)
            .Select(compartment => OverTime(info, compartment, states.Times, i => states[compartment.Offset + i]))])
    {
        Caption = "Each has a scale of its own." + LeftOut(info.Compartments),
    };

    /// <summary>The lets and named flows that change; it has no panels if there are none.</summary>
    public static Figure Outputs(Simulation run, double[] times)
    {
        Quantity[] named = [.. run.Info.Outputs.Where(output => !output.Name.Contains("->", StringComparison.Ordinal))];
        IEnumerable<Panel> panels = named.Select(output =>
            OverTime(run.Info, output, times, i => Array.ConvertAll(times, t => run.ValueAt(output.ElementName(i), t))));
        return new("outputs", "Named flows and quantities over time", [.. panels.Where(Changes).Take(MostPanels)]);
    }

    private static Panel OverTime(ModelInfo info, Quantity quantity, double[] times, Func<int, double[]> group)
    {
        IEnumerable<Mark> marks = GroupLines.Of(quantity, times, group)
            .Select(Mark (line) => times.Length == 1 ? new Points(line.Label, line.X, line.Y) : line);
        return new(Axis.Time(info), new(quantity.Name), [.. marks]) { Title = quantity.Description };
    }

    private static bool Changes(Panel panel) =>
        panel.Marks.OfType<Line>().Any(line => line.Y.Max() - line.Y.Min() > 1e-7 * Math.Abs(line.Y.Max()));

    private static string LeftOut(Layout layout) =>
        (layout.Count > MostPanels ? $" These are the first {MostPanels} of {Format.Count(layout.Count, "compartment")}." : "")
        + (layout.Any(quantity => quantity.Count > GroupLines.Most) ? " Of many groups, evenly spaced ones are drawn." : "");
}

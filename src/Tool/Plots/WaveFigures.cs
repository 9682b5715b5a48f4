using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Plots;

/// <summary>The figures of a travelling wave.</summary>
internal static class WaveFigures
{
    private const int MostPanels = 7;

    /// <summary>The speed against the decay rate; null if there is no front.</summary>
    public static Figure? Dispersion(TravellingWave wave)
    {
        if (wave is not { Speed: { } speed, DecayRate: { } decayRate })
        {
            return null;
        }

        IReadOnlyList<object?>[] rows = [.. wave.ToTable().Rows];
        var curve = new Line(null, [.. rows.Select(row => (double)row[0]!)], [.. rows.Select(row => (double)row[1]!)]);
        var least = new Points($"c* = {Format.Number(speed, 4)} at q = {Format.Number(decayRate, 4)}", [decayRate], [speed])
        {
            Colour = Palette.Black,
        };
        var panel = new Panel(new("decay rate q"), new("speed") { Min = 0 }, curve, least);
        return new("wave-speed", "Speed of a front against its decay rate", panel)
        {
            Caption = "An outbreak that starts in one place spreads at the least of these speeds.",
        };
    }

    /// <summary>Each compartment along the line at three times, and the front's position beside the predicted speed.</summary>
    public static Figure Profile(FrontSimulation front, ModelInfo info)
    {
        int last = front.Times.Count - 1;
        int[] times = [last / 2, 3 * last / 4, last];
        IEnumerable<Panel> profiles = info.Compartments.Take(MostPanels).Select(compartment => new Panel(
            new("position"),
            compartment.Count == 1 ? Axis.Of(compartment) : new($"{compartment.Name}, all groups"),
            [.. times.Select(time =>
                new Line(Format.Time(front.Times[time], info), front.Positions, front.Profile(compartment.Name, time)))]));
        double[] ends = [0, front.Times[last]];
        var position = new Panel(
            Axis.Time(info),
            new("position of the front"),
            new Line("at the speed c*", ends, [0, ends[1] * front.Wave.Speed!.Value]) { Muted = true, Dashed = true },
            new Line(null, front.Times, front.Fronts) { Colour = Palette.Black });
        return new("wave-profile", "The travelling wave", [.. profiles, position])
        {
            Caption = $"Infection starts at the left end. Once under way, the front moves at {Format.Number(front.Speed, 4)}.",
        };
    }
}

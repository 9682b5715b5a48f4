using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>Phrases that several findings use.</summary>
internal static class Wording
{
    private const int MostNamed = 5;

    /// <summary>"E = 7.6 and I = 3.8". Groups are added up.</summary>
    public static string Values(IEnumerable<Quantity> compartments, IReadOnlyList<double> state) => Few(
        [.. compartments.Select(compartment => $"{compartment.Name} = {Format.Number(Trace.Total(compartment, state), 4)}"
            + (compartment.Count > 1 ? " in all" : ""))]);

    /// <summary>" (E + I)"; nothing if that would be long.</summary>
    public static string Sum(Quantity[] compartments) =>
        compartments.Length <= MostNamed + 1 ? $" ({string.Join(" + ", compartments.Select(compartment => compartment.Name))})" : "";

    /// <summary>What the number infected does: "peaks at 359 (day 33), and ends at 1.04 (day 100)".</summary>
    public static string Course(Study study, double[] times, Func<double, double[]> stateAt)
    {
        double[] total = Array.ConvertAll(times, Total);
        (double time, double peak) = Trace.Peak(times, total, Total);
        return peak > 1.001 * Math.Max(total[0], total[^1])
            ? $"peaks at {At(time)} and ends at {At(times[^1])}"
            : $"goes from {Format.Number(total[0], 4)} to {At(times[^1])}";

        double Total(double t) => study.NumberInfected(stateAt(t));

        string At(double t) => $"{Format.Number(Total(t), 4)} ({Format.Time(t, study.Info)})";
    }

    /// <summary>"a, b, c, d, e and 7 more".</summary>
    public static string Few(IReadOnlyList<string> items) =>
        Format.List(items.Count <= MostNamed + 1 ? items : [.. items.Take(MostNamed), Invariant($"{items.Count - MostNamed} more")]);

    /// <summary>"u (quarantine)", or "u" if it has no description.</summary>
    public static string Described(Layout layout, string name) =>
        layout.FirstOrDefault(quantity => quantity.Name == name.Split('[')[0])?.Description is { } text ? $"{name} ({text})" : name;
}

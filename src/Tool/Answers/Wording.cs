using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Answers;

/// <summary>Phrases that several findings and summaries use.</summary>
internal static class Wording
{
    private const int MostNamed = 5;

    /// <summary>"E = 7.6 and I = 3.8". Groups are added up.</summary>
    public static string Values(IEnumerable<Quantity> compartments, IReadOnlyList<double> state) => Few(
        [.. compartments.Select(compartment => $"{compartment.Name} = {Format.Number(Trace.Total(compartment, state), 4)}"
            + (compartment.Count > 1 ? " in all" : ""))]);

    /// <summary>" (E + I)"; nothing if that would be long.</summary>
    public static string Sum(IReadOnlyList<Quantity> compartments) =>
        compartments.Count <= MostNamed + 1 ? $" ({string.Join(" + ", compartments.Select(compartment => compartment.Name))})" : "";

    /// <summary>"number infected (E + I)", or "number infected among people (Eh + Ih)".</summary>
    public static string Cases(ModelInfo info, Population host) => $"number infected{Among(info, host)}{Sum(host.Cases)}";

    /// <summary>" among people"; nothing where there is no other population to take it for.</summary>
    public static string Among(ModelInfo info, Population host) => host.IsNamed || info.Hosts.Count > 1 ? $" among {host.Name}" : "";

    /// <summary>What the number infected does: "peaks at 359 (day 33) and ends at 1.04 (day 100)".</summary>
    public static string Course(ICourse course, Outbreak outbreak)
    {
        (double start, double end) = (NumberAt(0), NumberAt(course.End));
        return outbreak.Peak.Value > 1.001 * Math.Max(start, end)
            ? $"peaks at {At(outbreak.Peak.Value, outbreak.Peak.Time)} and ends at {At(end, course.End)}"
            : $"goes from {Format.Number(start, 4)} to {At(end, course.End)}";

        double NumberAt(double t) => Trace.Cases(outbreak.Population, course.StateAt(t));

        string At(double number, double t) => $"{Format.Number(number, 4)} ({Format.Time(t, course.Info)})";
    }

    /// <summary>"a, b, c, d, e and 7 more".</summary>
    public static string Few(IReadOnlyList<string> items) =>
        Format.List(items.Count <= MostNamed + 1 ? items : [.. items.Take(MostNamed), Invariant($"{items.Count - MostNamed} more")]);

    /// <summary>"u (quarantine)", or "u" if it has no description.</summary>
    public static string Described(Layout layout, string name) =>
        layout.FirstOrDefault(quantity => quantity.Name == name.Split('[')[0])?.Description is { } text ? $"{name} ({text})" : name;
}

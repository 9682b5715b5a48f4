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

    /// <summary>"a, b, c, d, e and 7 more".</summary>
    public static string Few(IReadOnlyList<string> items) =>
        Format.List(items.Count <= MostNamed + 1 ? items : [.. items.Take(MostNamed), Invariant($"{items.Count - MostNamed} more")]);

    /// <summary>"u (quarantine)", or "u" if it has no description.</summary>
    public static string Described(Layout layout, string name) =>
        layout.FirstOrDefault(quantity => quantity.Name == name.Split('[')[0])?.Description is { } description ? $"{name} ({description})" : name;
}

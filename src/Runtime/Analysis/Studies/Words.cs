namespace EpiDsl.Analysis;

/// <summary>Kinds and verdicts as tables spell them.</summary>
internal static class Words
{
    public static string? Of(Enum? value) => value is EquilibriumKind.DiseaseFree ? "disease-free" : value?.ToString().ToLowerInvariant();
}

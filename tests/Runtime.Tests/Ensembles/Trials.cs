namespace EpiDsl.Tests.Ensembles;

/// <summary>Short ways to describe an ensemble, and to redo one of its members.</summary>
internal static class Trials
{
    /// <summary>From texts such as "a=1..2; b=normal(0, 1)" and "peak(I); r0".</summary>
    public static EnsembleOptions Options(string vary, string measures, int samples = 21) => new()
    {
        Vary = [.. Items(vary).Select(item => item.Split('=')).Select(sides => new Variation(sides[0], Distribution.Parse(sides[1])))],
        Measures = [.. Items(measures).Select(Measure.Parse)],
        Samples = samples,
    };

    public static Model Member(this EnsembleResult result, Model model, int member)
    {
        Model clone = model.Clone();
        foreach ((string name, double value) in result.ValuesOf(member))
        {
            clone.Set(name, value);
        }

        return clone;
    }

    /// <summary>All that a result says, to the last digit.</summary>
    public static string Transcript(this EnsembleResult result)
    {
        using var text = new StringWriter();
        Array.ForEach([result.ToTable(), result.BandsToTable(), result.SensitivitiesToTable()], table => table.WriteCsv(text));
        return $"{text}{result.SolvedApart} {string.Join('\n', result.Warnings)}";
    }

    private static string[] Items(string list) => list.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}

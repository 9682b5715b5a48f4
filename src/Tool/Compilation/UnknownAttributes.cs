using EpiDsl.Common;
using EpiDsl.Generator.Reading;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Compilation;

/// <summary>C# reports an unknown attribute twice, and blames a missing reference. A modeller needs it once, with the near miss.</summary>
internal static class UnknownAttributes
{
    private const string TypeNotFound = "CS0246";

    public static Diagnostic[] Explain(IEnumerable<Diagnostic> all)
    {
        string[] attributes = Enum.GetNames<DeclarationKind>();
        IGrouping<(int, int, string?), Diagnostic>[] places = [.. all.GroupBy(found => (found.Line, found.Column, found.Id))];
        if (places.Select(place => place.First()).FirstOrDefault(found => attributes.Contains(UnknownName(found))) is { } first)
        {
            return [first with { Message = $"'{UnknownName(first)}' is not known here. Start the file with 'using EpiDsl;'." }];
        }

        return [.. places.SelectMany(place => UnknownName(place.First()) is { } name && place.Count() == 2
            ? [place.First() with { Message = $"There is no attribute '{name}'.{Spelling.Suggest(name, attributes)}" }]
            : place.AsEnumerable())];
    }

    private static string? UnknownName(Diagnostic found) =>
        found.Id == TypeNotFound ? found.SourceLine?.Substring(found.Column - 1, found.Length) : null;
}

using EpiDsl.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace EpiDsl.Generator.Reading;

/// <summary>Turns problems into the compiler's diagnostics, at real positions, so that <c>#pragma warning</c> reaches them.</summary>
internal static class ProblemLocator
{
    public static IEnumerable<Diagnostic> Locate(ModelClass model, IEnumerable<Problem> problems, Compilation compilation)
    {
        INamedTypeSymbol? type = compilation.Assembly.GetTypeByMetadataName(model.MetadataName)
            ?? compilation.GetSymbolsWithName(model.Name, SymbolFilter.Type).OfType<INamedTypeSymbol>().FirstOrDefault();
        AttributeData[] attributes = type is null ? [] : [.. DeclarationReader.Attributes(type)];
        return problems.Select(problem => Diagnostic.Create(
            Descriptor(problem.Rule),
            Locate(problem.Place, attributes.ElementAtOrDefault(problem.Place.Declaration)) is { SourceTree: { } file } location
                && compilation.ContainsSyntaxTree(file) ? location : type?.Locations.FirstOrDefault(),
            problem.Message));
    }

    private static DiagnosticDescriptor Descriptor(Rule rule) =>
        new(
            rule.Id,
            rule.Title,
            "{0}",
            "EpiDsl",
            rule.IsError ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
            isEnabledByDefault: true);

    private static Location? Locate(Place place, AttributeData? attribute)
    {
        if (attribute is null || place.Argument is null
            || DeclarationReader.ArgumentSyntax(attribute, place.Argument, default) is not { } argument)
        {
            return attribute?.ApplicationSyntaxReference?.GetSyntax().GetLocation();
        }

        // Escapes, concatenation and constants hide where a character came from; then the whole argument is underlined.
        if (place.Range is { } range && argument is LiteralExpressionSyntax { Token: { Value: string { Length: > 0 } value } token }
            && token.Text.IndexOf(value, token.Text.IndexOf('"') + 1, StringComparison.Ordinal) is >= 0 and int start)
        {
            return Location.Create(
                argument.SyntaxTree, new TextSpan(token.SpanStart + start + range.Start, Math.Max(1, range.End - range.Start)));
        }

        return argument.GetLocation();
    }
}

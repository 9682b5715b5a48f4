using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EpiDsl.Generator.Reading;

/// <summary>Copies a class's attributes, from all its partial declarations, into plain values.</summary>
internal static class DeclarationReader
{
    /// <summary>Null where an attribute is half typed, which the C# compiler reports itself.</summary>
    public static ModelSource? Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        if (FirstUse(context) is not { } type || Attributes(type).Any(IsBroken))
        {
            return null;
        }

        Compilation compilation = context.SemanticModel.Compilation;
        ModelClass model = ClassReader.Read(type, cancellation);
        return new(
            model with { Fault = model.Fault ?? LineageFault(type) },
            new(Lineage(type).SelectMany((layer, depth) =>
                OwnAttributes(layer).Select(attribute => Read(attribute, compilation, cancellation) with { Depth = depth }))));
    }

    /// <summary>Reads a class that has compartments but lacks <c>[EpiModel]</c>, so that it can be told so.</summary>
    public static ModelSource? ReadUnmarked(GeneratorAttributeSyntaxContext context, CancellationToken cancellation) =>
        FirstUse(context) is { } type && OwnAttributes(type).All(attribute => KindOf(attribute) != DeclarationKind.EpiModel)
            ? new(
                ClassReader.Read(type, cancellation) with { Fault = $"'{type.Name}' declares compartments. Mark it [EpiModel]." }, new([]))
            : null;

    /// <summary>The model's own, and then those of each model that it extends.</summary>
    public static IEnumerable<AttributeData> Attributes(INamedTypeSymbol type) => Lineage(type).SelectMany(OwnAttributes);

    /// <summary>The source of the argument for a constructor's parameter or a property.</summary>
    public static ExpressionSyntax? ArgumentSyntax(AttributeData attribute, string name, CancellationToken cancellation)
    {
        var syntax = attribute.ApplicationSyntaxReference?.GetSyntax(cancellation) as AttributeSyntax;
        return syntax?.ArgumentList?.Arguments.Where((argument, position) => NameOf(argument, position) == name)
            .FirstOrDefault()?.Expression;

        string? NameOf(AttributeArgumentSyntax argument, int position) =>
            (argument.NameEquals?.Name ?? argument.NameColon?.Name)?.Identifier.ValueText
            ?? attribute.AttributeConstructor?.Parameters.ElementAtOrDefault(position)?.Name;
    }

    private static IEnumerable<AttributeData> OwnAttributes(INamedTypeSymbol type) =>
        type.GetAttributes().Where(attribute => KindOf(attribute) is not null);

    private static AttributeData? Header(INamedTypeSymbol type) =>
        type.GetAttributes().FirstOrDefault(attribute => KindOf(attribute) == DeclarationKind.EpiModel);

    private static INamedTypeSymbol? Extended(INamedTypeSymbol type) =>
        Header(type)?.NamedArguments.FirstOrDefault(argument => argument.Key == "Extends").Value is { Kind: TypedConstantKind.Type } named
            ? named.Value as INamedTypeSymbol
            : null;

    /// <summary>The class, the one that it extends, and so on, until one comes again.</summary>
    private static List<INamedTypeSymbol> Lineage(INamedTypeSymbol type)
    {
        List<INamedTypeSymbol> lineage = [type];
        while (Extended(lineage[^1]) is { } next && !lineage.Contains(next, SymbolEqualityComparer.Default))
        {
            lineage.Add(next);
        }

        return lineage;
    }

    private static string? LineageFault(INamedTypeSymbol type) => Lineage(type)[^1] switch
    {
        var last when Header(last) is null => $"'{type.Name}' extends '{last.Name}', which is no model. Name a class marked [EpiModel].",
        var last when Extended(last) is { } again => $"'{again.Name}' extends itself. Remove one 'Extends'.",
        _ => null,
    };

    /// <summary>The class, unless an earlier partial declaration has the attribute too and so stands for it.</summary>
    private static INamedTypeSymbol? FirstUse(GeneratorAttributeSyntaxContext context) =>
        context.TargetSymbol is INamedTypeSymbol type
        && context.Attributes.Contains(type.GetAttributes().First(attribute => KindOf(attribute) == KindOf(context.Attributes[0])))
            ? type
            : null;

    private static DeclarationKind? KindOf(AttributeData attribute) =>
        attribute.AttributeClass is { ContainingNamespace: { ContainingNamespace.IsGlobalNamespace: true } space } type
            ? Declaration.KindOf(space.Name, type.Name)
            : null;

    private static bool IsBroken(AttributeData attribute) =>
        attribute.AttributeConstructor?.Parameters.Length != attribute.ConstructorArguments.Length
        || Arguments(attribute).Any(argument => argument.Value.Kind == TypedConstantKind.Error);

    private static IEnumerable<KeyValuePair<string, TypedConstant>> Arguments(AttributeData attribute) =>
        attribute.ConstructorArguments
            .Select((value, i) => new KeyValuePair<string, TypedConstant>(attribute.AttributeConstructor!.Parameters[i].Name, value))
            .Concat(attribute.NamedArguments);

    private static Declaration Read(AttributeData attribute, Compilation compilation, CancellationToken cancellation) => new(
        KindOf(attribute)!.Value,
        new(Arguments(attribute).Select(argument => new Argument(
            argument.Key,
            Argument.Plain(Constant(argument.Value)),
            argument.Value is { Kind: TypedConstantKind.Primitive, Value: string }
                ? null
                : IntegerArithmetic(ArgumentSyntax(attribute, argument.Key, cancellation), compilation, cancellation)))));

    private static object? Constant(TypedConstant constant) => constant switch
    {
        { IsNull: true } => null,
        { Kind: TypedConstantKind.Array } => constant.Values.Select(Constant),
        { Kind: TypedConstantKind.Primitive } => constant.Value,
        _ => null,
    };

    /// <summary>The first division of integers that drops a remainder, or the first <c>^</c>, which in C# is no power.</summary>
    private static string? IntegerArithmetic(ExpressionSyntax? argument, Compilation compilation, CancellationToken cancellation)
    {
        return argument is not null && compilation.ContainsSyntaxTree(argument.SyntaxTree)
            ? argument.DescendantNodesAndSelf().OfType<BinaryExpressionSyntax>().FirstOrDefault(Misleads)?.ToString()
            : null;

        bool Misleads(BinaryExpressionSyntax operation) =>
            operation.IsKind(SyntaxKind.ExclusiveOrExpression)
            || (operation.IsKind(SyntaxKind.DivideExpression) && Integer(operation.Left) % Integer(operation.Right) is > 0 or < 0);

        double? Integer(ExpressionSyntax operand) =>
            compilation.GetSemanticModel(operand.SyntaxTree).GetConstantValue(operand, cancellation).Value
                is not (double or float) and var value
                ? Argument.Plain(value) as double?
                : null;
    }
}

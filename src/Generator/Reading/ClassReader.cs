using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EpiDsl.Generator.Reading;

/// <summary>Reads where a class stands, and whether the generator can add to it.</summary>
internal static class ClassReader
{
    /// <summary>The members that every model gets.</summary>
    public static readonly string[] Generated =
        [
            "State", "Controls", "Parameters", "Initial", "Baseline", "Inputs", "ParameterValues", "InitialValues", "BaselineValues",
            "InputValues",
        ];

    public static ModelClass Read(INamedTypeSymbol type, CancellationToken cancellation)
    {
        INamedTypeSymbol[] types = [.. Outwards(type, inner => inner.ContainingType).Reverse()];
        string[] space =
            [.. Outwards(type.ContainingNamespace, inner => inner.ContainingNamespace).Reverse().Skip(1).Select(part => part.Name)];
        return new(
            new(space),
            new(types.Select(part => new TypeName(Keyword(part), part.Name))),
            space.Append(types.Select(part => part.MetadataName).Join("+")).Join("."),
            types.Select(part => NestingFault(part, cancellation)).FirstOrDefault(fault => fault is not null)
                ?? ModelFault(type, cancellation));
    }

    private static IEnumerable<T> Outwards<T>(T? start, Func<T, T?> outer)
        where T : class
    {
        for (T? symbol = start; symbol is not null; symbol = outer(symbol))
        {
            yield return symbol;
        }
    }

    private static string Keyword(INamedTypeSymbol type) => (type.IsRecord ? "record " : "") + type.TypeKind switch
    {
        TypeKind.Struct => "struct",
        TypeKind.Interface => "interface",
        _ => "class",
    };

    private static string? NestingFault(INamedTypeSymbol type, CancellationToken cancellation) => type switch
    {
        { IsFileLocal: true } => $"'{type.Name}' is local to its file, where generated code cannot reach it. Remove 'file'.",
        { Arity: > 0 } => $"'{type.Name}' is generic. A model, and any type around it, has no type parameters.",
        _ when type.DeclaringSyntaxReferences.Any(
            part => part.GetSyntax(cancellation) is TypeDeclarationSyntax syntax && !syntax.Modifiers.Any(SyntaxKind.PartialKeyword)) =>
            $"'{type.Name}' must be partial, so that the generated code can join it. Write 'partial {Keyword(type)} {type.Name}'.",
        _ => null,
    };

    private static string? ModelFault(INamedTypeSymbol type, CancellationToken cancellation) => type switch
    {
        { IsRecord: true } or { TypeKind: not TypeKind.Class } or { IsStatic: true } or { IsAbstract: true } =>
            $"A model is a plain class: not a record, a struct, static or abstract. Write 'partial class {type.Name}'.",
        { BaseType.SpecialType: not SpecialType.System_Object } =>
            $"'{type.Name}' gets its base class from the generator. Remove ': {type.BaseType.Name}'.",
        _ when type.InstanceConstructors.Any(constructor => Clashes(constructor, cancellation)) =>
            $"'{type.Name}' gets its first constructor from the generator. Give your own one a parameter, and ': this()'.",
        _ when Generated.FirstOrDefault(name => name == type.Name || !type.GetMembers(name).IsEmpty) is { } taken =>
            $"Every model gets a member named '{taken}'. Give your {(taken == type.Name ? "class" : "member")} another name.",
        _ => null,
    };

    private static bool Clashes(IMethodSymbol constructor, CancellationToken cancellation) =>
        !constructor.IsImplicitlyDeclared
        && (constructor.Parameters.IsEmpty
            || constructor.DeclaringSyntaxReferences.Any(part => part.GetSyntax(cancellation) is TypeDeclarationSyntax));
}

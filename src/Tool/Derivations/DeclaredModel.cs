using System.Reflection;
using EpiDsl.Generator.Binding;
using EpiDsl.Generator.Reading;

namespace EpiDsl.Tool.Derivations;

/// <summary>Binds a compiled model's attributes again, with the generator's own stages. The C# compiler is not loaded.</summary>
internal static class DeclaredModel
{
    public static BoundModel Bind(Type type, CancellationToken cancellation) => ModelBinder.Bind(Read(type), new(), cancellation)
        ?? throw new InvalidOperationException($"The attributes of '{type.Name}' do not make a model.");

    public static ModelSource Read(Type type) => new(
        new(new([]), new([new("class", type.Name)]), type.Name),
        new(from layer in Lineage(type).Index()
            from attribute in layer.Item.GetCustomAttributesData()
            let kind = Declaration.KindOf(attribute.AttributeType.Namespace, attribute.AttributeType.Name)
            where kind is not null
            select new Declaration(kind.Value, new(Arguments(attribute))) with { Depth = layer.Index }));

    /// <summary>The model, and then each model that it extends.</summary>
    private static IEnumerable<Type> Lineage(Type type) =>
        type.GetCustomAttribute<EpiModelAttribute>()?.Extends is { } extended ? Lineage(extended).Prepend(type) : [type];

    private static IEnumerable<Argument> Arguments(CustomAttributeData attribute) =>
        attribute.Constructor.GetParameters().Zip(attribute.ConstructorArguments, (parameter, value) => Read(parameter.Name!, value))
            .Concat(attribute.NamedArguments.Select(named => Read(named.MemberName, named.TypedValue)));

    private static Argument Read(string name, CustomAttributeTypedArgument value) => new(name, Argument.Plain(Constant(value)));

    private static object? Constant(CustomAttributeTypedArgument argument) =>
        argument.Value is IEnumerable<CustomAttributeTypedArgument> items ? items.Select(Constant) : argument.Value;
}

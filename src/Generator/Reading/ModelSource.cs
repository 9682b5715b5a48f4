namespace EpiDsl.Generator.Reading;

/// <summary>A model class as plain values, without positions: all that the later stages see.</summary>
internal sealed record ModelSource(ModelClass Class, EquatableArray<Declaration> Declarations);

/// <summary>Where the generated members go.</summary>
/// <param name="Namespace">Its parts, outermost first.</param>
/// <param name="Types">The containing types, outermost first, and last the model's own class.</param>
/// <param name="MetadataName">The name by which the compiler finds the class again.</param>
/// <param name="Fault">Why the class cannot be a model, if it cannot.</param>
internal sealed record ModelClass(
    EquatableArray<string> Namespace, EquatableArray<TypeName> Types, string MetadataName, string? Fault = null)
{
    public string Name => Types[Types.Count - 1].Name;

    public IEnumerable<string> Path => Namespace.Concat(Types.Select(type => type.Name));
}

/// <summary>A type and the keyword that declares it.</summary>
internal sealed record TypeName(string Keyword, string Name);

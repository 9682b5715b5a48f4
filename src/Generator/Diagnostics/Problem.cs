namespace EpiDsl.Generator.Diagnostics;

/// <summary>A diagnostic, apart from the compiler's types.</summary>
internal sealed record Problem(Rule Rule, Place Place, string Message);

/// <summary>Where a problem is, in terms that survive edits elsewhere in the file.</summary>
/// <param name="Declaration">The position among the model's attributes; negative for the class itself.</param>
/// <param name="Argument">The name of the attribute's parameter or property; null for the whole attribute.</param>
/// <param name="Range">The characters within the argument's string; null for the whole argument.</param>
internal readonly record struct Place(int Declaration, string? Argument = null, TextRange? Range = null)
{
    public static Place Class => new(-1);
}

/// <summary>The characters from <paramref name="Start"/> up to, but without, <paramref name="End"/>.</summary>
internal readonly record struct TextRange(int Start, int End)
{
    public TextRange To(TextRange last) => new(Start, last.End);
}

namespace EpiDsl.Tool.Tables;

/// <summary>Some of a model's names, as a file may spell them.</summary>
internal sealed class DeclaredNames(params Layout[] layouts)
{
    private readonly ILookup<string, string> names =
        layouts.SelectMany(layout => layout)
            .ToLookup(quantity => Labels.Bare(quantity.Name), quantity => quantity.Name, StringComparer.OrdinalIgnoreCase);

    public bool Contains(string name) => Spell(name) is not null;

    /// <summary>The name in the model's letter case, with its group if it has one. Null if it is none of these, or may be two.</summary>
    public string? Spell(string name)
    {
        int bracket = name.IndexOf('[') is >= 0 and var found ? found : name.Length;
        string bare = Labels.Bare(name[..bracket]);
        IEnumerable<string> alike = names[bare];
        return alike.Count() == 1 ? alike.First() + name[bracket..] : alike.Contains(bare) ? bare + name[bracket..] : null;
    }
}

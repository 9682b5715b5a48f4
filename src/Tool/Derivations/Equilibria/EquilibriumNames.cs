using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

/// <summary>Names for the value of a compartment at an equilibrium, which the language can spell.</summary>
internal static class EquilibriumNames
{
    /// <summary>S_0 at the disease-free state, and S_star at an endemic one. A suffix tells several of those apart.</summary>
    public static Symbol AtEquilibrium(this Vocabulary vocabulary, Node state, Qualifier qualifier, string suffix = "")
    {
        Symbol plain = vocabulary.Of(state);
        string[] labels = [.. plain.Groups.Select(group => group.Text)];
        string groups = string.Concat(labels.Select(label => "_" + string.Concat(label.Select(c => char.IsLetterOrDigit(c) ? c : '_'))));
        string below = string.Join(',', labels.Prepend(plain.Lettering.Subscript).Append(suffix).Where(part => part is not ""));
        return new(vocabulary.Undeclared(plain.Name + groups + (qualifier == Qualifier.Endemic ? "_star" : "_0") + suffix))
        {
            Lettering = plain.Lettering with { Subscript = below },
            Qualifier = qualifier,
        };
    }

    public static string Undeclared(this Vocabulary vocabulary, string name) =>
        vocabulary.IsDeclared(name) ? vocabulary.Undeclared(name + "_") : name;
}

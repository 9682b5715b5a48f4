using System.Text.RegularExpressions;

namespace EpiDsl.Generator.Emit;

/// <summary>Hands out identifiers that differ from each other.</summary>
internal sealed class NameScope(IEnumerable<string> reserved)
{
    private readonly HashSet<string> taken = [.. reserved];

    /// <summary>The modeller's name, with a suffix if it is taken.</summary>
    public string Take(string wanted)
    {
        string stem = CSharp.Identifier(wanted);
        string name = stem;
        for (int attempt = 1; !taken.Add(name); attempt++)
        {
            name = stem + "_" + (attempt == 1 ? "" : CSharp.Integer(attempt));
        }

        return CSharp.Escape(name);
    }

    /// <summary>The name of a property, which must not be that of another's accessor.</summary>
    public string TakeProperty(string wanted) => Take(wanted is ['g' or 's', 'e', 't', '_', ..] ? "_" + wanted : wanted);

    /// <summary>A prefix that makes no taken name with any number after it.</summary>
    public string Prefix(string wanted) =>
        taken.Any(name => Regex.IsMatch(name, $"^{wanted}[0-9]+$")) ? Prefix(wanted + wanted[0]) : wanted;
}

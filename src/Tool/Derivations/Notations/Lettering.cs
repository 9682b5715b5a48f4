using System.Text.RegularExpressions;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Tool.Derivations;

/// <summary>How a name is typeset: <c>etaT</c> is η with the subscript T, <c>Sh</c> is S with h, and <c>budget</c> stays a word.</summary>
internal readonly partial record struct Lettering(string Stem, string Subscript = "")
{
    private const string Letters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";

    private static readonly string[] Spellings =
    [
        "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi", "pi", "rho",
        "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
        "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega",
    ];

    public static Lettering Of(string name)
    {
        name = Names.Key(name);
        if (name.Split('_', 2) is [{ Length: > 0 } stem, { Length: > 0 } subscript])
        {
            return Greek(stem) is { Length: 1 } letter ? new(letter, Greek(subscript).Replace('_', ',')) : new(name);
        }

        foreach (string spelling in Spellings.Append("eps").Where(spelling => name.StartsWith(spelling, StringComparison.Ordinal)))
        {
            if (AfterGreek().IsMatch(name.AsSpan(spelling.Length)))
            {
                return new(Greek(spelling), name[spelling.Length..]);
            }
        }

        return (Letters.Contains(name[0]) && AfterGreek().IsMatch(name.AsSpan(1))) || LetterAndSubscript().IsMatch(name)
            ? new(name[..1], name[1..])
            : new(name);
    }

    /// <summary>The spelling of a Greek letter, which is also its name in LaTeX; null for other characters.</summary>
    public static string? Spelling(char letter) => Letters.IndexOf(letter) is >= 0 and int i ? Spellings[i] : null;

    private static string Greek(string word) =>
        Array.IndexOf(Spellings, word == "eps" ? "epsilon" : word) is >= 0 and int i ? Letters[i..(i + 1)] : word;

    [GeneratedRegex(@"^([a-z]?[^\Waeiou_]?|[A-Z0-9]\w*|[a-z]{1,2}\d+|[aeiou]|max|min)$")]
    private static partial Regex AfterGreek();

    /// <summary>Three letters with a vowel, or three capitals, are more likely a word: age, ICU.</summary>
    [GeneratedRegex(@"^\p{L}(\d+\p{L}?|\p{L}\d*|[a-z-[aeiou]]{2}\d*|max|min|tot|eff)$|^\p{Ll}\p{Lu}{2}$")]
    private static partial Regex LetterAndSubscript();
}

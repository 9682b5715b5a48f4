using System.Text.RegularExpressions;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Tool.Derivations;

/// <summary>How a name is typeset: <c>etaT</c> is η with the subscript T, <c>Sh</c> is S with h, and <c>budget</c> stays a word.</summary>
internal readonly partial record struct Lettering(string Stem, string Subscript = "", string Superscript = "")
{
    private const string Letters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";

    private static readonly string[] Spellings =
    [
        "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi", "pi", "rho",
        "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
        "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega",
    ];

    /// <summary>LaTeX's accents, and the combining marks that stand for them after a letter.</summary>
    private static readonly (string Macro, char Mark)[] Accents =
    [
        ("grave", '\u0300'), ("acute", '\u0301'), ("hat", '\u0302'), ("tilde", '\u0303'), ("bar", '\u0304'), ("bar", '\u0305'),
        ("breve", '\u0306'), ("dot", '\u0307'), ("ddot", '\u0308'), ("check", '\u0309'), ("mathring", '\u030A'),
    ];

    /// <summary>LaTeX's names for what the spellings above would not give.</summary>
    private static readonly (string Macro, char Glyph)[] Variants =
    [
        ("epsilon", 'ϵ'), ("varepsilon", 'ε'), ("phi", 'ϕ'), ("varphi", 'φ'), ("vartheta", 'ϑ'), ("varrho", 'ϱ'), ("varsigma", 'ς'),
        ("ast", '*'), ("star", '⋆'), ("prime", '′'), ("infty", '∞'),
    ];

    /// <summary>
    /// The letterings of a model's names, no two alike. A declared symbol comes before one that is guessed from a name, and a name that
    /// loses its lettering is written out.
    /// </summary>
    public static Dictionary<string, Lettering> OfAll(IEnumerable<(string Name, string? Symbol)> declarations)
    {
        var wanted = declarations.DistinctBy(one => one.Name)
            .Select(one => (one.Name, IsDeclared: one.Symbol is not null, Lettering: one.Symbol is null ? Of(one.Name) : Parse(one.Symbol)))
            .ToArray();
        HashSet<Lettering> writtenOut = [.. wanted.Select(one => new Lettering(one.Name))];
        return (from one in wanted
                group one by one.Lettering into alike
                let claims = alike.Count(one => one.IsDeclared)
                from one in alike
                let keeps = alike.Count() == 1 || (one.IsDeclared && claims == 1 && !writtenOut.Contains(alike.Key))
                select (one.Name, keeps ? alike.Key : new(one.Name))).ToDictionary();
    }

    /// <summary>A declared symbol, such as <c>\bar{\sigma}_h^*</c>, which the compiler has checked.</summary>
    public static Lettering Parse(string symbol)
    {
        string glyphs = MacroCall().Replace(symbol, call => call.Groups[1].Value switch
        {
            var macro when Array.Find(Accents, accent => accent.Macro == macro) is { Macro: not null } accent => $"{accent.Mark}!",
            var macro when Array.Find(Variants, variant => variant.Macro == macro) is { Macro: not null } variant => $"{variant.Glyph}",
            var macro => Greek(macro),
        });
        glyphs = AccentCall().Replace(glyphs.Replace(" ", "", StringComparison.Ordinal).Replace('\'', '′'), "${letter}${mark}");
        GroupCollection parts = SymbolParts().Match(glyphs).Groups;
        string Joined(string part) => string.Concat(parts[part].Captures.Select(capture => capture.Value));
        return new(parts["stem"].Value, Joined("below"), Joined("above"));
    }

    /// <summary>LaTeX's name for a combining mark; null for other characters.</summary>
    public static string? Accent(char mark) => Array.Find(Accents, accent => accent.Mark == mark).Macro;

    /// <summary>LaTeX's name for a Greek letter or a sign of a script; null for other characters.</summary>
    public static string? Macro(char glyph) => Array.Find(Variants, variant => variant.Glyph == glyph).Macro
        ?? (Letters.IndexOf(glyph) is >= 0 and int i ? Spellings[i] : null);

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

    private static string Greek(string word) =>
        Array.IndexOf(Spellings, word == "eps" ? "epsilon" : word) is >= 0 and int i ? Letters[i..(i + 1)] : word;

    [GeneratedRegex(@"\\([A-Za-z]+)")]
    private static partial Regex MacroCall();

    [GeneratedRegex(@"(?<mark>\p{Mn})!(\{(?<letter>[^}]+)\}|(?<letter>.))")]
    private static partial Regex AccentCall();

    [GeneratedRegex(@"^(?<stem>[\p{L}\p{Mn}]+)((?<below>\d+)|(?<above>[*′])"
        + @"|_(\{(?<below>[^}]+)\}|(?<below>.\p{Mn}?))|\^(\{(?<above>[^}]+)\}|(?<above>.\p{Mn}?)))*")]
    private static partial Regex SymbolParts();

    [GeneratedRegex(@"^([a-z]?[^\Waeiou_]?|[A-Z0-9]\w*|[a-z]{1,2}\d+|[aeiou]|max|min)$")]
    private static partial Regex AfterGreek();

    /// <summary>Three letters with a vowel, or three capitals, are more likely a word: age, ICU.</summary>
    [GeneratedRegex(@"^\p{L}(\d+\p{L}?|\p{L}\d*|[a-z-[aeiou]]{2}\d*|max|min|tot|eff)$|^\p{Ll}\p{Lu}{2}$")]
    private static partial Regex LetterAndSubscript();
}

using System.Text.RegularExpressions;
using EpiDsl.Tool.Derivations;

namespace EpiDsl.Tool.Plots;

internal enum Script
{
    None,
    Sub,
    Super,
}

/// <summary>A stretch of text in one style.</summary>
internal readonly record struct TextRun(string Text, bool Italic = false, Script Script = Script.None)
{
    /// <summary>Whether it is part of a symbol, and so mathematics where a format has that.</summary>
    public bool IsSymbol { get; init; }

    public bool IsCode { get; init; }
}

/// <summary>Sets plain text as a paper would: the model's names as their symbols, R0 with its subscript, 2e-8 as a power of ten.</summary>
internal sealed class Typesetter
{
    private const string Name = @"(?<![\w'’-])(?<name>[\p{L}_]\w*)(\[(?<groups>[^\[\]]+)\])?";
    private const string Number = @"(?<![\w.-])(?<digits>[-−]?\d+(\.\d+)?)(e(?<exponent>[-−]?\d+))?(?![\w-])";

    /// <summary>Names that are also words of our sentences. Before another word, that is what they are.</summary>
    private static readonly HashSet<string> Words =
        new(["a", "an", "as", "at", "be", "by", "in", "is", "it", "no", "of", "on", "or", "to", "up"], StringComparer.OrdinalIgnoreCase);

    private readonly Dictionary<string, Lettering> names;
    private readonly Regex pieces;

    /// <param name="info">Null where there is no model, and so no names.</param>
    public Typesetter(ModelInfo? info)
        : this(
            Lettering.OfAll(Declared(info).Select(quantity => (quantity.Name, quantity.Symbol))),
            Declared(info).Select(quantity => quantity.Description).Append(info?.TimeUnit).Concat(
                info?.Strata.SelectMany(dimension => dimension.Labels).Where(label => !char.IsDigit(label.LastOrDefault())) ?? []))
    {
    }

    /// <param name="symbols">The names to set as symbols.</param>
    /// <param name="phrases">The modeller's own words, which stay as they were typed.</param>
    public Typesetter(IEnumerable<string> symbols, IEnumerable<string?> phrases)
        : this(Lettering.OfAll(symbols.Select(name => (name, (string?)null))), phrases)
    {
    }

    private Typesetter(Dictionary<string, Lettering> symbols, IEnumerable<string?> phrases)
    {
        names = symbols;
        IEnumerable<string> own = phrases.OfType<string>()
            .Where(text => text.Length > 0 && !names.ContainsKey(text)).Distinct().OrderByDescending(text => text.Length);
        pieces = new(
            string.Join('|', [.. own.Select(text => $@"(?<!\w){Regex.Escape(text)}(?!\w)"), Name, Number]), RegexOptions.ExplicitCapture);
    }

    private Lettering LetteringOf(string name) => names.TryGetValue(name, out Lettering declared) ? declared : Lettering.Of(name);

    public List<TextRun> Runs(string text)
    {
        List<TextRun> runs = [];
        int done = 0;
        foreach (Match piece in pieces.Matches(text))
        {
            if (Set(piece, text.AsSpan(0, piece.Index), text.AsSpan(piece.Index + piece.Length)) is { } set)
            {
                runs.AddRange([new(text[done..piece.Index]), .. set]);
                done = piece.Index + piece.Length;
            }
        }

        runs.Add(new(text[done..]));
        runs.RemoveAll(run => run.Text.Length == 0);
        return runs;
    }

    private static Quantity[] Declared(ModelInfo? info) =>
        info is null ? [] : [.. info.Compartments, .. info.Parameters, .. info.Controls, .. info.Inputs, .. info.Outputs];

    private static TextRun[] SetNumber(string digits, string exponent) => (digits, exponent) switch
    {
        (_, "") => [new(digits)],
        ("1" or "−1", _) => [new(digits + "0"), new(exponent, Script: Script.Super)],
        _ => [new(digits + "×10"), new(exponent, Script: Script.Super)],
    };

    private TextRun[]? Set(Match piece, ReadOnlySpan<char> before, ReadOnlySpan<char> after)
    {
        string name = piece.Groups["name"].Value;
        bool leadsWord = after is [' ', var next, ..] && char.IsLetterOrDigit(next) && !after.StartsWith(" and ");
        bool isWord = Words.Contains(name) ? leadsWord : HidesWord(name) && (leadsWord || before.EndsWith("the "));
        return piece.Groups["digits"].Success ? SetNumber(Signed("digits"), Signed("exponent"))
            : (names.ContainsKey(name) && !isWord) || name == "R0" ? SetName(name, piece.Groups["groups"].Value)
            : null;

        string Signed(string part) => piece.Groups[part].Value.Replace('-', '−');
    }

    /// <summary>Whether a name such as "rate" has a declared symbol, which must not replace that word in a sentence.</summary>
    private bool HidesWord(string name) =>
        name.Length > 2 && name.All(char.IsAsciiLetterLower) && Lettering.Of(name).Stem == name && LetteringOf(name).Stem != name;

    private TextRun[] SetName(string name, string groups)
    {
        (string stem, string subscript, string above) = LetteringOf(name);
        string below = string.Join(',', ((string[])[subscript, groups]).Where(part => part.Length > 0));
        bool isItalic = stem is [not (>= 'Α' and <= 'Ω'), .. var rest] && rest.All(mark => Lettering.Accent(mark) is not null);

        // In a font for text, these stand high already.
        Script height = above.All(sign => sign is '*' or '′' or '⋆') ? Script.None : Script.Super;
        return
        [
            new(stem, isItalic) { IsSymbol = true },
            new(below, Script: Script.Sub),
            new(above.Replace('⋆', '*'), Script: height) { IsSymbol = true },
        ];
    }
}

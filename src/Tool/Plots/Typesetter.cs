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
internal readonly record struct TextRun(string Text, bool Italic = false, Script Script = Script.None);

/// <summary>Sets plain text as a paper would: the model's names as their symbols, R0 with its subscript, 2e-8 as a power of ten.</summary>
internal sealed class Typesetter
{
    private const string Name = @"(?<![\w'’-])(?<name>[\p{L}_]\w*)(\[(?<groups>[^\[\]]+)\])?";
    private const string Number = @"(?<![\w.-])(?<digits>[-−]?\d+(\.\d+)?)(e(?<exponent>[-−]?\d+))?(?![\w-])";

    /// <summary>Names that are also words of our sentences. Before another word, that is what they are.</summary>
    private static readonly HashSet<string> Words =
        new(["a", "an", "as", "at", "be", "by", "in", "is", "it", "no", "of", "on", "or", "to", "up"], StringComparer.OrdinalIgnoreCase);

    private readonly HashSet<string> names = [];
    private readonly Regex pieces;

    /// <param name="info">Null where there is no model, and so no names.</param>
    public Typesetter(ModelInfo? info)
        : this(
            Declared(info).Select(quantity => quantity.Name),
            Declared(info).Select(quantity => quantity.Description).Append(info?.TimeUnit).Concat(
                info?.Strata.SelectMany(dimension => dimension.Labels).Where(label => !char.IsDigit(label.LastOrDefault())) ?? []))
    {
    }

    /// <param name="symbols">The names to set as symbols.</param>
    /// <param name="phrases">The modeller's own words, which stay as they were typed.</param>
    public Typesetter(IEnumerable<string> symbols, IEnumerable<string?> phrases)
    {
        names.UnionWith(symbols);
        IEnumerable<string> own = phrases.OfType<string>()
            .Where(text => text.Length > 0 && !names.Contains(text)).Distinct().OrderByDescending(text => text.Length);
        pieces = new(
            string.Join('|', [.. own.Select(text => $@"(?<!\w){Regex.Escape(text)}(?!\w)"), Name, Number]), RegexOptions.ExplicitCapture);
    }

    public List<TextRun> Runs(string text)
    {
        List<TextRun> runs = [];
        int done = 0;
        foreach (Match piece in pieces.Matches(text))
        {
            if (Set(piece, text.AsSpan(piece.Index + piece.Length)) is { } set)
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

    private TextRun[]? Set(Match piece, ReadOnlySpan<char> after)
    {
        string name = piece.Groups["name"].Value;
        bool isWord = Words.Contains(name) && after is [' ', var next, ..] && char.IsLetterOrDigit(next) && !after.StartsWith(" and ");
        return piece.Groups["digits"].Success ? SetNumber(Signed("digits"), Signed("exponent"))
            : (names.Contains(name) && !isWord) || name == "R0" ? SetName(name, piece.Groups["groups"].Value)
            : null;

        string Signed(string part) => piece.Groups[part].Value.Replace('-', '−');
    }

    private static TextRun[] SetName(string name, string groups)
    {
        (string stem, string subscript) = Lettering.Of(name);
        string below = string.Join(',', ((string[])[subscript, groups]).Where(part => part.Length > 0));
        return [new(stem, Italic: stem is [not (>= 'Α' and <= 'Ω')]), new(below, Script: Script.Sub)];
    }
}

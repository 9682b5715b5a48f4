namespace EpiDsl.Tool.Derivations;

/// <summary>Turns any text into ASCII that pdflatex sets as that text, with no package.</summary>
internal static class LatexText
{
    private const int LongestWord = 80;

    /// <summary>A table, since the tool runs without the system's Unicode data and so cannot decompose letters.</summary>
    private static readonly (char Accent, string Accented, string Plain)[] Accents =
    [
        ('`', "ÀÈÌÒÙàèìòù", "AEIOUaeiou"),
        ('\'', "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź", "AEIOUYaeiouyCcLlNnRrSsZz"),
        ('^', "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ", "AEIOUaeiouCcGgHhJjSsWwYy"),
        ('~', "ÃÑÕãñõĨĩŨũ", "ANOanoIiUu"),
        ('=', "ĀāĒēĪīŌōŪū", "AaEeIiOoUu"),
        ('u', "ĂăĔĕĞğĬĭŎŏŬŭ", "AaEeGgIiOoUu"),
        ('.', "ĊċĖėĠġİŻż", "CcEeGgIZz"),
        ('"', "ÄËÏÖÜäëïöüÿŸ", "AEIOUaeiouyY"),
        ('r', "ÅåŮů", "AaUu"),
        ('H', "ŐőŰű", "OoUu"),
        ('v', "ČčĎďĚěĽľŇňŘřŠšŤťŽž", "CcDdEeLlNnRrSsTtZz"),
        ('c', "ÇçĢģĶķĻļŅņŖŗŞşŢţ", "CcGgKkLlNnRrSsTt"),
    ];

    /// <summary>A character that the standard fonts lack is given by its code point.</summary>
    public static string Escape(string text) => string.Concat(
        text.Replace("--", "-\u200b-", StringComparison.Ordinal).EnumerateRunes()
            .Select(rune => (rune.IsBmp ? Escape((char)rune.Value) : null) ?? Invariant($"{{[U+{rune.Value:X4}]}}")));

    /// <summary>In the typewriter font, which has all of ASCII. A line may break after any punctuation.</summary>
    public static string Code(string text) => @"\texttt{" + string.Concat(text.EnumerateRunes().Select((rune, i) => rune.Value switch
    {
        ' ' or '\t' => @"\ ",
        '\\' or '{' or '}' or '$' or '&' or '#' or '^' or '_' or '%' or '~' => Invariant($@"\symbol{{{rune.Value}}}"),
        '\'' => @"\symbol{13}",
        '`' => @"\symbol{18}",
        ',' or '/' or '*' or '+' or '(' => $@"{rune}\allowbreak{{}}",
        > ' ' and < 127 => rune.ToString(),
        _ => $@"\textrm{{{Escape(rune.ToString())}}}",
    } + (i % LongestWord == LongestWord - 1 ? @"\allowbreak{}" : ""))) + "}";

    private static string? Escape(char c) => c switch
    {
        '#' or '%' or '&' or '_' or '{' or '}' => $@"\{c}",
        '\\' => @"\textbackslash{}",
        '^' => @"\textasciicircum{}",
        '~' => @"\textasciitilde{}",
        '$' => @"$\$$",
        '<' or '>' or '|' => $"${c}$",
        '"' => @"\texttt{\char34}",
        '`' or '[' or ']' => $"{{{c}}}",
        '‘' or '’' => "'",
        '“' => "``",
        '”' => "''",
        '–' => "--",
        '—' => "---",
        '−' => "$-$",
        '\u200b' => "{}",
        '×' => @"$\times$",
        '·' => @"$\cdot$",
        '±' => @"$\pm$",
        '≤' => @"$\le$",
        '≥' => @"$\ge$",
        '≈' => @"$\approx$",
        '→' => @"$\to$",
        '°' => @"$^\circ$",
        '²' => "$^2$",
        '³' => "$^3$",
        '…' => @"\dots{}",
        '\u2009' => @"\,",
        'Ł' => @"\L{}",
        'Æ' => @"\AE{}",
        'œ' => @"\oe{}",
        'ı' => @"\i{}",
        'ß' => @"\ss{}",
        'ø' => @"\o{}",
        'Ø' => @"\O{}",
        'æ' => @"\ae{}",
        'ł' => @"\l{}",
        >= '₀' and <= '₉' => $"$_{(char)('0' + c - '₀')}$",
        _ when c != '*' && Lettering.Macro(c == '\u00B5' ? 'μ' : c) is { } macro => $@"$\{macro}$",
        _ when "ΑΒΕΖΗΙΚΜΝΟΡΤΧο".IndexOf(c) is >= 0 and int i => "ABEZHIKMNOPTXo"[i..(i + 1)],
        _ when Array.Find(Accents, row => row.Accented.Contains(c)) is (var accent, { } accented, var plain) =>
            $@"\{accent}{{{plain[accented.IndexOf(c)]}}}",
        _ when char.IsWhiteSpace(c) || char.IsControl(c) => " ",
        _ => char.IsAscii(c) ? c.ToString() : null,
    };
}

namespace EpiDsl.Tool.Derivations;

/// <summary>Turns any text into ASCII that pdflatex sets as that text, with no package.</summary>
internal static class LatexText
{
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
        text.EnumerateRunes().Select(rune => (rune.IsBmp ? Escape((char)rune.Value) : null) ?? Invariant($"{{[U+{rune.Value:X4}]}}")));

    public static string Macro(string greek) => greek is "epsilon" or "phi" ? $@"\var{greek}" : $@"\{greek}";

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
        'ß' => @"\ss{}",
        'ø' => @"\o{}",
        'Ø' => @"\O{}",
        'æ' => @"\ae{}",
        'ł' => @"\l{}",
        >= '₀' and <= '₉' => $"$_{(char)('0' + c - '₀')}$",
        _ when Lettering.Spelling(c == '\u00B5' ? 'μ' : c) is { } greek => $"${Macro(greek)}$",
        _ when Array.Find(Accents, row => row.Accented.Contains(c)) is (var accent, { } accented, var plain) =>
            $@"\{accent}{{{plain[accented.IndexOf(c)]}}}",
        _ when char.IsWhiteSpace(c) || char.IsControl(c) => " ",
        _ => char.IsAscii(c) ? c.ToString() : null,
    };
}

using System.Text;

namespace EpiDsl.Tool.Derivations;

/// <summary>Turns any text into ASCII that pdflatex sets as that text, with no package.</summary>
internal static class LatexText
{
    private const string Combining = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030A\u030B\u030C\u0327";
    private const string Accents = "`'^~=u.\"rHvc";

    /// <summary>A character that the standard fonts lack is given by its code point.</summary>
    public static string Escape(string text)
    {
        List<string> parts = [];
        foreach (Rune rune in string.Concat(text.EnumerateRunes()).Normalize(NormalizationForm.FormD).EnumerateRunes())
        {
            if (rune.IsBmp && Combining.IndexOf((char)rune.Value) is >= 0 and int accent && parts is [.., [var letter]]
                && char.IsAsciiLetter(letter))
            {
                parts[^1] = $@"\{Accents[accent]}{{{letter}}}";
            }
            else
            {
                parts.Add((rune.IsBmp ? Escape((char)rune.Value) : null) ?? Invariant($"{{[U+{rune.Value:X4}]}}"));
            }
        }

        return string.Concat(parts);
    }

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
        _ when char.IsWhiteSpace(c) || char.IsControl(c) => " ",
        _ => char.IsAscii(c) ? c.ToString() : null,
    };
}

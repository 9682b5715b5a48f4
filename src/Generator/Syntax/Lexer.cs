using System.Globalization;

namespace EpiDsl.Generator.Syntax;

/// <summary>Cuts text into tokens. What is pasted from a paper reads as it looks.</summary>
internal static class Lexer
{
    private const int DateLength = 10;
    private const string RaisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    /// <summary>Longer spellings stand before their prefixes.</summary>
    private static readonly (string Text, TokenKind Kind)[] Operators =
    [
        ("->", TokenKind.Arrow), ("→", TokenKind.Arrow), ("⟶", TokenKind.Arrow), ("**", TokenKind.Power), ("^", TokenKind.Power),
        ("<=", TokenKind.LessOrEqual), ("≤", TokenKind.LessOrEqual), (">=", TokenKind.GreaterOrEqual), ("≥", TokenKind.GreaterOrEqual),
        ("==", TokenKind.Equal), ("!=", TokenKind.NotEqual), ("≠", TokenKind.NotEqual), ("<", TokenKind.Less), (">", TokenKind.Greater),
        ("&&", TokenKind.And), ("||", TokenKind.Or), ("(", TokenKind.Open), (")", TokenKind.Close), (",", TokenKind.Comma),
        ("+", TokenKind.Plus), ("-", TokenKind.Minus), ("*", TokenKind.Times), ("/", TokenKind.Divide),
    ];

    public static List<Token> Scan(string source)
    {
        string text = Plain(source);
        List<Token> tokens = [];
        for (int at = Skip(text, 0, char.IsWhiteSpace); at < text.Length; at = Skip(text, tokens[^1].Range.End, char.IsWhiteSpace))
        {
            tokens.Add(Next(text, at));
        }

        tokens.Add(new(TokenKind.End, new(text.Length, text.Length), ""));
        return tokens;
    }

    /// <summary>Replaces typographic operators and spaces, one character for one, so that positions hold.</summary>
    public static string Plain(string text) => new([.. text.Select(c => c switch
    {
        '−' or '–' or '—' or '‐' or '‑' or '‒' => '-',
        '·' or '×' or '⋅' or '∗' or '∙' or '•' => '*',
        '÷' or '∕' or '⁄' => '/',
        >= '\u200B' and <= '\u200D' or >= '\u2060' and <= '\u2062' or '\uFEFF' => ' ',
        _ => char.IsWhiteSpace(c) ? ' ' : c,
    })]);

    /// <summary>Null unless the text is a date as ISO 8601 writes it.</summary>
    public static DateTime? Date(string text) =>
        DateTime.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date) ? date : null;

    private static Token Next(string text, int start)
    {
        char first = text[start];
        if (IsDigit(first) && start + DateLength <= text.Length && !IsDigitAt(text, start + DateLength)
            && Date(text.Substring(start, DateLength)) is not null)
        {
            return Cut(TokenKind.Date, start + DateLength);
        }

        if (IsDigit(first) || (first == '.' && IsDigitAt(text, start + 1)))
        {
            return Number(text, start);
        }

        if (Names.IsStart(first))
        {
            return Cut(TokenKind.Name, Skip(text, start, Names.IsPart));
        }

        if (first == '[' && text.IndexOf(']', start) is > 0 and int close)
        {
            return Cut(TokenKind.Subscripts, close + 1);
        }

        int digits = first == '⁻' ? start + 1 : start;
        if (Skip(text, digits, c => RaisedDigits.Contains(c)) is int end && end > digits)
        {
            double value = text[digits..end].Aggregate(0.0, (number, c) => (10 * number) + RaisedDigits.IndexOf(c));
            return Cut(TokenKind.Superscript, end) with { Value = first == '⁻' ? -value : value };
        }

        foreach ((string spelling, TokenKind kind) in Operators)
        {
            if (string.CompareOrdinal(text, start, spelling, 0, spelling.Length) == 0)
            {
                return Cut(kind, start + spelling.Length);
            }
        }

        return Cut(TokenKind.Unknown, start + (char.IsSurrogatePair(text, start) ? 2 : 1));

        Token Cut(TokenKind kind, int stop) => new(kind, new(start, stop), text[start..stop]);
    }

    private static Token Number(string text, int start)
    {
        int end = Skip(text, start, IsDigit);
        if (end < text.Length && text[end] == '.')
        {
            end = Skip(text, end + 1, IsDigit);
        }

        if (end + 1 < text.Length && text[end] is 'e' or 'E')
        {
            int exponent = text[end + 1] is '+' or '-' ? end + 2 : end + 1;
            end = IsDigitAt(text, exponent) ? Skip(text, exponent, IsDigit) : end;
        }

        string digits = text[start..end];
        bool fits = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return new(TokenKind.Number, new(start, end), digits, fits ? value : double.PositiveInfinity);
    }

    private static bool IsDigit(char c) => c is >= '0' and <= '9';

    private static bool IsDigitAt(string text, int at) => at < text.Length && IsDigit(text[at]);

    private static int Skip(string text, int at, Func<char, bool> skips)
    {
        while (at < text.Length && skips(text[at]))
        {
            at++;
        }

        return at;
    }
}

using EpiDsl.Generator.Diagnostics;

namespace EpiDsl.Generator.Syntax;

/// <summary>A list such as <c>a = 1, C[x, y] = min(b, 2)</c>.</summary>
internal static class Assignments
{
    /// <summary>Where the two sides of each stand. One without '=' has all its text on the left, and nothing on the right.</summary>
    public static IEnumerable<(TextRange Name, TextRange Value)> Split(string text)
    {
        (int start, int equals, int depth) = (0, -1, 0);
        foreach (Token token in Lexer.Scan(text))
        {
            depth += token.Kind == TokenKind.Open ? 1 : token.Kind == TokenKind.Close ? -1 : 0;
            equals = equals < 0 && token.Text == "=" ? token.Range.Start : equals;
            if (token.Kind == TokenKind.End || (token.Kind == TokenKind.Comma && depth == 0))
            {
                int end = token.Range.Start;
                yield return equals < 0 ? (new(start, end), new(end, end)) : (new(start, equals), new(equals + 1, end));
                (start, equals) = (token.Range.End, -1);
            }
        }
    }

    /// <summary>The same list, with each value rewritten.</summary>
    public static string Map(string text, Func<string, string> change) =>
        Split(text).Select(part => $"{text[part.Name.Start..part.Name.End]}={change(text[part.Value.Start..part.Value.End])}").Join(",");
}

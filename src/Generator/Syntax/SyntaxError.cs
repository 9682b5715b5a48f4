using EpiDsl.Generator.Diagnostics;

namespace EpiDsl.Generator.Syntax;

/// <summary>Ends a parse, and says what was likely meant.</summary>
internal sealed class SyntaxError(Rule rule, TextRange? range, string message) : Exception(message)
{
    public Rule Rule => rule;

    public TextRange? Range => range;

    public static SyntaxError TooLong(int length) =>
        new(
            Rule.Limit,
            null,
            Invariant($"This text has {length:N0} characters, and the limit is {Limits.Characters:N0}. Name its parts with Let."));

    public static SyntaxError TooDeep(Token token) =>
        new(
            Rule.Limit,
            token.Range,
            Invariant($"The expression is nested more than {Limits.Levels} levels deep. Name its parts with Let."));

    public static SyntaxError TooLarge(Token number) =>
        new(Rule.Syntax, number.Range, "This number is too large; the greatest is about 1.8e308.");

    public static SyntaxError InRoute(Token token) =>
        new(
            Rule.Route,
            token.Kind == TokenKind.End ? null : token.Range,
            "A route is \"A -> B\", \"-> B\" or \"A ->\", with one compartment a side.");

    public static SyntaxError InName(Snippet source) => new(
        Rule.InvalidName,
        null,
        $"'{source.Quote(new(0, source.Text.Length))}' is not a name. A name has letters, digits and '_', and starts with no digit.");

    public static SyntaxError NoOperand(Token? previous, Token token) => (previous, token.Kind) switch
    {
        (null, TokenKind.End) => new(Rule.Syntax, null, "The expression is empty."),
        ({ } last, TokenKind.End) =>
            new(Rule.Syntax, last.Range, $"The expression ends after '{last.Text}'; a number or a name must follow."),
        (_, TokenKind.Unknown or TokenKind.Subscripts) => Unexpected(token),
        _ => new(Rule.Syntax, token.Range, $"A number, a name or '(' must stand before '{token.Text}'."),
    };

    public static SyntaxError NotClosed(List<Token> tokens, int position, Token? opener)
    {
        Token token = tokens[position];
        if (token.Kind == TokenKind.Comma
            && (tokens[position - 1], tokens[position + 1]) is ({ Kind: TokenKind.Number } a, { Kind: TokenKind.Number } b))
        {
            string thousands = b.Text.Length == 3 && a.Value > 0 ? $", or '{a.Text}{b.Text}'" : "";
            return new(
                Rule.DecimalComma,
                a.Range.To(b.Range),
                $"A number has a decimal point and no comma. Did you mean '{a.Text}.{b.Text}'{thousands}?");
        }

        return token.Kind == TokenKind.End && opener is { } open
            ? new(Rule.Syntax, open.Range, "This '(' is never closed.")
            : Unexpected(token);
    }

    private static SyntaxError Unexpected(Token token) => new(Rule.Syntax, token.Range, token.Text switch
    {
        ")" => "This ')' closes nothing.",
        "[" => "This '[' is never closed.",
        ['[', ..] or "{" or "}" => "Group with round brackets. Square ones follow a stratified name, as in 'S[a]'.",
        "=" => "'=' cannot stand here. Give only the right-hand side of an equation; to compare, write '=='.",
        "&" or "|" => $"'{token.Text}' cannot stand here. Did you mean '{token.Text}{token.Text}'?",
        "?" or ":" => "Write a choice as 'if(condition, a, b)'.",
        "%" => "'%' cannot stand here. Write 5% as '0.05'.",
        "√" => "Write a root as 'sqrt(x)'.",
        "." => "'.' cannot stand here. Write a product with '*', and a function without 'Math.'.",
        [var c] when char.IsControl(c) || char.IsSurrogate(c) => Invariant($"The character U+{(int)c:X4} cannot stand here."),
        _ => $"'{token.Text}' cannot stand here.",
    });
}

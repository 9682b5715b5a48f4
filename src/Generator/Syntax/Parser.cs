using System.Runtime.CompilerServices;
using EpiDsl.Generator.Diagnostics;

namespace EpiDsl.Generator.Syntax;

/// <summary>Parses expressions, routes and declared names. Each gives null after reporting an error that it cannot read past.</summary>
internal sealed class Parser
{
    /// <summary>The binary operators that associate to the left, loosest first.</summary>
    private static readonly TokenKind[][] Precedence =
    [
        [TokenKind.Or],
        [TokenKind.And],
        [TokenKind.Less, TokenKind.LessOrEqual, TokenKind.Greater, TokenKind.GreaterOrEqual, TokenKind.Equal, TokenKind.NotEqual],
        [TokenKind.Plus, TokenKind.Minus],
        [TokenKind.Times, TokenKind.Divide],
    ];

    private readonly Snippet source;
    private readonly List<Token> tokens;
    private int position;
    private int depth;

    private Parser(Snippet source) => (this.source, tokens) = (source, Lexer.Scan(source.Text));

    private Token Current => tokens[position];

    public static Expr? Expression(Snippet source) => Parse(source, parser => parser.Closed(parser.Chain(0), TokenKind.End));

    public static RouteExpr? Route(Snippet source) => Parse(source, parser => parser.Route());

    public static NameExpr? Name(Snippet source) => Parse(source, parser => parser.LoneName());

    private static T? Parse<T>(Snippet source, Func<Parser, T> parse)
        where T : Expr
    {
        try
        {
            return source.Text.Length <= Limits.Characters ? parse(new(source)) : throw SyntaxError.TooLong(source.Text.Length);
        }
        catch (SyntaxError error)
        {
            source.Report(error.Rule, error.Range, error.Message);
            return null;
        }
    }

    private RouteExpr Route()
    {
        NameExpr? from = Current.Kind == TokenKind.Name ? Reference() : null;
        bool arrow = Accept(TokenKind.Arrow);
        NameExpr? to = arrow && Current.Kind == TokenKind.Name ? Reference() : null;
        return arrow && Current.Kind == TokenKind.End && (from ?? to) is not null
            ? new(new(0, source.Text.Length), from, to)
            : throw SyntaxError.InRoute(Current);
    }

    private NameExpr LoneName() =>
        Current.Kind == TokenKind.Name && Reference() is var name && Current.Kind == TokenKind.End
            ? name
            : throw SyntaxError.InName(source);

    /// <summary>The place of the current token in <see cref="Precedence"/>; −1 if it ends an expression.</summary>
    private int Level()
    {
        TokenKind kind = StartsOperand(Current) ? TokenKind.Times : Current.Kind;
        return Array.FindIndex(Precedence, operators => operators.Contains(kind));
    }

    /// <summary>By precedence climbing, which takes no stack for the levels that an expression skips.</summary>
    private Expr Chain(int loosest)
    {
        Expr left = Unary();
        while (Level() is var level && level >= loosest)
        {
            left = Linked(left, level);
        }

        return left;
    }

    private ChainExpr Linked(Expr first, int level)
    {
        List<Link> links = [];
        while (Level() == level)
        {
            links.Add(StartsOperand(Current) ? Juxtaposed(links.Count > 0 ? links[^1].Operand : first) : new(Take(), Chain(level + 1)));
        }

        return new(first.Range.To(links[^1].Operand.Range), first, [.. links]);
    }

    private static bool StartsOperand(Token token) => token.Kind is TokenKind.Number or TokenKind.Date or TokenKind.Name or TokenKind.Open;

    /// <summary>Reports <c>beta S I</c> once, and reads on as if it were a product, so that later errors show too.</summary>
    private Link Juxtaposed(Expr left)
    {
        Token first = Current;
        List<Expr> operands = [];
        while (StartsOperand(Current))
        {
            operands.Add(Unary());
        }

        string likely = operands.Prepend(left).Take(8).Select(operand => source.Quote(operand.Range)).Join("*");
        source.Report(Rule.MissingOperator, first.Range, $"An operator is missing before '{first.Text}'. Did you mean '{likely}'?");
        Token times = first with { Kind = TokenKind.Times };
        Link[] rest = [.. operands.Skip(1).Select(operand => new Link(times, operand))];
        return new(times, rest.Length == 0 ? operands[0] : new ChainExpr(first.Range.To(operands[^1].Range), operands[0], rest));
    }

    private Expr Unary()
    {
        if (depth++ > Limits.Levels)
        {
            throw SyntaxError.TooDeep(Current);
        }

        RuntimeHelpers.EnsureSufficientExecutionStack();
        Token first = Current;
        Expr result = Accept(TokenKind.Minus) ? Negate(first, Unary()) : Accept(TokenKind.Plus) ? Unary() : Power();
        depth--;
        return result;

        static NegateExpr Negate(Token sign, Expr operand) => new(sign.Range.To(operand.Range), operand);
    }

    private Expr Power()
    {
        Expr operand = Primary();
        Token power = Current;
        Expr? exponent = Accept(TokenKind.Power) ? Unary()
            : Accept(TokenKind.Superscript) ? new NumberExpr(power.Range, power.Value) : null;
        return exponent is null
            ? operand
            : new ChainExpr(operand.Range.To(exponent.Range), operand, [new(power with { Kind = TokenKind.Power }, exponent)]);
    }

    private Expr Primary()
    {
        Token first = Current;
        switch (first.Kind)
        {
            case TokenKind.Number:
                return first.Value.IsFinite() ? new NumberExpr(Take().Range, first.Value) : throw SyntaxError.TooLarge(first);
            case TokenKind.Date:
                return new DateExpr(Take().Range, Lexer.Date(first.Text)!.Value);
            case TokenKind.Name:
                return tokens[position + 1].Kind == TokenKind.Open ? Call() : Reference();
            case TokenKind.Open:
                Take();
                Expr inner = Closed(Chain(0), TokenKind.Close, first);
                return inner with { Range = first.Range.To(Take().Range) };
            default:
                throw SyntaxError.NoOperand(position > 0 ? tokens[position - 1] : null, first);
        }
    }

    private CallExpr Call()
    {
        (Token name, Token open) = (Take(), Take());
        List<Expr> arguments = [];
        while (arguments.Count == 0 ? Current.Kind != TokenKind.Close : Accept(TokenKind.Comma))
        {
            arguments.Add(Chain(0));
        }

        Expr[] all = [.. Closed(arguments, TokenKind.Close, open)];
        return new(name.Range.To(Take().Range), name, all);
    }

    private NameExpr Reference()
    {
        (Token name, Token brackets) = (Take(), Current);
        return Accept(TokenKind.Subscripts)
            ? new(name.Range.To(brackets.Range), name, Subscript.Split(brackets))
            : new(name.Range, name, []);
    }

    /// <summary>Passes a result on, provided that the token which must follow it does.</summary>
    private T Closed<T>(T result, TokenKind closer, Token? opener = null) =>
        Current.Kind == closer ? result : throw SyntaxError.NotClosed(tokens, position, opener);

    private Token Take() => tokens[position++];

    private bool Accept(TokenKind kind)
    {
        bool found = Current.Kind == kind;
        position += found ? 1 : 0;
        return found;
    }
}

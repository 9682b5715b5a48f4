using EpiDsl.Generator.Diagnostics;

namespace EpiDsl.Generator.Syntax;

/// <summary>An expression as written. Trees are at most <see cref="Limits.Levels"/> deep, so passes over them may recurse.</summary>
internal abstract record Expr(TextRange Range)
{
    public virtual IEnumerable<Expr> Children => [];

    /// <summary>This and everything inside it, from left to right.</summary>
    public IEnumerable<Expr> Walk()
    {
        var pending = new Stack<Expr>([this]);
        while (pending.Count > 0)
        {
            Expr next = pending.Pop();
            yield return next;
            foreach (Expr child in next.Children.Reverse())
            {
                pending.Push(child);
            }
        }
    }
}

internal sealed record NumberExpr(TextRange Range, double Value) : Expr(Range);

internal sealed record DateExpr(TextRange Range, DateTime Date) : Expr(Range);

/// <summary>A name, with what stands in brackets after it.</summary>
internal sealed record NameExpr(TextRange Range, Token Name, Subscript[] Subscripts) : Expr(Range);

internal sealed record CallExpr(TextRange Range, Token Name, Expr[] Arguments) : Expr(Range)
{
    public override IEnumerable<Expr> Children => Arguments;
}

internal sealed record NegateExpr(TextRange Range, Expr Operand) : Expr(Range)
{
    public override IEnumerable<Expr> Children => [Operand];
}

/// <summary>Operators of one precedence, applied from the left. It is flat so that a long sum is no deep tree.</summary>
internal sealed record ChainExpr(TextRange Range, Expr First, Link[] Links) : Expr(Range)
{
    public TokenKind Operator => Links[0].Operator.Kind;

    public bool IsComparison => Operator is >= TokenKind.Less and <= TokenKind.NotEqual;

    public override IEnumerable<Expr> Children => Links.Select(link => link.Operand).Prepend(First);
}

internal readonly record struct Link(Token Operator, Expr Operand);

/// <summary>The two ends of a flow or a pulse; null is the outside.</summary>
internal sealed record RouteExpr(TextRange Range, NameExpr? From, NameExpr? To) : Expr(Range)
{
    public override IEnumerable<Expr> Children => new[] { From, To }.OfType<Expr>();
}

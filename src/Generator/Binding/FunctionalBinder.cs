using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Binding;

/// <summary>Binds an objective or a constraint: a weighted sum of integrals and final values.</summary>
internal sealed class FunctionalBinder(BindingContext context, Snippet source, Rule rule)
{
    private readonly Graph graph = context.Graph;

    public Functional? Objective()
    {
        if (Parser.Expression(source) is not { } expr)
        {
            return null;
        }

        if (!HasTotal(expr) && !HasUnknownCall(expr))
        {
            string text = source.Quote(expr.Range);
            source.Report(
                rule, expr.Range, $"An objective is one number for the whole run. Did you mean 'integral({text})' or 'final({text})'?");
            return Invalid(expr, Scope.Empty(graph));
        }

        return Total(expr, Scope.Empty(graph));
    }

    public Constraint? Constraint(string? description)
    {
        if (Parser.Expression(source) is not { } expr)
        {
            return null;
        }

        bool always = !HasTotal(expr);
        if (expr is not ChainExpr { IsComparison: true, Links: [var link] } relation)
        {
            source.Report(rule, expr.Range, "A constraint is one comparison, such as \"I <= 0.1\". Declare each comparison by itself.");
            return null;
        }

        Op op = ExpressionBinder.OpOf(relation.Operator);
        if (op is Op.Less or Op.Greater || relation.Operator == TokenKind.NotEqual || (always && op == Op.Equal))
        {
            source.Report(
                rule, link.Operator.Range, $"A constraint {(always ? "at all times takes '<=' or '>='" : "takes '<=', '>=' or '=='")}.");
        }

        Scope scope = Scope.OfUses(context, source, expr);
        (Functional left, Functional right) = (Side(relation.First), Side(link.Operand));
        if (Limit(left) is not null && Limit(right) is null)
        {
            (left, right, op) = (right, left, op == Op.LessOrEqual ? Op.GreaterOrEqual : op == Op.GreaterOrEqual ? Op.LessOrEqual : op);
        }

        if (always && !(left.Running - right.Running).DependsOn(Dependence.State | Dependence.Control | Dependence.Invalid))
        {
            source.Report(rule, expr.Range, "This constraint holds no compartment and no control, so the optimiser cannot act on it.");
        }

        var quantity = new Quantity(Lexer.Plain(source.Text).Trim(), scope.Shape, description);
        return new(quantity, Limit(right) is null ? Combine(Op.Subtract, left, right) : left, op, Limit(right) ?? graph.Zero, always);

        Functional Side(Expr side) => always ? new(Bind(side, scope, Setting.Anywhere), graph.Zero) : Total(side, scope);

        Node? Limit(Functional side) =>
            (always ? side.Running : side.Running.IsZero ? side.Final : null) is { IsFixed: true } limit ? limit : null;
    }

    private static bool HasTotal(Expr expr) => expr.Walk().Any(part => part is CallExpr { Name.Text: "integral" or "final" });

    /// <summary>Whether a mistyped "integral" explains the lack of one.</summary>
    private static bool HasUnknownCall(Expr expr) =>
        expr.Walk().OfType<CallExpr>().Any(call => Common.Spelling.Nearest(call.Name.Text, ["integral", "final"]) is not null);

    private Functional Total(Expr expr, Scope scope)
    {
        switch (expr)
        {
            case var constant when !HasTotal(constant):
                return new(graph.Zero, Weight(constant, scope));
            case CallExpr { Name.Text: "integral", Arguments: [var integrand] }:
                return new(Bind(integrand, scope, Setting.Anywhere), graph.Zero);
            case CallExpr { Name.Text: "final", Arguments: [var value] }:
                return new(graph.Zero, Bind(value, scope, Setting.Instant("'final'")));
            case CallExpr { Name.Text: "integral" or "final" } call:
                source.Report(Rule.Call, call.Name.Range, $"'{call.Name.Text}' takes one expression, and covers the whole run.");
                return new(graph.Invalid, graph.Invalid);
            case CallExpr { Name.Text: "sum", Arguments: [_, .., var body] } sum:
                return new ExpressionBinder(context, source, Setting.Anywhere).Inside(sum, scope) is { } inner
                    ? Total(body, inner).Map(part => graph.Sum(inner.Variables.Skip(scope.Indices.Count), part))
                    : new(graph.Invalid, graph.Invalid);
            case NegateExpr negate:
                return Total(negate.Operand, scope).Map(part => -part);
            case ChainExpr { Operator: TokenKind.Plus or TokenKind.Minus } terms:
                return terms.Links.Aggregate(
                    Total(terms.First, scope),
                    (left, link) => Combine(ExpressionBinder.OpOf(link.Operator.Kind), left, Total(link.Operand, scope)));
            case ChainExpr { Operator: TokenKind.Times or TokenKind.Divide } product when IsWeighted(product):
                Node weight = product.Links.Where(link => !HasTotal(link.Operand)).Aggregate(
                    HasTotal(product.First) ? graph.One : Weight(product.First, scope),
                    (left, link) => graph.Make(ExpressionBinder.OpOf(link.Operator.Kind), left, Weight(link.Operand, scope)));
                return Total(product.Children.First(HasTotal), scope).Map(part => weight * part);
            default:
                source.Report(
                    rule,
                    expr.Range,
                    "Integrals and final values can only be weighted and added. Move the rest inside, as in 'final(I/N)'.");
                return new(graph.Invalid, graph.Invalid);
        }
    }

    private static bool IsWeighted(ChainExpr product) =>
        product.Children.Count(HasTotal) == 1
            && !product.Links.Any(link => link.Operator.Kind == TokenKind.Divide && HasTotal(link.Operand));

    private Functional Combine(Op op, Functional a, Functional b) =>
        new(graph.Make(op, a.Running, b.Running), graph.Make(op, a.Final, b.Final));

    private Functional Invalid(Expr expr, Scope scope) => new(Bind(expr, scope, Setting.Anywhere), graph.Invalid);

    private Node Weight(Expr expr, Scope scope) => Bind(expr, scope, Setting.Constant("What stands outside 'integral' and 'final'"));

    private Node Bind(Expr expr, Scope scope, Setting setting) => new ExpressionBinder(context, source, setting).Number(expr, scope);
}

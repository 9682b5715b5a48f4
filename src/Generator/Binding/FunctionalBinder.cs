using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Binding;

/// <summary>Binds an objective or a constraint: a weighted sum of integrals and final values.</summary>
internal sealed class FunctionalBinder(BindingContext context, Snippet source, Rule rule)
{
    private readonly Graph graph = context.Graph;
    private readonly List<Constraint> peaks = [];

    /// <summary>Gives a model what it minimises. Each peak in that is a ceiling too, whose limit is the peak's weight.</summary>
    public void BindObjective(BoundModel model)
    {
        model.Objective = Objective()?.Map(Minimised);
        Reweigh(0, Minimised);
        model.Constraints.AddRange(peaks);
        if (peaks.Exists(peak => Evaluator.Evaluate(peak.Limit, _ => null) < 0))
        {
            source.Report(rule, null, "A peak can only be made low: add it in Minimize, or subtract it in Maximize.");
        }

        Node Minimised(Node part) => model.Maximizes ? -part : part;
    }

    private Functional? Objective()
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
        if (op is Op.Less or Op.Greater || relation.Operator == TokenKind.NotEqual)
        {
            source.Report(rule, link.Operator.Range, "A constraint takes '<=', '>=' or '=='.");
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

        if (always && relation.Operator != TokenKind.NotEqual && op == Op.Equal
            && !(left.Running - right.Running).DependsOn(Dependence.Control | Dependence.Invalid))
        {
            source.Report(rule, link.Operator.Range, "An equality at all times must hold a control. For compartments, use '<=' or '>='.");
        }

        var quantity = new Quantity(Lexer.Plain(source.Text).Trim(), scope.Shape, description);
        return new(quantity, Limit(right) is null ? Combine(Op.Subtract, left, right) : left, op, Limit(right) ?? graph.Zero, always);

        Functional Side(Expr side) => always ? new(Bind(side, scope, Setting.Anywhere), graph.Zero) : Total(side, scope);

        Node? Limit(Functional side) =>
            (always ? side.Running : side.Running.IsZero ? side.Final : null) is { IsFixed: true } limit ? limit : null;
    }

    private static bool HasTotal(Expr expr) => expr.Walk().Any(part => part is CallExpr { Name.Text: "integral" or "final" or "peak" });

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
            case CallExpr { Name.Text: "peak", Arguments: [var height] } call:
                return Peak(call, height, scope);
            case CallExpr { Name.Text: "integral" or "final" or "peak" } call:
                source.Report(Rule.Call, call.Name.Range, $"'{call.Name.Text}' takes one expression, and covers the whole run.");
                return new(graph.Invalid, graph.Invalid);
            case CallExpr { Name.Text: "sum", Arguments: [_, .., var body] } sum:
                return new ExpressionBinder(context, source, Setting.Anywhere).Inside(sum, scope) is { } inner
                    ? Total(body, inner).Map(part => graph.Sum(inner.Variables.Skip(scope.Indices.Count), part))
                    : new(graph.Invalid, graph.Invalid);
            case NegateExpr negate:
                return Subtracted(negate.Operand, scope).Map(part => -part);
            case ChainExpr { Operator: TokenKind.Plus or TokenKind.Minus } terms:
                return terms.Links.Aggregate(
                    Total(terms.First, scope),
                    (left, link) => link.Operator.Kind == TokenKind.Plus
                        ? Combine(Op.Add, left, Total(link.Operand, scope))
                        : Combine(Op.Subtract, left, Subtracted(link.Operand, scope)));
            case ChainExpr { Operator: TokenKind.Times or TokenKind.Divide } product when IsWeighted(product):
                Node weight = product.Links.Where(link => !HasTotal(link.Operand)).Aggregate(
                    HasTotal(product.First) ? graph.One : Weight(product.First, scope),
                    (left, link) => graph.Make(ExpressionBinder.OpOf(link.Operator.Kind), left, Weight(link.Operand, scope)));
                return Weighted(weight, product.Children.First(HasTotal), scope);
            default:
                source.Report(
                    rule,
                    expr.Range,
                    "Integrals and final values can only be weighted and added. Move the rest inside, as in 'final(I/N)'.");
                return new(graph.Invalid, graph.Invalid);
        }
    }

    private Functional Peak(CallExpr call, Expr height, Scope scope)
    {
        if (rule != Rule.Objective || scope.Indices.Count > 0)
        {
            source.Report(rule, call.Name.Range, rule != Rule.Objective
                ? $"A peak is limited by a constraint at all times, such as \"{source.Quote(height.Range)} <= 0.1\"."
                : "A peak cannot stand inside a sum. Take the peak of the sum, or add the peaks one by one.");
            return new(graph.Invalid, graph.Invalid);
        }

        var quantity = new Quantity(Lexer.Plain(source.Quote(call.Range)).Trim(), []);
        peaks.Add(new(quantity, new(Bind(height, scope, Setting.Anywhere), graph.Zero), Op.Max, graph.One, IsAlways: true));
        return new(graph.Zero, graph.Zero);
    }

    /// <summary>Binds a term that its caller subtracts, and so turns the sign of the peaks in it.</summary>
    private Functional Subtracted(Expr term, Scope scope)
    {
        (int first, Functional bound) = (peaks.Count, Total(term, scope));
        Reweigh(first, weight => -weight);
        return bound;
    }

    private Functional Weighted(Node weight, Expr term, Scope scope)
    {
        (int first, Functional bound) = (peaks.Count, Total(term, scope));
        Reweigh(first, own => weight * own);
        return bound.Map(part => weight * part);
    }

    private void Reweigh(int first, Func<Node, Node> change)
    {
        for (int i = first; i < peaks.Count; i++)
        {
            peaks[i] = peaks[i] with { Limit = change(peaks[i].Limit) };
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

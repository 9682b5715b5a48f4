using System.Runtime.CompilerServices;
using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Reading;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Binding;

/// <summary>Turns the syntax of one argument into nodes. After an error it goes on with <see cref="Graph.Invalid"/>.</summary>
internal sealed partial class ExpressionBinder(BindingContext context, Snippet source, Setting setting)
{
    private readonly Graph graph = context.Graph;
    private readonly IndexBinder indices = new(context, source);

    public static Op OpOf(TokenKind token) => token switch
    {
        TokenKind.Plus => Op.Add,
        TokenKind.Minus => Op.Subtract,
        TokenKind.Times => Op.Multiply,
        TokenKind.Divide => Op.Divide,
        TokenKind.Power => Op.Power,
        TokenKind.Less => Op.Less,
        TokenKind.LessOrEqual => Op.LessOrEqual,
        TokenKind.Greater => Op.Greater,
        TokenKind.GreaterOrEqual => Op.GreaterOrEqual,
        TokenKind.And => Op.And,
        TokenKind.Or => Op.Or,
        _ => Op.Equal,
    };

    /// <summary>Binds a value for each group of a scope: one expression for all, or an array in row-major order.</summary>
    public static Node Bind(BindingContext context, Value value, Scope scope, Setting setting, string name = "Declared")
    {
        var table = new Quantity(name, scope.Shape) { Table = value.Array };
        if (value.Array is { } array && (array.Length != table.Count || scope.Indices.Count == 0))
        {
            value.Source.Report(Rule.ArrayLength, null, scope.Indices.Count == 0
                ? "An array gives one number a group, but there are no groups here. Give one number, or add a dimension to the name."
                : Invariant($"'{table}' takes {table.Count} numbers in row-major order, not {array.Length}."));
            return context.Graph.Invalid;
        }

        return value switch
        {
            { Array: not null } => context.Graph.Leaf(Role.Table, table),
            { Expr: { } expr } => new ExpressionBinder(context, value.Source, setting).Number(expr, scope),
            _ => context.Graph.Invalid,
        };
    }

    public Node Number(Expr expr, Scope scope)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return expr switch
        {
            NumberExpr number => graph.Constant(number.Value),
            DateExpr date => context.Calendar.TimeOf(date, source) is { } time ? graph.Constant(time) : graph.Invalid,
            NameExpr name => Name(name, scope),
            CallExpr call => Call(call, scope),
            NegateExpr negate => -Number(negate.Operand, scope),
            ChainExpr { Operator: <= TokenKind.Power } chain => chain.Links.Aggregate(
                Number(chain.First, scope), (left, link) => graph.Make(OpOf(link.Operator.Kind), left, Number(link.Operand, scope))),
            _ => Fail(Rule.Condition, expr.Range, $"A condition is no number. Did you mean 'if({source.Quote(expr.Range)}, 1, 0)'?"),
        };
    }

    public Node Condition(Expr expr, Scope scope)
    {
        switch (expr)
        {
            case ChainExpr { Operator: TokenKind.And or TokenKind.Or } chain:
                // As in C#, an operand is evaluated only where those before it leave the answer open.
                return chain.Links.Aggregate(Condition(chain.First, scope), (left, link) =>
                    graph.Make(
                        OpOf(chain.Operator), left, Condition(link.Operand, scope.Under(chain.Operator == TokenKind.And ? left : !left))));
            case ChainExpr { IsComparison: true, Links: [var link] } chain:
                Node holds =
                    graph.Make(OpOf(chain.Operator), Side(chain.First, link.Operand, scope), Side(link.Operand, chain.First, scope));
                return chain.Operator == TokenKind.NotEqual ? !holds : holds;
            case ChainExpr { IsComparison: true } chain:
                (Link first, Link second) = (chain.Links[0], chain.Links[1]);
                string middle = source.Quote(first.Operand.Range);
                string both = $"{source.Quote(chain.First.Range)} {first.Operator.Text} {middle} && "
                    + $"{middle} {second.Operator.Text} {source.Quote(second.Operand.Range)}";
                return Partials.IsZero(Fail(Rule.Condition, second.Operator.Range, $"Comparisons do not chain. Did you mean '{both}'?"));
            default:
                return Partials.IsZero(
                    Fail(Rule.Condition, expr.Range, $"A number is no condition. Did you mean '{source.Quote(expr.Range)} > 0'?"));
        }
    }

    /// <summary>A side of a comparison. Across from an index, a label stands for its position.</summary>
    private Node Side(Expr side, Expr other, Scope scope) =>
        (side, other) is (NameExpr { Subscripts: [], Name.Text: var label }, NameExpr { Subscripts: [], Name.Text: var index })
        && context.Symbols.Find(label) is null && scope.Find(index) is { } variable
        && context.Strata.PositionOf(variable.Dimension, label) is { } position
            ? graph.Constant(position)
            : Number(side, scope);

    private Node Name(NameExpr name, Scope scope)
    {
        string text = name.Name.Text;
        if (context.Symbols.Find(text) is { } symbol)
        {
            return symbol.Quantity is { } quantity && indices.Indices(name, quantity, scope) is { } groups
                ? Element(symbol, name, groups, scope)
                : graph.Invalid;
        }

        switch (name.Subscripts.Length == 0 ? text : "")
        {
            case "t":
                return Allow(graph.Leaf(Role.Time), name.Range, "the time 't'");
            case var index when scope.Find(index) is { } variable && !scope.IsAmbiguous(index):
                return graph.Position(new(variable));
            case "pi" or "π":
                return graph.Leaf(Role.Pi);
            case var function when FunctionNames.Contains(function):
                return Fail(Rule.Call, name.Range, $"'{function}' is a function. Write '{function}(...)', or declare the name.");
            default:
                context.Symbols.ReportUnknown(source, name.Name, ["pi", "t"]);
                return graph.Invalid;
        }
    }

    private Node Element(Symbol symbol, NameExpr name, GroupIndex[] groups, Scope scope)
    {
        for (int i = 0; i < name.Subscripts.Length; i++)
        {
            indices.RequireRange(name.Subscripts[i], groups[i], scope);
        }

        Role? role = symbol.Kind switch
        {
            DeclarationKind.Compartment => Role.State,
            DeclarationKind.Parameter => Role.Parameter,
            DeclarationKind.Control => Role.Control,
            DeclarationKind.Input => Role.Input,
            _ => null,
        };
        Node element = role is null
            ? graph.Renaming.At(symbol.Value ?? graph.Invalid, symbol.Quantity!.Shape, groups)
            : graph.Leaf(role.Value, symbol.Quantity, groups);
        return Allow(element, name.Range, role is null ? $"{symbol.Phrase}, which varies with more" : symbol.Phrase);
    }

    private Node Allow(Node node, TextRange range, string phrase) =>
        node.DependsOn(~setting.Allowed) ? Fail(Rule.NotAllowedHere, range, $"{setting.Reason}, so it cannot use {phrase}.") : node;

    private Node Fail(Rule rule, TextRange range, string message)
    {
        source.Report(rule, range, message);
        return graph.Invalid;
    }
}

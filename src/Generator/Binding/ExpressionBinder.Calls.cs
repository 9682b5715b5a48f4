using EpiDsl.Common;
using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Binding;

internal sealed partial class ExpressionBinder
{
    private static readonly string[] FunctionNames =
        [.. Function.All.Select(function => function.Name), "ceil", "mod", "ln", "abs", "min", "max", "if", "sum"];

    /// <summary>The scope of a sum's last argument; null after an error.</summary>
    public Scope? Inside(CallExpr sum, Scope scope)
    {
        Expr body = sum.Arguments[^1];
        foreach (Expr argument in sum.Arguments.Take(sum.Arguments.Length - 1))
        {
            if (argument is not NameExpr { Subscripts: [], Name.Text: not "t" and var index })
            {
                source.Report(Rule.Call, argument.Range, "A sum starts with the name of its index: 'sum(a, I[a])'.");
                return null;
            }

            if (scope.Find(index) is not null)
            {
                source.Report(Rule.Index, argument.Range, $"'{index}' is already an index here. Give the sum another letter.");
                return null;
            }

            if (indices.DimensionOf(argument.Range, index, body) is not { } dimension)
            {
                return null;
            }

            scope = scope.With(index, dimension);
        }

        return scope;
    }

    private Node Call(CallExpr call, Scope scope)
    {
        string name = call.Name.Text == "ln" ? Function.Log.Name : call.Name.Text;
        switch (name, call.Arguments)
        {
            case ("if", [var test, var then, var otherwise]):
                Node condition = Condition(test, scope);
                return graph.Make(Op.Select, condition, Number(then, scope.Under(condition)), Number(otherwise, scope.Under(!condition)));
            case ("sum", [NameExpr { Subscripts: [] } whole]) when context.Symbols.Find(whole.Name.Text) is { } symbol:
                IndexVariable[] all = graph.Variables.For(symbol.Quantity?.Shape ?? []);
                return symbol.Quantity is null ? graph.Invalid : graph.Sum(all, Element(symbol, whole, GroupIndex.Of(all), scope));
            case ("sum", [_, .., var body]):
                return Inside(call, scope) is { } inner
                    ? graph.Sum(inner.Variables.Skip(scope.Indices.Count), Number(body, inner))
                    : graph.Invalid;
            case ("min" or "max", [_, _, ..]):
                return call.Arguments.Select(argument => Number(argument, scope))
                    .Aggregate((a, b) => graph.Make(name == "min" ? Op.Min : Op.Max, a, b));
            case ("ceil", [var argument]):
                return -Function.Floor.Of(-Number(argument, scope));
            case ("mod", [var dividend, var divisor]):
                (Node amount, Node period) = (Number(dividend, scope), Number(divisor, scope));
                return amount - (period * Function.Floor.Of(amount / period));
            case ("abs", [var argument]):
                return graph.Make(Op.Abs, Number(argument, scope));
            case (_, [var argument]) when Function.All.FirstOrDefault(function => function.Name == name) is { } function:
                return function.Of(Number(argument, scope));
            default:
                return WrongCall(call);
        }
    }

    private Node WrongCall(CallExpr call)
    {
        string name = call.Name.Text;
        if (FunctionNames.Contains(name) && name is not ("min" or "max" or "mod" or "if" or "sum") && call.Arguments is [var a, var b]
            && source.Text[a.Range.End..b.Range.Start] == "," && char.IsDigit(source.Text[a.Range.End - 1])
            && char.IsDigit(source.Text[b.Range.Start]))
        {
            string mended = $"{source.Quote(a.Range)}.{source.Quote(b.Range)}";
            return Fail(
                Rule.DecimalComma, new(a.Range.End, b.Range.Start), $"A number has a decimal point and no comma. Did you mean '{mended}'?");
        }

        return Fail(Rule.Call, call.Name.Range, (name, context.Symbols.Find(name)) switch
        {
            (_, { } symbol) when call.Arguments is [NameExpr { Name.Text: "t" }] => $"Write {symbol.Phrase} without '(t)'.",
            (_, { } symbol) when call.Arguments is
                [ChainExpr { First: NameExpr { Name.Text: "t" }, Operator: TokenKind.Minus or TokenKind.Plus }] =>
                $"Delays are not supported: a rate cannot use {symbol.Phrase} at another time. "
                + "Pass its members through a chain of stages, whose waiting time has the same mean.",
            (_, { } symbol) => $"'{name}' is {symbol.Phrase}, not a function. Did you mean '{name}*(...)'?",
            ("if", _) => "'if' takes a condition and two values: 'if(t < 10, a, b)'.",
            ("sum", _) => "'sum' takes an index and an expression, 'sum(a, I[a])', or one stratified name, 'sum(I)'.",
            ("mod", _) => "'mod' takes a value and a period: 'mod(t, 7)'.",
            ("min" or "max", _) => $"'{name}' takes two values or more.",
            ("integral" or "final", _) => $"'{name}' stands only in an objective or a constraint, and not inside another function.",
            ("pow", _) => "Write a power as 'x^p'.",
            _ when FunctionNames.Contains(name) => Invariant($"'{name}' takes one value, not {call.Arguments.Length}."),
            _ => $"'{name}' is not a function."
                + (Spelling.Suggest(name, [.. FunctionNames, "integral", "final"]) is { Length: > 0 } near
                    ? near
                    : $" There are {FunctionNames.Join(", ")}."),
        });
    }
}

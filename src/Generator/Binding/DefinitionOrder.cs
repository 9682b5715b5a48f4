using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Reading;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Binding;

/// <summary>Orders parameters, inputs, lets and named flows so that each follows those it uses, and reports cycles.</summary>
internal static class DefinitionOrder
{
    private const int LongestShownCycle = 12;

    public static List<Symbol> Of(SymbolTable symbols)
    {
        List<Symbol> order = [];
        Dictionary<Symbol, bool> finished = [];
        Stack<(Symbol Symbol, Queue<NameExpr> Uses)> path = [];
        foreach (Symbol start in symbols.All.Where(symbol => IsDefinition(symbol) && !finished.ContainsKey(symbol)))
        {
            Enter(start);
            while (path.Count > 0)
            {
                (Symbol symbol, Queue<NameExpr> uses) = path.Peek();
                if (uses.Count == 0)
                {
                    finished[symbol] = true;
                    order.Add(path.Pop().Symbol);
                }
                else if (uses.Dequeue() is var use && symbols.Find(use.Name.Text) is { } used && IsDefinition(used))
                {
                    Follow(symbol, use, used);
                }
            }
        }

        return order;

        void Enter(Symbol symbol)
        {
            finished[symbol] = false;
            path.Push((symbol, new(Bodies(symbol).SelectMany(body => Uses(body.Expr)))));
        }

        void Follow(Symbol user, NameExpr use, Symbol used)
        {
            if (!finished.TryGetValue(used, out bool done))
            {
                Enter(used);
            }
            else if (!done)
            {
                string[] between =
                    [.. path.Select(step => step.Symbol).TakeWhile(step => step != used).Take(LongestShownCycle).Select(step => step.Name)];
                string[] cycle =
                [
                    used.Name,
                    .. between.Length == LongestShownCycle ? ["..."] : Array.Empty<string>(),
                    .. Enumerable.Reverse(between),
                    used.Name,
                ];
                user.Body.Source.Report(
                    Rule.Cycle, use.Name.Range, $"'{used.Name}' is defined in terms of itself: {cycle.Join(" uses ")}.");
            }
        }
    }

    private static bool IsDefinition(Symbol symbol) => symbol.Kind is not (DeclarationKind.Compartment or DeclarationKind.Control);

    private static IEnumerable<Value> Bodies(Symbol symbol) => symbol.Entry.IsConstantControl
        ? ((string[])["min", "max", "Baseline"]).Where(symbol.Entry.Has).Select(symbol.Entry.Value)
        : [symbol.Body];

    private static IEnumerable<NameExpr> Uses(Expr? body)
    {
        List<Expr> parts = [.. body?.Walk() ?? []];
        HashSet<TextRange> indices = [.. parts.SelectMany(IndexUses.BoundBy).Select(index => index.Range)];
        return parts.OfType<NameExpr>().Where(name => !indices.Contains(name.Range));
    }
}

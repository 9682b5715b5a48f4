using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Reading;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Binding;

/// <summary>Binds flows, derivatives and pulses. Each method gives null after an error in the route.</summary>
internal sealed class TransferBinder(BindingContext context)
{
    private readonly Graph graph = context.Graph;

    public Flow? Flow(Entry entry, Symbol? symbol)
    {
        Snippet route = entry.Text("route");
        if (Bind(route, Parser.Route(route), entry.Value("rate"), Setting.Anywhere) is not { } transfer)
        {
            return null;
        }

        string name = symbol?.Name ?? (entry.Text("Name").Text.Trim() is { Length: > 0 } phrase ? phrase : Spelled(route));
        var quantity = new Quantity(name, transfer.Shape, entry.Description);
        if (symbol is not null)
        {
            (symbol.Quantity, symbol.Value) = (quantity, transfer.Moved);
            transfer.Amount.Label ??= name;
        }

        if (entry.Raw("Infection") is true && !IsInfected(transfer.To))
        {
            entry.Text("Infection")
                .Report(Rule.Infection, null, "New infections enter a compartment that has 'Infected = true'. Mark this flow's target.");
        }

        bool isShedding = EntryOf(transfer.To)?.Raw("Reservoir") is true;
        if (entry.Raw("Infection") is true && isShedding)
        {
            entry.Text("Infection")
                .Report(Rule.Infection, null, "What enters a reservoir is shedding, and no new infection. Drop one of the two.");
        }

        bool infects = IsInfected(transfer.To) && !IsInfected(transfer.From) && graph.Order([transfer.Amount]).Any(IsInfected);
        return new(quantity, transfer, entry.Raw("Infection") as bool? ?? (infects && !isShedding));
    }

    public Transfer? Derivative(Entry entry)
    {
        Snippet name = entry.Text("name");
        return Bind(
            name, Parser.Name(name) is { } target ? new(target.Range, null, target) : null, entry.Value("expression"), Setting.Anywhere);
    }

    public Transfer? Pulse(Entry entry)
    {
        Snippet route = entry.Text("route");
        return Bind(route, Parser.Route(route), entry.Value("amount"), Setting.Instant("A pulse"));
    }

    /// <summary>A route with its spaces and arrow made regular.</summary>
    public static string Spelled(Snippet route) =>
        string.Concat(Lexer.Scan(route.Text).Select(token => token.Kind == TokenKind.Arrow ? " -> " : token.Text)).Trim();

    /// <summary>The compartment that a name must be; null after an error.</summary>
    public Symbol? Compartment(Snippet source, NameExpr name)
    {
        Symbol? symbol = context.Symbols.Find(name.Name.Text);
        if (symbol is null)
        {
            context.Symbols.ReportUnknown(source, name.Name, []);
        }
        else if (symbol.Kind != DeclarationKind.Compartment)
        {
            source.Report(Rule.NotAllowedHere, name.Name.Range, $"A compartment stands here, not {symbol.Phrase}.");
        }

        return symbol?.Kind == DeclarationKind.Compartment ? symbol : null;
    }

    public Transfer? Bind(Snippet source, RouteExpr? route, Value amount, Setting setting, Scope? outer = null)
    {
        Scope scope = route is null ? Scope.Empty(graph) : Scope.OfUses(context, source, route, outer);
        (Node? from, Node? to) = (End(source, route?.From, scope), End(source, route?.To, scope));
        if (route is null || from == graph.Invalid || to == graph.Invalid)
        {
            // The amount's own errors still show, whichever indices the route was meant to have.
            var unheard = new Snippet(amount.Source.Text, default, new());
            ExpressionBinder.Bind(
                context, amount with { Array = null }, amount.Expr is null ? scope : Scope.OfUses(context, unheard, amount.Expr), setting);
            return null;
        }

        if (from == to)
        {
            source.Report(Rule.Route, null, "This route ends where it starts, so it would move nothing.");
        }

        Node domain =
            new[] { from, to }.SelectMany(end => end?.Indices ?? []).Aggregate(graph.True, (all, index) => all & graph.InRange(index));
        return new(scope.Variables, from, to, ExpressionBinder.Bind(context, amount, scope.Under(domain), setting), domain);
    }

    private bool IsInfected(Node? node) => EntryOf(node)?.IsInfected == true;

    private Entry? EntryOf(Node? node) => node?.Role == Role.State ? context.Symbols.Find(node.Quantity.Name)!.Entry : null;

    private Node? End(Snippet source, NameExpr? name, Scope scope) => name is null
        ? null
        : Compartment(source, name)?.Quantity is { } quantity
            && new IndexBinder(context, source).Indices(name, quantity, scope) is { } indices
            ? graph.Leaf(Role.State, quantity, indices)
            : graph.Invalid;
}

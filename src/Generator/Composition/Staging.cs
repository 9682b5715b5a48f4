using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Reading;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Composition;

/// <summary>
/// Rewrites a sound model so that one compartment's wait is Erlang. The compartment gains a last dimension of stages, and its name
/// stands for their sum. Arrivals enter the first stage, a flow with Stages leaves the last, and any other outflow leaves each.
/// </summary>
internal sealed class Staging
{
    private const int MostStages = 1000;

    private static readonly string[] Expressions = ["value", "expression", "rate", "amount", "objective", "relation", "condition"];

    private readonly ProblemList problems;
    private readonly string compartment, dimension;
    private readonly int stages;

    /// <summary>The compartment, and the named flows that leave each of its stages.</summary>
    private readonly HashSet<string> summed;

    private Staging(List<Placed> model, string compartment, int stages, ProblemList problems)
    {
        (this.compartment, dimension, this.stages, this.problems) = (compartment, DimensionOf(compartment), stages, problems);
        IEnumerable<Placed> ofEachStage = model.Where(flow => SourceOf(flow) == compartment && StagesOf(flow) == 1);
        summed = [compartment, .. ofEachStage.Select(flow => flow.Declaration["Name"]).OfType<string>().Select(Bare)];
    }

    public static bool IsAskedFor(List<Placed> model) => model.Exists(flow => StagesOf(flow) != 1);

    public static string DimensionOf(string compartment) => $"{Names.Key(compartment)}_stage";

    public static List<Placed> Apply(List<Placed> model, ProblemList problems)
    {
        foreach (IGrouping<string?, Placed> exits in model.Where(flow => StagesOf(flow) != 1).GroupBy(SourceOf).ToArray())
        {
            int stages = StagesOf(exits.First());
            string? fault = exits.Key is null ? "Stages divide the wait in a flow's source, and this flow has none."
                : stages is < 1 or > MostStages ? Invariant($"The number of stages is from 1 to {MostStages}, not {stages}.")
                : exits.Any(exit => StagesOf(exit) != stages) ? $"The flows that leave '{exits.Key}' by stages must agree on their number."
                : null;
            if (fault is not null)
            {
                problems.Add(Rule.Stages, new(exits.Last().Position, "Stages"), fault);
                continue;
            }

            var staging = new Staging(model, exits.Key!, stages, problems);
            model = [.. model.SelectMany(staging.Rewrite)];
        }

        return model;
    }

    private static int StagesOf(Placed flow) => flow.Declaration["Stages"] is double count ? (int)count : 1;

    private static Snippet Unheard(object? text) => new(text as string ?? "", default, new());

    private static RouteExpr? RouteOf(Placed move) => move.Declaration["route"] is string text ? Parser.Route(Unheard(text)) : null;

    private static string? SourceOf(Placed move) => RouteOf(move)?.From is { } from ? Bare(from.Name.Text) : null;

    private static string Bare(string name) => Names.Key(name.Split('[')[0].Trim());

    private static string Spell(NameExpr? name, string? stage = null) => name is null ? ""
        : name.Subscripts.Select(subscript => subscript.Text).Append(stage).OfType<string>().Join(", ") is { Length: > 0 } groups
            ? $"{name.Name.Text}[{groups}]"
            : name.Name.Text;

    private bool IsStaged(NameExpr? name) => name is not null && Bare(name.Name.Text) == compartment;

    private bool Sets(string action) => action.Split(',').Any(part => Bare(part.Split('=')[0]) == compartment);

    private IEnumerable<Placed> Rewrite(Placed placed)
    {
        NameExpr? head = placed.Declaration["name"] is string text ? Parser.Name(Unheard(text)) : null;
        return placed.Kind switch
        {
            DeclarationKind.Compartment when IsStaged(head) => Divide(placed, head!),
            DeclarationKind.Diffusion when IsStaged(head) && head!.Subscripts.Length > 0 => [placed.With("name", Spell(head, dimension))],
            DeclarationKind.Derivative when IsStaged(head) => Refuse(placed, "name", "a Derivative term names none. Write it as flows."),
            DeclarationKind.Event when Sets(placed.Declaration["action"] as string ?? "") =>
                Refuse(placed, "action", "an event cannot tell which to set. Move its members by a flow or a pulse."),
            DeclarationKind.Event =>
                [WithTotals(placed).With("action", Assignments.Map(placed.Declaration["action"] as string ?? "", Totals))],
            DeclarationKind.Flow or DeclarationKind.Pulse => Move(placed, RouteOf(placed)!),
            _ => [WithTotals(placed)],
        };
    }

    private Placed[] Refuse(Placed placed, string argument, string reason)
    {
        problems.Add(Rule.Stages, new(placed.Position, argument), $"'{compartment}' has stages, and {reason}");
        return [];
    }

    private Placed[] Divide(Placed declared, NameExpr head)
    {
        object?[] labels = [.. Enumerable.Range(1, stages).Select(stage => Invariant($"{stage}"))];
        var strata =
            new Declaration(DeclarationKind.Strata, new([new("name", dimension), new("labels", new EquatableArray<object?>(labels))]));
        object initial = declared.Declaration["value"] switch
        {
            EquatableArray<object?> groups =>
                new EquatableArray<object?>(groups.SelectMany(value => Enumerable.Repeat<object?>(0.0, stages - 1).Prepend(value))),
            var value => Invariant($"if({dimension} == 0, {(value is double number ? Invariant($"{number:R}") : value)}, 0)"),
        };
        return [declared with { Declaration = strata }, declared.With("name", Spell(head, dimension)).With("value", initial)];
    }

    private Placed[] Move(Placed move, RouteExpr route)
    {
        bool isExit = StagesOf(move) > 1;
        string amount = move.Kind == DeclarationKind.Flow ? "rate" : "amount";
        string target = Spell(route.To, !IsStaged(route.To) ? null : IsStaged(route.From) && !isExit ? dimension : "1");
        if (!IsStaged(route.From))
        {
            return [WithTotals(move).With("route", $"{Spell(route.From)} -> {target}")];
        }

        string text = move.Declaration[amount] as string ?? "";
        if (Parser.Expression(Unheard(text)) is not { } rate || Factors(rate, Spell(route.From)) is not { } factors)
        {
            return Refuse(move, amount, $"what leaves it is shared among them. Write it as a rate per head times '{Spell(route.From)}'.");
        }

        Placed From(string stage, string to, string speed) =>
            move.With("route", $"{Spell(route.From, stage)} -> {to}").With(amount, $"{speed}({Totals(text, rate, factors, stage)})");
        string faster = Invariant($"{stages}*");
        return !isExit ? [From(dimension, target, speed: "")] :
        [
            From(dimension, Spell(route.From, $"{dimension} + 1"), faster).With("Name", null).With("Symbol", null).With("Infection", false)
                .With("Stages", null).With("Description", null),
            From("^1", target, faster).With("Stages", null),
        ];
    }

    /// <summary>The source as a factor of each term of a rate; null if some term has no such factor.</summary>
    private static NameExpr[]? Factors(Expr rate, string source) => rate switch
    {
        NameExpr name when Names.Key(Spell(name)) == Names.Key(source) => [name],
        ChainExpr { Operator: TokenKind.Plus or TokenKind.Minus } sum when sum.Children.Select(term => Factors(term, source)).ToArray()
            is var terms && !terms.Contains(null) => [.. terms.SelectMany(term => term!)],
        ChainExpr { Operator: TokenKind.Times or TokenKind.Divide } product => product.Links
            .Where(link => link.Operator.Kind == TokenKind.Times).Select(link => link.Operand).Prepend(product.First)
            .Select(factor => Factors(factor, source)).FirstOrDefault(found => found is not null),
        _ => null,
    };

    private Placed WithTotals(Placed placed) => Expressions
        .Where(argument => placed.Declaration[argument] is string)
        .Aggregate(placed, (all, argument) => all.With(argument, Totals((string)all.Declaration[argument]!)));

    private string Totals(string text) => Parser.Expression(Unheard(text)) is { } whole ? Totals(text, whole, [], null) : text;

    /// <summary>Writes some uses of the compartment as one stage of it, and the others as the sum of all.</summary>
    private string Totals(string text, Expr whole, NameExpr[] factors, string? stage)
    {
        HashSet<Expr> complete = [.. whole.Walk().OfType<CallExpr>().Where(call => call is { Name.Text: "sum", Arguments.Length: 1 })
            .Select(sum => sum.Arguments[0])];
        foreach (NameExpr use in whole.Walk().OfType<NameExpr>().Reverse()
            .Where(name => summed.Contains(Bare(name.Name.Text)) && !complete.Contains(name)))
        {
            string index = $"each_{dimension}";
            string written = factors.Contains(use) ? Spell(use, stage) : $"sum({index}, {Spell(use, index)})";
            text = text[..use.Range.Start] + written + text[use.Range.End..];
        }

        return text;
    }
}

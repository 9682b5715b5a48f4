using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Binding;

/// <summary>Binds an event. A condition with indices is one event a group; an action with further ones sets all their groups.</summary>
internal sealed class TriggerBinder(BindingContext context, TransferBinder transfers)
{
    private static readonly Setting Instant = Setting.Instant("An event");

    /// <summary>Null after an error in the condition.</summary>
    public Trigger? Bind(Entry entry)
    {
        (Value condition, Snippet action) = (entry.Value("condition"), entry.Text("action"));
        if (condition.Expr is not { } expr)
        {
            return null;
        }

        Scope scope = Scope.OfUses(context, condition.Source, expr);
        Node holds = new ExpressionBinder(context, condition.Source, Instant).Condition(expr, scope);
        List<Transfer> changes = [];
        foreach ((TextRange target, TextRange value) in Assignments.Split(action.Text))
        {
            changes.AddRange(Change(action, target, value, scope, changes) is { } change ? [change] : []);
        }

        return new(new(condition.Source.Text.Trim(), scope.Shape), holds, [.. changes]);
    }

    private static bool MayCoincide(Node one, Node other) => one.Quantity == other.Quantity
        && one.Indices.Zip(other.Indices, (a, b) => a.Variable != b.Variable || a.Offset == b.Offset).All(may => may);

    private Transfer? Change(Snippet action, TextRange target, TextRange value, Scope scope, List<Transfer> earlier)
    {
        if (value.Start == target.End)
        {
            action.Report(Rule.Event, null, "An event sets compartments, as in \"closed = 1, waves = waves + 1\".");
            return null;
        }

        if (Parser.Name(action.Only(target)) is not { } name)
        {
            return null;
        }

        if (context.Symbols.Find(name.Name.Text) is { Kind: Reading.DeclarationKind.Parameter } parameter)
        {
            action.Report(
                Rule.Event, name.Range, $"An event cannot set {parameter.Phrase}. Declare it as a Compartment, which needs no flows.");
            return null;
        }

        Snippet number = action.Only(value);
        Transfer? change = transfers.Bind(action, new(name.Range, null, name), new(number, Parser.Expression(number)), Instant, scope);
        if (change is not null && earlier.Exists(other => MayCoincide(other.To!, change.To!)))
        {
            action.Report(Rule.Event, name.Range, $"This event already sets '{name.Name.Text}'. Give it one value, perhaps by if(...).");
        }

        return change;
    }
}

using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Reading;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Binding;

/// <summary>The checks that look at more than one expression.</summary>
internal static class ModelChecks
{
    public static bool HasCompartments(Entry[] entries, ProblemList problems)
    {
        Entry[] compartments = [.. entries.Where(entry => entry.Kind == DeclarationKind.Compartment)];
        if (compartments.Length == 0)
        {
            problems.Add(Rule.NoCompartment, Diagnostics.Place.Class, "A model needs a compartment, such as [Compartment(\"S\", 990)].");
        }
        else if (compartments.Length > Limits.Compartments)
        {
            compartments[Limits.Compartments].Report(
                Rule.Limit,
                Invariant($"The model declares {compartments.Length} compartments, and the limit is {Limits.Compartments}. Use Strata."));
        }

        return compartments.Length is > 0 and <= Limits.Compartments;
    }

    /// <summary>Tries the rate with its source empty and all else at unremarkable values. A plain number is taken to be meant.</summary>
    public static void ReportEmptySource(Transfer flow, Value rate, SettingBinder settings)
    {
        if (flow.From is not { } source || rate.Expr is null or NumberExpr || flow.Amount.DependsOn(Dependence.Invalid))
        {
            return;
        }

        const double Unremarkable = 0.618;
        double? left = Evaluator.Evaluate(
            flow.Amount, leaf => leaf == source ? 0 : settings.DefaultOf(leaf) is > 0 and var value ? value : Unremarkable);
        if (left > 0)
        {
            string name = source.Quantity.Name;
            NameExpr? other = rate.Expr.Walk().OfType<NameExpr>().LastOrDefault(
                use => flow.Amount.Graph.Order([flow.Amount]).Any(node => node.Role == Role.State && node.Quantity.Name == use.Name.Text));
            rate.Source.Report(
                Rule.EmptySource,
                other?.Range ?? rate.Expr.Range,
                $"This rate does not vanish when '{name}' is empty, so '{name}' can turn negative. "
                + (other is null || other.Name.Text == name
                    ? $"A rate is the whole flow: did you leave out '*{name}'?"
                    : $"Did you mean '{name}' here?"));
        }
    }

    public static void ReportUnused(BindingContext context, BoundModel model, Entry[] entries, bool hasErrors)
    {
        IEnumerable<Node> effects =
            model.Transfers.Select(transfer => transfer.Amount).Concat(model.Constraints.Select(c => c.Value.Running));
        HashSet<Quantity> acting = [.. context.Graph.Order(effects).Where(node => node.Role == Role.Control).Select(node => node.Quantity)];
        foreach (Symbol symbol in context.Symbols.All.Where(symbol => symbol.Kind is not (DeclarationKind.Let or DeclarationKind.Flow)))
        {
            bool mentioned = context.Symbols.IsMentioned(symbol);
            if (symbol.Kind == DeclarationKind.Control && (!mentioned || (!hasErrors && !acting.Contains(symbol.Quantity!))))
            {
                symbol.Source.Report(
                    Rule.IdleControl,
                    symbol.Head.Name.Range,
                    $"The control '{symbol.Name}' changes no rate. Use it in a Flow or a Derivative.");
            }
            else if (!mentioned)
            {
                symbol.Source.Report(Rule.Unused, symbol.Head.Name.Range, $"Nothing uses {symbol.Phrase}. Use it, or remove it.");
            }
        }

        HashSet<Dimension> used = [.. context.Symbols.All.SelectMany(symbol => symbol.Quantity?.Shape ?? [])];
        foreach (Snippet name in entries.Where(entry => entry.Kind == DeclarationKind.Strata && !hasErrors)
            .Select(entry => entry.Text("name")))
        {
            if (context.Strata.Find(name.Text) is { } dimension && !used.Contains(dimension))
            {
                name.Report(
                    Rule.Unused,
                    null,
                    $"Nothing has the dimension '{dimension.Name}'. Use it, as in \"S[{dimension.Name}]\", or remove it.");
            }
        }
    }

    /// <summary>Gives each quantity its offset in the vector of its kind, and refuses vectors that are too long.</summary>
    public static void Place(BoundModel model)
    {
        Place(model.Compartments.Select(compartment => compartment.Quantity), "states", Limits.States);
        Place(model.Controls.Select(control => control.Quantity), "controls", Limits.States);
        Place(model.Inputs.Select(input => input.Quantity), "inputs", Limits.Numbers);
        Place(model.Constraints.Select(constraint => constraint.Quantity), "constraints", Limits.Numbers);
        Place(model.Triggers.Select(trigger => trigger.Quantity), "events", Limits.States);
        Place(model.Parameters.Select(parameter => parameter.Quantity), "parameter values", Limits.Numbers);
        Place(
            model.Lets.Select(let => let.Quantity).Concat(model.Flows.Select(flow => flow.Quantity)),
            "values of lets and flows",
            Limits.Numbers);
    }

    private static void Place(IEnumerable<Quantity> quantities, string kind, int limit)
    {
        long size = 0;
        foreach (Quantity quantity in quantities)
        {
            quantity.Offset = (int)size;
            size += quantity.Count;
        }

        if (size > limit)
        {
            throw new LimitException(
                Invariant($"The model has {(size < int.MaxValue ? "" : "at least ")}{size:N0} {kind}, and the limit is {limit:N0}."));
        }
    }
}

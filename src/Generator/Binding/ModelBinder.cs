using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Composition;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Reading;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Binding;

/// <summary>Binds all declarations of a model, and reports every problem that it can.</summary>
internal sealed class ModelBinder
{
    private readonly Entry[] entries;
    private readonly BindingContext context;
    private readonly BoundModel model;
    private readonly SettingBinder settings;
    private readonly TransferBinder transfers;
    private readonly Dictionary<Entry, Flow?> flows = [];

    private ModelBinder(string name, List<Placed> declarations, ProblemList problems, CancellationToken cancellation)
    {
        entries = [.. declarations.Select(placed => new Entry(placed.Position, placed.Declaration, problems))];
        context = new(new(cancellation), new(problems), new());
        (model, settings, transfers) = (new(context.Graph, name) { Calendar = context.Calendar }, new(context), new(context));
    }

    private Graph Graph => context.Graph;

    /// <summary>Null if there is any error.</summary>
    public static BoundModel? Bind(ModelSource source, ProblemList problems, CancellationToken cancellation)
    {
        if (source.Class.Fault is { } fault)
        {
            problems.Add(Rule.ClassShape, Place.Class, fault);
        }

        List<Placed> declared = Variants.Merge(source.Declarations, problems);
        BoundModel? model = Bind(source.Class.Name, declared, problems, cancellation);
        if (model is null || !Staging.IsAskedFor(declared))
        {
            return model;
        }

        // The model as written has had its say. Its rewriting has no positions in the source, and is only expected to be too large.
        (List<Placed> staged, ProblemList unheard) = (Staging.Apply(declared, problems), new());
        model = problems.HasErrors ? null : Bind(source.Class.Name, staged, unheard, cancellation);
        foreach (Problem error in unheard.Where(problem => problem.Rule.IsError))
        {
            problems.Add(error.Rule, new(error.Place.Declaration), $"With its stages written out: {error.Message}");
        }

        return model;
    }

    private static BoundModel? Bind(string name, List<Placed> declarations, ProblemList problems, CancellationToken cancellation)
    {
        var binder = new ModelBinder(name, declarations, problems, cancellation);
        if (binder.entries.Length == 0 || !ModelChecks.HasCompartments(binder.entries, problems))
        {
            return null;
        }

        binder.context.Calendar.Declare(binder.Entries(DeclarationKind.EpiModel).First());
        binder.DeclareNames();
        binder.BindDefinitions();
        binder.BindCompartments();
        binder.BindTransfers();
        binder.BindControlProblem();
        Annotations.Bind(binder.context, binder.model, binder.entries);
        ModelChecks.ReportUnused(binder.context, binder.model, binder.entries, problems.HasErrors);
        if (problems.HasErrors)
        {
            return null;
        }

        ModelChecks.Place(binder.model);
        new PopulationBinder(binder.context, binder.model, [.. binder.Entries(DeclarationKind.Flow)]).Bind();
        DeadEnds.Report(binder.context, binder.model);
        return problems.HasErrors ? null : binder.model;
    }

    private IEnumerable<Entry> Entries(params DeclarationKind[] kinds) => entries.Where(entry => kinds.Contains(entry.Kind));

    private IEnumerable<Symbol> Shaped(DeclarationKind kind) => context.Symbols.OfKind(kind).Where(symbol => symbol.Quantity is not null);

    private void DeclareNames()
    {
        foreach (Entry entry in entries)
        {
            context.Symbols.Declare(entry);
            if (entry.Kind == DeclarationKind.Strata)
            {
                context.Strata.Declare(entry);
            }
        }

        model.Dimensions.AddRange(context.Strata.All);

        // A name whose brackets hold indices takes its dimensions from the names that its value uses, so those come first.
        Symbol[] symbols = [.. context.Symbols.All.Where(symbol => symbol.Kind != DeclarationKind.Flow)];
        foreach (Symbol symbol in symbols.Where(NamesItsDimensions).Concat(symbols.Where(IsVariable)))
        {
            Shape(symbol);
        }

        bool NamesItsDimensions(Symbol symbol) => symbol.Head.Subscripts.All(subscript => context.Strata.Find(subscript.Text) is not null);

        static bool IsVariable(Symbol symbol) => symbol.Kind is DeclarationKind.Compartment or DeclarationKind.Control;
    }

    private Quantity? Shape(Symbol symbol) => symbol.Quantity ??=
        new IndexBinder(context, symbol.Source).Shape(symbol.Head, symbol.Body.Expr) is { } shape
            ? new(symbol.Name, shape, symbol.Entry.Description)
            : null;

    private void BindDefinitions()
    {
        foreach (Symbol symbol in DefinitionOrder.Of(context.Symbols))
        {
            if (symbol.Kind == DeclarationKind.Flow)
            {
                flows[symbol.Entry] = transfers.Flow(symbol.Entry, symbol);
            }
            else if (Shape(symbol) is { } parameter && symbol.Kind == DeclarationKind.Parameter)
            {
                model.ParameterOrder.Add(new(parameter, symbol.Value = settings.Parameter(symbol)));
            }
            else if (symbol.Quantity is { } quantity)
            {
                Scope scope = Scope.OfHead(context, symbol.Head, quantity.Shape, symbol.Body.Expr);
                Setting setting = symbol.Kind == DeclarationKind.Input ? Setting.Input : Setting.Anywhere;
                (symbol.Value = ExpressionBinder.Bind(context, symbol.Body, scope, setting, symbol.Name)).Label ??= symbol.Name;
            }
        }

        model.Parameters.AddRange(Definitions(DeclarationKind.Parameter));
        model.Inputs.AddRange(Definitions(DeclarationKind.Input));
        model.Lets.AddRange(Definitions(DeclarationKind.Let));

        IEnumerable<Definition> Definitions(DeclarationKind kind) =>
            Shaped(kind).Select(symbol => new Definition(symbol.Quantity!, symbol.Value!));
    }

    private void BindCompartments()
    {
        Dictionary<Symbol, Node> diffusion = [];
        foreach (Entry entry in Entries(DeclarationKind.Diffusion))
        {
            Snippet source = entry.Text("name");
            if (Parser.Name(source) is not { } name || transfers.Compartment(source, name) is not { Quantity: { } quantity } compartment)
            {
                continue;
            }

            if (diffusion.ContainsKey(compartment))
            {
                source.Report(Rule.Duplicate, name.Range, $"The diffusion of '{compartment.Name}' is already declared.");
            }

            Dimension[]? shape = name.Subscripts.Length == 0
                ? quantity.Shape
                : new IndexBinder(context, source).Shape(name, entry.Value("value").Expr);
            if (shape?.SequenceEqual(quantity.Shape) != true)
            {
                source.Report(Rule.Index, name.Range, $"Diffusion is declared for all of '{quantity}' at once.");
                continue;
            }

            Symbol owner = name.Subscripts.Length == 0 ? compartment : new(entry, source, name) { Quantity = quantity };
            diffusion[compartment] = settings.NonNegative(entry.Value("value"), owner, "A diffusion coefficient");
        }

        model.Compartments.AddRange(Shaped(DeclarationKind.Compartment).Select(symbol => new Compartment(
            symbol.Quantity!,
            settings.Finite(symbol.Body, symbol, "An initial value"),
            symbol.Entry.IsInfected,
            diffusion.Find(symbol))));
    }

    private void BindTransfers()
    {
        foreach (Entry entry in Entries(DeclarationKind.Flow))
        {
            if (flows.GetOrAdd(entry, () => transfers.Flow(entry, null)) is { } flow)
            {
                model.Flows.Add(flow);
                ModelChecks.ReportEmptySource(flow.Transfer, entry.Value("rate"), settings);
            }
        }

        model.Derivatives.AddRange(Entries(DeclarationKind.Derivative).Select(transfers.Derivative).OfType<Transfer>());
        foreach (Entry entry in Entries(DeclarationKind.Pulse))
        {
            Node every = entry.Has("Every") ? settings.Positive(entry.Value("Every"), "The time between pulses") : Graph.Zero;
            Node at = entry.Has("At") ? settings.NonNegative(entry.Value("At"), null, "The time of a pulse") : every;
            if (!entry.Has("At") && !entry.Has("Every"))
            {
                entry.Report(Rule.PulseTime, "Say when the pulse acts: 'At = 30' for once, 'Every = 365' to repeat it, or both.");
            }

            if (transfers.Pulse(entry) is { } transfer)
            {
                model.Pulses.Add(new(TransferBinder.Spelled(entry.Text("route")), transfer, at, every));
            }
        }

        model.Triggers.AddRange(Entries(DeclarationKind.Event).Select(new TriggerBinder(context, transfers).Bind).OfType<Trigger>());
    }

    private void BindControlProblem()
    {
        Entry header = Entries(DeclarationKind.EpiModel).First();
        (model.Title, model.TimeUnit, model.Description) =
            (header.Raw("Title") as string, header.Raw("TimeUnit") as string, header.Description);
        model.Horizon = header.Has("Horizon") ? settings.NonNegative(header.Value("Horizon"), null, "A horizon") : null;
        model.FreeHorizon = Entries(DeclarationKind.FreeHorizon).FirstOrDefault() is { } free ? settings.Bounds(free, null) : null;
        model.Controls.AddRange(Shaped(DeclarationKind.Control).Select(BindControl));
        model.Constants.AddRange(settings.Constants);
        foreach (Entry entry in Entries(DeclarationKind.Minimize, DeclarationKind.Maximize))
        {
            if (model.Objective is not null)
            {
                entry.Report(Rule.Objective, "A model has one objective. Subtract the benefit from the cost, in one Minimize.");
            }

            model.Maximizes = entry.Kind == DeclarationKind.Maximize;
            new FunctionalBinder(context, entry.Text("objective"), Rule.Objective).BindObjective(model);
        }

        model.Constraints.AddRange(Entries(DeclarationKind.Constraint)
            .Select(entry => new FunctionalBinder(context, entry.Text("relation"), Rule.Constraint).Constraint(entry.Description))
            .OfType<Constraint>());
    }

    private Control BindControl(Symbol control)
    {
        (Node lower, Node upper) = settings.Bounds(control.Entry, control);
        Node baseline = control.Entry.Has("Baseline")
            ? settings.Finite(control.Entry.Value("Baseline"), control, "A baseline")
            : Graph.Make(
                Op.Min, Graph.Make(Op.Max, Graph.Zero, Graph.Leaf(Role.Lower, control.Quantity)), Graph.Leaf(Role.Upper, control.Quantity));
        return new(control.Quantity!, lower, upper, baseline);
    }
}

using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;
using EpiDsl.Generator.Derivation;
using EpiDsl.Generator.Diagnostics;

namespace EpiDsl.Tool.Derivations;

/// <summary>An arrow of the flow diagram, with strata folded. A null end is the outside.</summary>
internal sealed record Arrow(string? From, string? To, Formula? Rate, bool IsInfection, bool IsControlled, bool IsPulse);

/// <summary>What a paper derives by hand from one model. A chapter is null where it does not apply. For one thread at a time.</summary>
internal sealed class ModelDerivation
{
    private readonly Model model;
    private readonly CancellationToken cancellation;
    private readonly Workings workings;
    private (ModelAnalysis? Of, SteadyFormulas? Formulas) steady;

    public ModelDerivation(Model model, CancellationToken cancellation)
    {
        (this.model, this.cancellation) = (model, cancellation);
        BoundModel bound = DeclaredModel.Bind(model.GetType(), cancellation);
        var vocabulary = new Vocabulary(bound);
        workings = new(Equations.AsWritten(bound), vocabulary, new(bound, vocabulary), new(bound.Graph, vocabulary.Kronecker));
    }

    public Chapter Dynamics => Write("Equations", new DynamicsStatements(workings).Dynamics)!;

    public Chapter Jacobian => Write("Jacobian", new DynamicsStatements(workings).Jacobian)!;

    public Chapter? Problem => Write("Control problem", () => Control?.Problem());

    public Chapter? Hamiltonian => Write("Hamiltonian", () => Control?.Hamiltonian());

    public Chapter? Costates => Write("Costates", () => Control?.Costates());

    public Chapter? ControlLaws => Write("Control laws", () => Control?.Laws());

    public IEnumerable<Arrow> Arrows => workings.Model.Flows.Select(flow => ArrowOf(flow.Transfer, flow.IsInfection, false))
        .Concat(workings.Model.Pulses.Select(pulse => ArrowOf(pulse.Transfer, false, true)));

    /// <summary>Which terms of the equations are new infections; null if the model has flows alone.</summary>
    public Remark? Split => WithinBudget(() => PastedInfections.Split(workings));

    private ControlStatements? Control => workings.Model is { Objective: not null, Controls: [_, ..] } ? field ??= new(workings) : null;

    /// <summary>A declared name, as the formulas set it.</summary>
    public Symbol Symbol(string name) => workings.Vocabulary.Named(name);

    /// <summary>Null where there is no short closed form.</summary>
    public ReproductionFormula? ReproductionFormula(NextGenerationMatrix numbers, double? frozenAt = null, params Node[] controls) =>
        WithinBudget(() => Derivations.ReproductionFormula.Find(workings, model, numbers, frozenAt ?? 0, controls, cancellation));

    /// <summary>Equilibria, stability and thresholds. Null where the model has no R0, or the formulas would be too long.</summary>
    public SteadyFormulas? Steady(ModelAnalysis analysis, AnalysisOptions options)
    {
        steady = steady.Of == analysis ? steady : (analysis, WithinBudget(() => SteadyFormulas.Find(
            workings, new(model, analysis), options, controls =>
                ReproductionFormula(analysis.NextGeneration!, options.FrozenAt, controls), cancellation)));
        return steady.Formulas;
    }

    /// <summary>F, V and R0. Without <paramref name="numbers"/>, F and V alone.</summary>
    public Chapter? Reproduction(NextGenerationMatrix? numbers, double? frozenAt = null) => Write(
        "Next-generation matrix",
        () => workings.Equations.Infections.Any(rate => !rate.IsZero)
            ? ReproductionStatements.Of(workings, numbers, numbers is null ? null : ReproductionFormula(numbers, frozenAt))
            : null);

    private static T? WithinBudget<T>(Func<T?> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (Exception failure) when (failure is TooLongException or LimitException)
        {
            return null;
        }
    }

    private Chapter? Write(string title, Func<IEnumerable<Statement>?> statements) =>
        (WithinBudget<Statement[]>(() => [.. statements()?.Select(Unshadowed) ?? []])
            ?? [new Remark("These formulas are too long to write out.")]) is [_, ..] written
            ? new(title, written)
            : null;

    private Statement Unshadowed(Statement statement) => statement switch
    {
        Equation equation => workings.Vocabulary.Unshadowed(equation),
        MatrixEquation matrix =>
            matrix with { Entries = [.. matrix.Entries.Select(row => Array.ConvertAll(row, workings.Vocabulary.Unshadowed))] },
        _ => statement,
    };

    private Arrow ArrowOf(Transfer transfer, bool isInfection, bool isPulse) => new(
        transfer.From?.Quantity.Name,
        transfer.To?.Quantity.Name,
        WithinBudget(() => workings.Transcriber.Write(transfer.Amount)),
        isInfection,
        transfer.Amount.DependsOn(Dependence.Control),
        isPulse);
}

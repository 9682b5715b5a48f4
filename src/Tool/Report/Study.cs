using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Derivations;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>A model, what was asked of its report, and the results that several sections share. Each is computed once.</summary>
internal sealed class Study
{
    private readonly Lazy<Simulation> simulation;
    private readonly Lazy<ModelAnalysis> analysis;
    private readonly Lazy<Optimization> optimum;
    private readonly Lazy<StrategyComparison> comparison;
    private readonly Lazy<ModelDerivation> derivation;

    public Study(LoadedModel loaded, CancellationToken cancellation)
    {
        (Loaded, Cancellation, Typesetter) = (loaded, cancellation, new(loaded.Info));
        simulation = new(() => Model.Simulate(new() { Until = End }, null, cancellation));
        analysis = new(() => Model.Analyze(AnalysisOptions, null, cancellation));
        derivation = new(() => new(Model, cancellation));
        optimum = new(() => Model.TryOptimize(OptimizationOptions, null, cancellation));
        comparison = new(() => (Compared?.Model ?? Model).Compare(
            (Compared?.Options ?? new()) with { Optimization = OptimizationOptions }, null, cancellation));
    }

    public LoadedModel Loaded { get; }

    public CancellationToken Cancellation { get; }

    public Typesetter Typesetter { get; }

    public AnalysisOptions AnalysisOptions { get; init; } = new();

    /// <summary>Its end time is that of the whole report.</summary>
    public OptimizationOptions OptimizationOptions { get; init; } = new();

    /// <summary>Null to choose one around R0 = 1.</summary>
    public ScanRange? Scan { get; init; }

    public PhaseChoice Phase { get; init; } = new(null, []);

    /// <summary>How to compare strategies, and the model that has a let for the effect. It is set once the values are final.</summary>
    public (Model Model, ComparisonOptions Options)? Compared { get; set; }

    public bool AsksForComparison => Compared is var (_, options) && options != new ComparisonOptions();

    public Model Model => Loaded.Model;

    public ModelInfo Info => Loaded.Info;

    public Quantity[] Infected => field ??= [.. Info.Compartments.Where(compartment => compartment.IsInfected)];

    /// <summary>The run with every control at its baseline.</summary>
    public Simulation Simulation => simulation.Value;

    public ModelAnalysis Analysis => analysis.Value;

    /// <summary>It may not have converged.</summary>
    public Optimization Optimum => optimum.Value;

    public StrategyComparison Comparison => comparison.Value;

    /// <summary>Sections take turns at the algebra, which is for one thread at a time.</summary>
    public T Derive<T>(Func<ModelDerivation, T> derive)
    {
        lock (derivation)
        {
            return derive(derivation.Value);
        }
    }

    /// <summary>A model whose only end time is a free one is simulated to the best of those.</summary>
    private double? End => OptimizationOptions.Until ?? Model.Horizon ?? (Info.HasObjective ? Optimum.Horizon : null);
}

/// <summary>What the user chose for the phase plane.</summary>
/// <param name="Axes">Two compartments; null to have them chosen.</param>
/// <param name="Starts">Initial values by name, for each path besides the model's own; empty to have them chosen.</param>
internal sealed record PhaseChoice(IReadOnlyList<string>? Axes, IReadOnlyList<IReadOnlyDictionary<string, double>> Starts);

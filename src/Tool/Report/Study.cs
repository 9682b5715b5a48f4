using EpiDsl.Tool.Compilation;

namespace EpiDsl.Tool.Report;

/// <summary>A model, what was asked of its report, and the results that several sections share. Each is computed once, on first use.</summary>
internal sealed class Study
{
    private readonly Lazy<Simulation> simulation;
    private readonly Lazy<ModelAnalysis> analysis;
    private readonly Lazy<Optimization> optimum;

    public Study(LoadedModel loaded, CancellationToken cancellation)
    {
        (Loaded, Cancellation) = (loaded, cancellation);
        simulation = new(() => Model.Simulate(new() { Until = End }, null, cancellation));
        analysis = new(() => Model.Analyze(AnalysisOptions, null, cancellation));
        optimum = new(() => Model.TryOptimize(OptimizationOptions, null, cancellation));
    }

    public LoadedModel Loaded { get; }

    public CancellationToken Cancellation { get; }

    public AnalysisOptions AnalysisOptions { get; init; } = new();

    /// <summary>Its end time is that of the whole report.</summary>
    public OptimizationOptions OptimizationOptions { get; init; } = new();

    /// <summary>Null to choose one around R0 = 1.</summary>
    public ScanRange? Scan { get; init; }

    public PhaseChoice Phase { get; init; } = new(null, []);

    public Model Model => Loaded.Model;

    public ModelInfo Info => Loaded.Info;

    public Quantity[] Infected => [.. Info.Compartments.Where(compartment => compartment.IsInfected)];

    /// <summary>The run with every control at its baseline.</summary>
    public Simulation Simulation => simulation.Value;

    public ModelAnalysis Analysis => analysis.Value;

    /// <summary>It may not have converged.</summary>
    public Optimization Optimum => optimum.Value;

    public object Symbol(string name) => Html.Of($"<i>{name}{Info.Name[..0]}</i>");

    /// <summary>A model whose only end time is a free one is simulated to the best of those.</summary>
    private double? End => OptimizationOptions.Until ?? Model.Horizon ?? (Info.HasObjective ? Optimum.Horizon : null);
}

/// <summary>What the user chose for the phase plane.</summary>
/// <param name="Axes">Two compartments; null to have them chosen.</param>
/// <param name="Starts">Initial values by name, for each path besides the model's own; empty to have them chosen.</param>
internal sealed record PhaseChoice(IReadOnlyList<string>? Axes, IReadOnlyList<IReadOnlyDictionary<string, double>> Starts);

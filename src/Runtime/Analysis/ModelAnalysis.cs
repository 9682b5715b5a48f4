using EpiDsl.Analysis;
using EpiDsl.CompilerServices;

namespace EpiDsl;

/// <summary>R0, the equilibria and their sensitivities. A part that has no answer is null or empty, and a warning says why.</summary>
public class ModelAnalysis
{
    private readonly Layout compartments;

    internal ModelAnalysis(Layout compartments) => this.compartments = compartments;

    private protected ModelAnalysis(ModelAnalysis other)
    {
        (compartments, NextGeneration, Sensitivity) = (other.compartments, other.NextGeneration, other.Sensitivity);
        (InitialReproductionNumber, Equilibria) = (other.InitialReproductionNumber, other.Equilibria);
        (Strains, Invasions, ConservedWeights) = (other.Strains, other.Invasions, other.ConservedWeights);
        (Period, FloquetMultiplier, PeriodicNumber) = (other.Period, other.FloquetMultiplier, other.PeriodicNumber);
        (ConservedTotals, Counters, Search, CodedWarnings) = (other.ConservedTotals, other.Counters, other.Search, other.CodedWarnings);
    }

    /// <summary>R0, if there is one. Under seasons or repeated pulses it is the periodic R0.</summary>
    public double? ReproductionNumber => NextGeneration?.ReproductionNumber ?? PeriodicNumber;

    /// <summary>The time after which seasons and pulses repeat, if R0 is the periodic one.</summary>
    public double? Period { get; internal init; }

    /// <summary>The factor by which a few cases multiply in one <see cref="Period"/>.</summary>
    public double? FloquetMultiplier { get; internal init; }

    /// <summary>Each disease or strain with its own number. There are none without <see cref="NextGeneration"/>.</summary>
    public IReadOnlyList<Strain> Strains { get; internal init; } = [];

    /// <summary>The invasion number of each strain at each endemic equilibrium from which it is absent.</summary>
    public IReadOnlyList<Invasion> Invasions { get; internal init; } = [];

    /// <summary>
    /// The effective number at time 0 in the initial state. Models without a disease-free state or constant rates have it too.
    /// </summary>
    public double? InitialReproductionNumber { get; internal init; }

    /// <summary>The matrices behind R0, if there is one.</summary>
    public NextGenerationMatrix? NextGeneration { get; internal init; }

    /// <summary>(p/R0) ∂R0/∂p by parameter. NaN where there is no derivative.</summary>
    public IReadOnlyDictionary<string, double> Sensitivity { get; internal init; } = new Dictionary<string, double>();

    /// <summary>The disease-free state, then the endemic ones by ascending number infected.</summary>
    public IReadOnlyList<Equilibrium> Equilibria { get; internal init; } = [];

    /// <summary>The sums that never change, such as "S + I + R". Equilibria keep their initial values.</summary>
    public IReadOnlyList<string> ConservedTotals { get; internal init; } = [];

    /// <summary>The weights of each of <see cref="ConservedTotals"/>, laid out as <see cref="ModelInfo.Compartments"/>.</summary>
    public IReadOnlyList<IReadOnlyList<double>> ConservedWeights { get; internal init; } = [];

    /// <summary>The compartments on which no rate depends. They need not stand still in an equilibrium.</summary>
    public IReadOnlyList<string> Counters { get; internal init; } = [];

    /// <summary>How equilibria were looked for, in a sentence or two; empty if they were not.</summary>
    public string Search { get; internal init; } = "";

    /// <summary>Why a part is missing, and whatever else a reader of the results should know.</summary>
    public IReadOnlyList<ModelWarning> CodedWarnings { get; internal init; } = [];

    /// <summary>The text of each of <see cref="CodedWarnings"/>.</summary>
    public IReadOnlyList<string> Warnings => CodedWarnings.Texts();

    internal double? PeriodicNumber { get; init; }

    /// <summary>One number a row: R0, the states, the eigenvalues and the indices.</summary>
    public Table ToTable() => new(["part", "quantity", "parameter", "value"], Rows());

    private IEnumerable<object?[]> Rows() =>
        Sensitivity.Select(index => new object?[] { "sensitivity", "R0", index.Key, index.Value })
            .Prepend(["threshold", "effective R at time 0", null, InitialReproductionNumber])
            .Prepend(["threshold", "R0", null, ReproductionNumber])
            .Concat(Equilibria.SelectMany((equilibrium, i) => Rows(equilibrium, $"equilibrium {i + 1}")));

    private IEnumerable<object?[]> Rows(Equilibrium equilibrium, string part) =>
    [
        [part, "kind", null, Words.Of(equilibrium.Kind)],
        [part, "stability", null, Words.Of(equilibrium.Stability)],
        .. equilibrium.Values.Select((value, i) => new object?[] { part, compartments.NameAt(i), null, value }),
        .. equilibrium.Eigenvalues.SelectMany((value, i) => new object?[][]
        {
            [part, $"eigenvalue {i + 1} real", null, value.Real],
            [part, $"eigenvalue {i + 1} imaginary", null, value.Imaginary],
        }),
        .. equilibrium.Sensitivity.SelectMany(state =>
            state.Value.Select(index => new object?[] { $"{part} sensitivity", state.Key, index.Key, index.Value })),
    ];
}

/// <summary>An analysis whose equilibria carry the modeller's names.</summary>
/// <typeparam name="TState">The generated view of a state.</typeparam>
public sealed class ModelAnalysis<TState> : ModelAnalysis
    where TState : IView<TState>
{
    internal ModelAnalysis(ModelAnalysis analysis)
        : base(analysis) => Equilibria = [.. analysis.Equilibria.Select(equilibrium => new Equilibrium<TState>(equilibrium))];

    /// <inheritdoc cref="ModelAnalysis.Equilibria"/>
    public new IReadOnlyList<Equilibrium<TState>> Equilibria { get; }

    /// <summary>The disease-free equilibrium, if there is one.</summary>
    public Equilibrium<TState>? DiseaseFree => Equilibria.FirstOrDefault(equilibrium => equilibrium.Kind == EquilibriumKind.DiseaseFree);

    /// <summary>The endemic equilibria, by ascending number infected.</summary>
    public IReadOnlyList<Equilibrium<TState>> Endemic => [.. Equilibria.Where(equilibrium => equilibrium.Kind == EquilibriumKind.Endemic)];
}

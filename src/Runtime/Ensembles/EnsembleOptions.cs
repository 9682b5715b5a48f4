using EpiDsl.Simd;
using EpiDsl.Solving;

namespace EpiDsl;

/// <summary>What an ensemble varies, what it measures, and how its members are solved.</summary>
public sealed record EnsembleOptions
{
    private const int MostMembers = 1_000_000_000;
    private const int MostTimePoints = 10_001;

    private readonly int? samples;

    /// <summary>The values that differ between members, each drawn apart from the others.</summary>
    public IReadOnlyList<Variation> Vary { get; init; } = [];

    /// <summary>Values that differ between members together, such as a posterior. The members are spread evenly over its rows.</summary>
    public Draws? Draws { get; init; }

    /// <summary>The controls of every member; by default, their baselines.</summary>
    public Policy? Policy { get; init; }

    /// <summary>The numbers to take from each member.</summary>
    public IReadOnlyList<Measure> Measures { get; init; } = [];

    /// <summary>How many draws to make; by default, all of the <see cref="Draws"/>, or else 1000.</summary>
    public int Samples { get => samples ?? Draws?.Rows.Count ?? 1000; init => samples = value; }

    /// <summary>The same seed gives the same members, whatever the threads or shards.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>How the draws are spread.</summary>
    public SamplingDesign Design { get; init; }

    /// <summary>Whether to estimate Sobol indices. With k varied values, this takes k + 2 members for each sample.</summary>
    public bool Sobol { get; init; }

    /// <summary>
    /// The compartments, lets and flows to give quantile bands for. Null is every compartment, unless there are measures and none of
    /// them needs a simulation.
    /// </summary>
    public IReadOnlyList<string>? Bands { get; init; }

    /// <summary>How many evenly spaced times the bands have, from 0 to the end.</summary>
    public int TimePoints { get; init; } = 101;

    /// <summary>The end time; null for the model's horizon.</summary>
    public double? Until { get; init; }

    /// <inheritdoc cref="SimulationOptions.Method"/>
    public SimulationMethod Method { get; init; }

    /// <summary>Makes each member a stochastic run by this method; null solves the differential equations.</summary>
    public StochasticMethod? Stochastic { get; init; }

    /// <inheritdoc cref="SimulationOptions.Steps"/>
    public int? Steps { get; init; }

    /// <inheritdoc cref="SimulationOptions.RelativeTolerance"/>
    public double? RelativeTolerance { get; init; }

    /// <inheritdoc cref="SimulationOptions.AbsoluteTolerance"/>
    public double? AbsoluteTolerance { get; init; }

    /// <summary>The most threads to use; null for one on each processor. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>The width of the lanes, which the result does not depend on either.</summary>
    internal int VectorBits { get; init; } = Lanes.HardwareBits;

    /// <summary>The names that a scenario sets, which keep the model's value whatever is drawn; null outside scenarios.</summary>
    internal IReadOnlyList<string>? Held { get; init; }

    /// <summary>All that differs between members: the varied values, and then the drawn ones.</summary>
    internal string[] Names => [.. Vary.Select(variation => variation.Name), .. Draws?.Names ?? []];

    /// <summary>Whether it asks how likely the constraints are to break.</summary>
    internal bool IsDecision => Draws is not null || Policy is not null || Held is not null;

    internal SimulationOptions Simulation => new()
    {
        Until = Until,
        Method = Method,
        Steps = Steps,
        RelativeTolerance = RelativeTolerance,
        AbsoluteTolerance = AbsoluteTolerance,
    };

    /// <summary>Refuses what fits no model.</summary>
    internal EnsembleOptions Checked()
    {
        long members = Samples * (Sobol ? Vary.Count + 2L : 1);
        string? fault =
            Names is [] && Held is null && Stochastic is null
                ? "An ensemble needs something to vary. Give a parameter a range or a distribution."
            : Sobol && Draws is not null ? "Sobol indices need values that vary apart, and those of draws vary together. Drop one."
            : Stochastic is not null && StochasticFault() is { } beyondChance ? beyondChance
            : Samples < 1 ? Invariant($"The number of samples must be at least 1, not {Samples}.")
            : members > MostMembers ? Invariant($"That makes {members:N0} members; the most is {MostMembers:N0}. Ask for fewer.")
            : Sobol && Measures.Count == 0 ? "Sobol indices are those of a measure. Name one, such as peak(I)."
            : Bands is [] && Measures.Count == 0 ? "With neither bands nor a measure, the ensemble would show nothing. Ask for one."
            : TimePoints is < 2 or > MostTimePoints ? Invariant($"Bands take from 2 to {MostTimePoints} time points, not {TimePoints}.")
            : Threads < 1 ? Invariant($"The number of threads must be at least 1, not {Threads}.")
            : !Enum.IsDefined(Design) ? Invariant($"There is no sampling design {Design}.")
            : Repeated(Measures.Select(measure => measure.Name)) ?? Repeated(Bands ?? []);
        return fault is null ? this : throw new ModelException(fault);
    }

    internal double[] BandTimes() => Bands is [_, ..] && Until is { } end
        ? [.. Enumerable.Range(0, TimePoints - 1).Select(i => Timeline.Tidy(TimeGrid.Node(end, TimePoints - 1, i))), end]
        : [];

    internal string DescribeSolver() => Stochastic is { } chance
        ? $"stochastic runs ({chance})"
        : $"{Method}, steps {OrAuto(Steps)}, tolerances {OrAuto(RelativeTolerance)} and {OrAuto(AbsoluteTolerance)}";

    private string? StochasticFault() =>
        Sobol ? "Sobol indices would take the chance of stochastic runs for an interaction. Drop one of the two."
        : Measures.Any(measure => measure.Kind == MeasureKind.Objective) ? "A stochastic run has no optimal objective. Measure its terms."
        : Simulation != new SimulationOptions { Until = Until } ? "Stochastic runs take no integrator, steps or tolerances. Drop those."
        : null;

    private static string OrAuto(double? value) => value is null ? "auto" : Invariant($"{value}");

    private static string? Repeated(IEnumerable<string> names) => names.CountBy(name => name)
        .Where(pair => pair.Value > 1)
        .Select(pair => $"'{pair.Key}' is asked for twice. Keep one.")
        .FirstOrDefault();
}

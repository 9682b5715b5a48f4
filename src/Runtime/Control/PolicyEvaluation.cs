using EpiDsl.CompilerServices;
using EpiDsl.Control.Direct;
using EpiDsl.Simulations;

namespace EpiDsl;

/// <summary>What a given policy costs and achieves.</summary>
public sealed class PolicyEvaluation
{
    private readonly double[] totals;

    internal PolicyEvaluation(SimulationRun record, double[] totals) => (Record, this.totals) = (record, totals);

    /// <summary>The objective, in the sign in which it was declared.</summary>
    public double Objective => Info.ObjectiveSign
        * (totals[0] + Limit.AllOf(Record.Kernels).Where(limit => limit.IsPeak).Sum(peak => peak.Weight * Extreme(peak.Index, 1)));

    /// <summary>The new infections among <see cref="ModelInfo.CountedHosts"/>. <see cref="Run"/> has those of each population.</summary>
    public double Infections => Counted.Sum(outbreak => outbreak.Infections);

    /// <summary>The integral of their cases, such as person-days of infection.</summary>
    public double InfectedTime => Counted.Sum(outbreak => outbreak.InfectedTime);

    /// <summary>The integral of L(x, u) − L(x, baseline), where L is the running cost: what the controls themselves cost.</summary>
    public double ControlCost => Record.IntegralOf(Observable.ControlCost(Info));

    /// <summary>Each constraint's value, laid out as <see cref="ModelInfo.Constraints"/>.</summary>
    public IReadOnlyList<ConstraintOutcome> Constraints => field ??=
        [.. Enumerable.Range(0, Info.Constraints.Size).Select(i => new ConstraintOutcome(Record.Kernels, i, ValueOf(i), null))];

    /// <summary>The course of the model under the policy.</summary>
    public Simulation Run => field ??= new(Record);

    /// <summary>Where the policy leaves its bounds or breaks a constraint, and the warnings of the run.</summary>
    public IReadOnlyList<ModelWarning> CodedWarnings => field ??=
    [
        .. Record.Warnings,
        .. WarningCode.InfeasiblePolicy.For(Constraints.Where(c => c.IsBroken).Select(c =>
            Invariant($"The policy breaks the constraint '{c.Name}' by {c.Violation:G4}: ")
            + Invariant($"its value is {c.Value:G7}, and its limit {c.Limit:G7}."))),
        .. Mixture(outbreak => outbreak.Infections),
    ];

    /// <summary>The text of each of <see cref="CodedWarnings"/>.</summary>
    public IReadOnlyList<string> Warnings => CodedWarnings.Texts();

    internal SimulationRun Record { get; }

    private ModelInfo Info => Record.Kernels.Info;

    private IEnumerable<Outbreak> Counted => Run.Outbreaks.Take(Info.CountedHosts.Count);

    /// <summary>The table of <see cref="Run"/>.</summary>
    public Table ToTable() => Run.ToTable();

    /// <summary>A warning that a count adds up several populations, if it does.</summary>
    internal IEnumerable<ModelWarning> Mixture(Func<Outbreak, double> count)
    {
        Outbreak[] parts = Info.CountedHosts.Count > 1 ? [.. Counted.Where(outbreak => count(outbreak) != 0)] : [];
        string shares = string.Join(", ", parts.Select(part => Invariant($"{count(part) / parts.Sum(count):P1} in {part.Population}")));
        return WarningCode.MixedPopulations.For(parts.Length < 2
            ? null
            : $"The counts add up several populations: {shares}. "
                + "To count one alone, name it: Population = \"people\" on one of its compartments.");
    }

    private double ValueOf(int constraint) => Info.Constraints.QuantityAt(constraint).Constraint switch
    {
        ConstraintKind.AlwaysAtMost or ConstraintKind.Peak => Extreme(constraint, 1),
        ConstraintKind.AlwaysAtLeast => Extreme(constraint, -1),
        ConstraintKind.AlwaysEquals => ((double[])[Extreme(constraint, 1), Extreme(constraint, -1)])
            .MaxBy(value => Math.Abs(value - Record.Kernels.Limits[constraint])),
        _ => totals[1 + constraint],
    };

    private double Extreme(int constraint, int sign) =>
        sign * Record.PeakOf(Observable.Functional(Info, 1 + constraint) with { Sign = sign }).Value;
}

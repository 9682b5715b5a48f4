using EpiDsl.Control;
using EpiDsl.Integration;

namespace EpiDsl;

/// <summary>What a given policy costs and achieves.</summary>
public sealed class PolicyEvaluation
{
    private readonly PolicyEvaluator evaluator;

    internal PolicyEvaluation(PolicyEvaluator evaluator) => this.evaluator = evaluator;

    /// <summary>The objective, in the sign in which it was declared.</summary>
    public double Objective => evaluator.Objective;

    /// <summary>The integral of all flows of new infections.</summary>
    public double Infections => evaluator.Totals.Infections;

    /// <summary>The integral of all infected compartments, such as person-days of infection.</summary>
    public double InfectedTime => evaluator.Totals.InfectedTime;

    /// <summary>The integral of L(x, u) − L(x, baseline), where L is the running cost: what the controls themselves cost.</summary>
    public double ControlCost => evaluator.Totals.ControlCost;

    /// <summary>Each constraint's value, laid out as <see cref="ModelInfo.Constraints"/>.</summary>
    public IReadOnlyList<ConstraintOutcome> Constraints => field ??= Array.AsReadOnly(evaluator.Constraints());

    /// <summary>The course of the model under the policy.</summary>
    public Simulation Run => field ??= new(Record);

    /// <summary>Where the policy leaves its bounds or breaks a constraint, and the warnings of the run.</summary>
    public IReadOnlyList<string> Warnings => field ??=
    [
        .. Record.Warnings,
        .. Constraints.Where(c => c.Violation > 1e-6 * Math.Max(Math.Abs(c.Limit), 1e-3)).Select(c =>
            Invariant($"The policy breaks the constraint '{c.Name}' by {c.Violation:G4}: ")
            + Invariant($"its value is {c.Value:G7}, and its limit {c.Limit:G7}.")),
    ];

    internal SimulationRun Record => evaluator.Record;

    /// <summary>The table of <see cref="Run"/>.</summary>
    public Table ToTable() => Run.ToTable();
}

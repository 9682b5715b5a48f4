namespace EpiDsl;

/// <summary>How often one constraint is broken over some draws.</summary>
/// <param name="Name">The constraint as it was declared, with its group if it has one.</param>
/// <param name="ChanceBroken">The share of the draws in which it is missed by more than a ten-thousandth of its limit.</param>
public sealed record ConstraintRisk(string Name, double ChanceBroken)
{
    // A policy that is saved as a table, and read again, keeps its limits about this well.
    private const double Slack = 1e-4, SlackAtZero = 1e-7;

    internal static bool IsBroken(ConstraintOutcome outcome) =>
        outcome.Violation > (outcome.Limit == 0 ? SlackAtZero : Slack * Math.Abs(outcome.Limit));
}

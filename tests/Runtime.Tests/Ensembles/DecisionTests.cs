namespace EpiDsl.Tests.Ensembles;

[EpiModel(Horizon = 100), Compartment("S", 0.99), Compartment("I", 0.01, Infected = true), Parameter("beta", 0.5), Control("u", 0, 0.5)]
[Flow("S -> I", "(1 - u)*beta*S*I"), Flow("I ->", "0.25*I"), Minimize("integral(u)"), Constraint("I <= 0.1")]
internal sealed partial class UnderCeiling;

[EpiModel(Horizon = 1), Compartment("X", 0), Parameter("a", 1), Parameter("b", 0), Control("u", 0, 10)]
[Derivative("X", "a - b - u"), Minimize("integral(u^2)"), Constraint("final(X) <= 0")]
internal sealed partial class Offsetting;

[EpiModel(Horizon = 1), Compartment("X", 0), Parameter("a", 1), Control("u", 0, 10), Pulse("-> X", "a", At = "0.5")]
[Derivative("X", "-u"), Minimize("integral(u^2) + final(X^2)")]
internal sealed partial class Tracking;

public class DecisionTests
{
    /// <summary>a − b is 0.002, 0.004, and so on up to 1, while each alone varies far more.</summary>
    private static readonly Draws Gaps = new(["a", "b"], Enumerable.Range(1, 500).Select(i => new[] { (i % 7) + (i / 500.0), i % 7 }));

    [Fact]
    public void Draws_keep_their_rows_together_and_a_policy_has_its_risk()
    {
        EnsembleResult result = new Offsetting().Ensemble(
            new() { Draws = Gaps, Policy = Policy.Baseline.With("u", 0.701), Measures = [Measure.Final("X"), Measure.OptimalObjective] });

        Close.Absolute(0.501 - 0.701, result.Measures[0].Mean, 1e-9);
        Close.Relative(0.701 * 0.701, result.Measures[1].Mean, 1e-9);
        Assert.Equal(0.3, Assert.Single(result.Constraints).ChanceBroken);
    }

    [Fact]
    public void Differences_are_paired_and_a_setting_replaces_its_draws()
    {
        Alternative Setting(string name) => new(name) { Settings = new Dictionary<string, double[]> { [name] = [0.25] } };
        ScenarioComparison result = new Offsetting().CompareScenarios(
            new() { Scenarios = [Setting("u"), Setting("b")], Ensemble = new() { Draws = Gaps, Measures = [Measure.Final("X")] } });

        Assert.All([0.0, 1], p => Close.Absolute(-0.25, result.Scenarios[1].Differences["final(X)"].Quantile(p), 1e-9));
        Close.Relative(Gaps["a"].Mean - 0.25, result.Scenarios[2].Measures["final(X)"].Mean, 1e-9);
        Assert.StartsWith("'b' sets 'b'", Assert.Single(result.CodedWarnings, w => w.Code == WarningCode.Interpretation).Message);
    }

    [Fact]
    public void One_policy_for_three_draws_costs_what_an_independent_solver_found()
    {
        RobustPlan plan = new UnderCeiling().OptimizeOverDraws(new() { Draws = new(["beta"], [[0.45], [0.5], [0.55]]) });

        Close.Relative(3.66533, plan.Objective.Mean, 1e-5);
        Assert.Equal(0, plan.Constraints[0].ChanceBroken);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void The_risk_gives_up_the_hardest_draws_and_no_more(double risk)
    {
        RobustPlan plan = new Offsetting().OptimizeOverDraws(new() { Draws = Gaps, Risk = risk });

        Assert.Equal(risk, plan.Constraints[0].ChanceBroken);
        Close.Relative((1 - risk) * (1 - risk), plan.Objective.Mean, 1e-5);
    }

    /// <summary>A constant u = mean(a)/2 is best, and costs mean(a)²/2 and the variance of a.</summary>
    [Fact]
    public void Without_constraints_the_mean_objective_is_least()
    {
        RobustPlan plan = new Tracking().OptimizeOverDraws(new() { Draws = new(["a"], [[1.0], [2.0], [6.0]]) });

        Close.Relative(4.5 + (14 / 3.0), plan.Objective.Mean, 1e-6);
    }
}

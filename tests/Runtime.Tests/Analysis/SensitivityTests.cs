using Samples;

namespace EpiDsl.Tests.Analysis;

public class SensitivityTests
{
    [Fact]
    public void Parameters_and_initial_values_follow_the_parameter_that_they_are_declared_by()
    {
        var analysis = new ClosedSirs().With("omega", 0.05).Analyze();
        Digits.Agree("1.000000000 1.000000000 -1.000000000 0.000000000", analysis.Sensitivity, "N duration gamma omega");

        // I = (N − γ/β) ω/(γ + ω)
        IReadOnlyDictionary<string, double> indices = Assert.Single(analysis.Endemic).Sensitivity["I"];
        Close.Absolute(1000.0 / 600, indices["N"], 1e-9);
        Close.Absolute((400.0 / 600) + 0.8, indices["duration"], 1e-9);
    }

    [Fact]
    public void A_baseline_follows_its_parameter() =>
        Assert.True(Assert.Single(new AvianInfluenza().Analyze().Endemic).Sensitivity["Ih"]["gamma"] < -0.1);

    [Fact]
    public void A_nonlinear_disease_free_state_moves_with_the_parameter() =>
        Close.Absolute(1.0 / 3, new LogisticHosts().Analyze().Sensitivity["K"], 1e-9);

    [Fact]
    public void Indices_stay_accurate_next_to_the_threshold()
    {
        // I = (R0 − 1) μ/β
        Equilibrium endemic = Assert.Single(new OpenSir().With("beta", 0.0025 * 1.001).Analyze().Endemic);
        Close.Relative(1.001 / 0.001, endemic.Sensitivity["I"]["births"], 1e-6);
    }

    [Fact]
    public void A_parameter_at_the_end_of_its_range_has_a_one_sided_index()
    {
        // With everyone vaccinated at birth and no waning to speak of, more coverage would make S negative.
        ModelAnalysis analysis = new Measles().With("coverage", 1).With("omega", 4e-8).Analyze();
        Close.Relative(-1000, analysis.Sensitivity["coverage"], 1e-6);
    }

    [Fact]
    public void Births_that_only_happen_to_equal_deaths_leave_the_disease_free_state_fixed()
    {
        ModelAnalysis analysis = new OpenSir().With("births", 0).With("growth", 0.01).Analyze();
        Close.Absolute(0, analysis.Sensitivity["growth"], 1e-9);
        Close.Absolute(-0.04, analysis.Sensitivity["mu"], 1e-9);
        analysis.AssertWarns("separate parameters balance");
    }

    [Fact]
    public void Strains_that_tie_give_R0_a_corner()
    {
        ModelAnalysis analysis = new TwoStrains().With("b1", 2).Analyze();
        Assert.Equal(double.NaN, analysis.Sensitivity["b1"]);
        Close.Absolute(-1, analysis.Sensitivity["mu"], 1e-9);
        analysis.AssertWarns("no derivative in b1, b2");
    }

    [Fact]
    public void Indices_can_be_asked_for_by_name()
    {
        ModelAnalysis analysis = new TwoAges().Analyze(new() { Indices = ["C", "gamma[ child ]"] });
        Assert.Equal(["C", "gamma[child]"], analysis.Sensitivity.Keys);
        Close.Absolute(1, analysis.Sensitivity["C"], 1e-9);
        Assert.Equal(["gamma[child]", "gamma[adult]"], new TwoAges().Analyze(new() { Indices = ["gamma[*]"] }).Sensitivity.Keys);
        Assert.Contains(
            "no parameter 'bet'", Assert.Throws<ModelException>(() => new TwoAges().Analyze(new() { Indices = ["bet"] })).Message);
    }
}

namespace EpiDsl.Tests.Analysis;

/// <summary>A question without an answer gets its reason, and the rest of the analysis is still given.</summary>
public class UnansweredTests
{
    [Fact]
    public void Equations_alone_have_an_R0_and_equilibria()
    {
        var analysis = new EquationsOnly().Analyze();
        Close.Relative(4, new EquationsOnly().ReproductionNumber(), 1e-14);
        Assert.Equal(Stability.Unstable, analysis.DiseaseFree!.Stability);
        Close.Mixed([0.25, 0.15], Assert.Single(analysis.Endemic).Values, 1e-14);
    }

    [Fact]
    public void Without_infected_compartments_all_equilibria_are_given_and_a_centre_is_marginal()
    {
        AssertNoR0(new PredatorAndPrey(), "Infected = true");
        IReadOnlyList<Equilibrium> equilibria = new PredatorAndPrey().Analyze().Equilibria;
        Close.Mixed([0, 0, 1, 1], [.. equilibria.SelectMany(equilibrium => equilibrium.Values)], 1e-13);
        Assert.Equal([Stability.Unstable, Stability.Marginal], equilibria.Select(equilibrium => equilibrium.Stability));
        Assert.All(equilibria, equilibrium => Assert.Equal(EquilibriumKind.Unclassified, equilibrium.Kind));
    }

    [Fact]
    public void Imported_cases_leave_only_an_endemic_state()
    {
        OpenSir model = new OpenSir().With("imports", 0.1);
        AssertNoR0(model, "'I' still changes at the rate 0.1");
        Equilibrium only = Assert.Single(model.Analyze().Equilibria);
        Assert.Equal((EquilibriumKind.Endemic, Stability.Stable), (only.Kind, only.Stability));
    }

    [Theory]
    [InlineData("growth", 0.02, "never settles")]
    [InlineData("mu", 0, "never settles")]
    [InlineData("births", 0, "everyone leaves")]
    public void A_population_that_grows_or_dies_has_no_disease_free_state(string name, double value, string phrase) =>
        AssertNoR0(new OpenSir().With(name, value), phrase);

    [Fact]
    public void Infection_without_end_has_no_finite_R0() => AssertNoR0(new ClosedSirs().With("gamma", 0), "last for ever");

    [Fact]
    public void Rates_that_vary_in_time_can_be_frozen()
    {
        Close.Relative(2, new SeasonalSis().ReproductionNumber(), 1e-8);
        ModelAnalysis frozen = new SeasonalSis().Analyze(new() { FrozenAt = Math.PI });
        Close.Relative(1.6, frozen.ReproductionNumber!.Value, 1e-14);
        frozen.AssertWarns("frozen at t = 3.14");
    }

    [Fact]
    public void A_brief_change_of_a_rate_is_seen_and_the_effective_number_is_still_given()
    {
        AssertNoR0(new BriefLockdown(), "depends on the time t");
        Close.Relative(2.5 * 0.99, new BriefLockdown().Analyze().InitialReproductionNumber!.Value, 1e-12);
    }

    [Fact]
    public void Seasons_count_once_they_have_an_amplitude()
    {
        Assert.Equal(365, new DormantSeasons().With("eps", 1e-6).Analyze().Period!.Value, tolerance: 1e-5);
        Assert.Empty(new DormantSeasons().Scan(new("eps", 0, 0.5) { Steps = 2 }).Branches);
    }

    [Fact]
    public void Spillover_leaves_a_disease_free_state_only_where_it_is_zero()
    {
        AssertNoR0(new Spillover(), "'I' still changes");
        ParameterScan scan = new Spillover().With("beta", 0.001).Scan(new("z", 0, 0.1));
        Close.Relative(5, scan.ReproductionNumbers[0], 1e-13);
        Assert.Equal(EquilibriumKind.Endemic, Assert.Single(scan.Branches).Kind);
    }

    [Fact]
    public void An_input_counts_as_constant_until_a_series_replaces_it()
    {
        var model = new OpenSir();
        Close.Relative(2, model.With("contact", 0.5).ReproductionNumber(), 1e-14);
        model.SetInput("contact", TimeSeries.Stepwise([0, 10], [1, 0.25]));
        AssertNoR0(model, "'contact' varies with time");
        Close.Relative(1, model.ReproductionNumber(new() { FrozenAt = 20 }), 1e-14);
    }

    [Fact]
    public void One_pulse_is_left_out_and_a_repeated_one_counts()
    {
        new PulsedSir().With("period", 0).Analyze().AssertWarns("leaves out the pulses");
        Assert.Equal(0, new PulsedSir().ReproductionNumber());
        new PulsedSir().Analyze().AssertWarns("nobody to infect");
    }

    [Fact]
    public void A_model_too_large_for_dense_matrices_is_refused_at_once() => AssertNoR0(new ManyPlaces(), "at most");

    [Fact]
    public void An_analysis_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => new OpenSir().Analyze(cancellationToken: new(canceled: true)));

    private static void AssertNoR0(Model model, string phrase)
    {
        Assert.Contains(phrase, Assert.Throws<ModelException>(() => model.ReproductionNumber()).Message);
        ModelAnalysis analysis = model.Analyze();
        Assert.Null(analysis.ReproductionNumber);
        analysis.AssertWarns(phrase);
    }
}

namespace EpiDsl.Tests.Analysis;

/// <summary>Models of the kinds that the literature has, against what can be worked out by hand.</summary>
public class ClosedFormTests
{
    public static TheoryData<Type> WithFormula =>
    [
        typeof(TreatedTuberculosis), typeof(TwoGroups), typeof(StagedProgression), typeof(Superinfection), typeof(VectorAndHost),
        typeof(LeakyVaccine), typeof(VerticalTransmission), typeof(Reservoir), typeof(FoxRabies), typeof(SaturatedTreatment),
        typeof(CrossImmunity), typeof(TwoPatches), typeof(VirusAndImmunity), typeof(DriftingSir), typeof(SirWithoutDeaths),
        typeof(UnmarkedRelapse), typeof(LifelongCarriers), typeof(InfectedCounter), typeof(Prevaccinated), typeof(ImpliedSusceptibles),
        typeof(AlleeHosts), typeof(DormantSeasons), typeof(DiscountedCost), typeof(VerticalInClosedPopulation),
        typeof(TargetCells),
    ];

    [Theory]
    [MemberData(nameof(WithFormula))]
    public void R0_and_its_indices_are_those_of_the_formula(Type type)
    {
        var model = (Model)Activator.CreateInstance(type)!;
        ModelAnalysis analysis = model.Analyze();
        Close.Relative(Formula(model), analysis.ReproductionNumber!.Value, 1e-10);
        foreach (string name in model.Info.Parameters.Names)
        {
            double up = Formula(model.Clone().With(name, model.Get(name) * (1 + 1e-5)));
            double down = Formula(model.Clone().With(name, model.Get(name) * (1 - 1e-5)));
            Close.Absolute((up - down) / 2e-5 / Formula(model), analysis.Sensitivity[name], 1e-7);
        }
    }

    [Fact]
    public void A_leaky_vaccine_folds_where_its_quadratic_has_a_double_root()
    {
        ParameterScan scan = new LeakyVaccine().Scan(new("beta", 0, 6));
        Assert.Equal([BifurcationKind.Fold, BifurcationKind.Backward], scan.Bifurcations.Select(found => found.Kind));

        // The force of infection solves σ λ² + (μ + θ + σ (φ + μ + c − β)) λ + (μ + c)(μ + θ + φ) − β (μ + θ + σ φ) = 0.
        double beta = scan.Bifurcations[0].Value;
        Close.Relative(Math.Pow(0.02 + (0.2 * (1.31 - beta)), 2), 4 * 0.2 * ((1.01 * 0.32) - (0.08 * beta)), 1e-9);
    }

    [Fact]
    public void Two_strains_with_cross_immunity_persist_alone_and_together()
    {
        IReadOnlyList<Equilibrium> endemic = new CrossImmunity().Analyze().Endemic;
        Assert.Equal([Stability.Unstable, Stability.Unstable, Stability.Stable], endemic.Select(state => state.Stability));
        Close.Mixed([100.02 / 300, 0, 100.02 / 400, 0], [endemic[0]["S"], endemic[0]["I1"], endemic[1]["S"], endemic[1]["I2"]], 1e-13);
    }

    [Fact]
    public void The_weaker_strain_has_a_threshold_of_its_own()
    {
        ParameterScan scan = new Superinfection().Scan(new("b1", 0, 3));
        Close.Mixed([0.6, 0.6 * 2.9 / 2.3], [.. scan.Bifurcations.Select(found => found.Value)], 1e-7);
    }

    [Fact]
    public void A_branch_ends_where_the_immune_response_dies_out()
    {
        ParameterScan scan = new VirusAndImmunity().Scan(new("p", 100, 5000));
        Assert.Equal([BifurcationKind.Forward, BifurcationKind.Transcritical], scan.Bifurcations.Select(found => found.Kind));
        Close.Relative(23 / 0.024 / 0.9, scan.Bifurcations[1].Value, 1e-9);
        Assert.Equal(3, scan.Branches.Count);
    }

    [Fact]
    public void A_branch_on_which_the_reservoir_empties_at_the_edge_is_given_once() =>
        Assert.Equal(2, new Reservoir().With("bh", 3e-5).Scan(new("e", 0, 20)).Branches.Count);

    [Fact]
    public void Hosts_that_cycle_without_infection_have_a_Hopf_point_and_a_warning()
    {
        Bifurcation hopf = new HuntedHosts().Scan(new("K", 2, 10)).Bifurcations.Single(found => found.Kind == BifurcationKind.Hopf);
        Close.Relative(3, hopf.Value, 1e-10);
        new HuntedHosts().Analyze().AssertWarns("unstable even without infection");
    }

    [Fact]
    public void An_unmarked_carrier_is_named() => new UnmarkedRelapse().Analyze().AssertWarns("passes through R");

    [Theory]
    [InlineData(0.03)]
    [InlineData(0.005)]
    public void A_drifting_population_has_a_threshold_but_no_equilibria(double births)
    {
        DriftingSir model = new DriftingSir().With("b", births);
        ModelAnalysis analysis = model.Analyze();
        Assert.Empty(analysis.Equilibria);
        analysis.AssertWarns("grows or shrinks for ever");
        Close.Relative(births * ((0.4 / 0.11) - 1), Assert.Single(model.Scan(new("v", 0, 0.2) { Steps = 5 }).Bifurcations).Value, 1e-10);
    }

    [Fact]
    public void Equations_alone_keep_their_total_without_infection() =>
        Close.Mixed([1, 0, 0], new ClosedEquations().Analyze().DiseaseFree!.Values, 1e-14);

    private static double Formula(Model model) => model.Simulate(new() { Until = 1e-9 })["formula"][0];
}

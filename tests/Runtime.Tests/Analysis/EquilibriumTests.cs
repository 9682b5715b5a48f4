using CsCheck;
using Samples;

namespace EpiDsl.Tests.Analysis;

public class EquilibriumTests
{
    private static readonly Func<Model>[] Structures =
    [
        () => new Seir(), () => new Zika(), () => new Covid(), () => new AvianInfluenza(), () => new Malaria(), () => new Cholera(),
        () => new LogisticHosts(), () => new TwoStrains(), () => new TwoAges(), () => new MediaCoverage(),
    ];

    [Fact]
    public void The_disease_free_state_is_stable_exactly_when_R0_is_below_one()
    {
        var random = new PCG(stream: 1, seed: 2021);
        int below = 0;
        foreach (Model model in Structures.SelectMany(structure => Enumerable.Range(0, 30).Select(_ => Scattered(structure(), random))))
        {
            ModelAnalysis analysis = model.Analyze(new() { Indices = [], Starts = 40 });
            bool dies = analysis.ReproductionNumber!.Value < 1;
            below += dies ? 1 : 0;
            Assert.Equal(dies ? Stability.Stable : Stability.Unstable, analysis.Equilibria[0].Stability);
            Assert.True(dies || model is Seir || analysis.Equilibria.Count > 1, $"{model.Info.Name} has no endemic state above threshold.");
            Assert.All(analysis.Equilibria, equilibrium =>
                Assert.Equal(equilibrium.Stability == Stability.Stable, equilibrium.HurwitzDeterminants.All(minor => minor > 0)));
        }

        Assert.InRange(below, 60, 240);
    }

    [Fact]
    public void A_closed_SIRS_has_a_stable_endemic_state_despite_its_conserved_total()
    {
        var analysis = new ClosedSirs().With("omega", 0.05).Analyze();
        Equilibrium endemic = Assert.Single(analysis.Endemic);
        Close.Mixed([400, 120, 480], endemic.Values, 1e-13);
        Assert.Equal(Stability.Stable, endemic.Stability);

        // λ² + (βI + ω) λ + βI (γ + ω)
        Close.Mixed([1, 0.11, 0.015], endemic.CharacteristicPolynomial, 1e-14);
        Assert.Equal(["S + I + R"], analysis.ConservedTotals);
    }

    [Theory]
    [InlineData(0.0001, Stability.Stable)]
    [InlineData(0.0002, Stability.Marginal)]
    [InlineData(0.0005, Stability.Unstable)]
    public void A_closed_SIR_has_one_disease_free_state_for_its_continuum(double beta, Stability expected)
    {
        Equilibrium only = Assert.Single(new ClosedSirs().With("beta", beta).Analyze().Equilibria);
        Assert.Equal(expected, only.Stability);
        Close.Absolute((1000 * beta) - 0.2, Assert.Single(only.Eigenvalues).Real, 1e-15);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1.000001, 1)]
    [InlineData(0.999999, 0)]
    public void An_endemic_state_is_found_just_above_threshold_and_none_at_it(double r0, int count) =>
        Assert.Equal(count, new OpenSir().With("beta", 0.0025 * r0).Analyze().Endemic.Count);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_trace_of_infection_in_a_closed_population_is_no_endemic_state(double counted) =>
        Assert.Empty(new ShelteringSir().With("counted", counted).Analyze().Endemic);

    [Fact]
    public void Counters_grow_while_the_rest_stands_still()
    {
        var analysis = new Measles().Analyze();
        double vaccinated = 0.3 * 4e-5 / 1.4e-4, cases = 2 * 0.125 / (0.12504 * 0.20004);
        Close.Relative((1 - vaccinated) * cases, analysis.ReproductionNumber!.Value, 1e-12);
        var endemic = Assert.Single(analysis.Endemic);
        Close.Relative(1e6 / cases, endemic.State.S, 1e-11);
        Assert.Equal((double.NaN, double.NaN, Stability.Stable), (endemic.State.C, endemic.State.D, endemic.Stability));
        Assert.Equal(["D", "C"], analysis.Counters);
    }

    [Fact]
    public void Scales_nine_decades_apart_do_not_defeat_the_search()
    {
        double infected = 800 / 21.0;
        Close.Mixed([200, infected, 1e6 * infected, 20 * infected], Assert.Single(new Cholera().Analyze().Endemic).Values, 1e-12);
    }

    [Fact]
    public void Each_strain_alone_and_both_together_are_found()
    {
        IReadOnlyList<Equilibrium> endemic = new TwoStrains().Analyze().Endemic;
        Close.Mixed([0.5, 0, 0.5, 1.0 / 7, 5.0 / 7, 1.0 / 7, 0.125, 0.875, 0], [.. endemic.SelectMany(state => state.Values)], 1e-13);
        Assert.Equal([Stability.Unstable, Stability.Stable, Stability.Unstable], endemic.Select(state => state.Stability));
        Assert.False(endemic[0].Sensitivity.ContainsKey("I1"));
    }

    [Fact]
    public void Strains_that_tie_form_a_continuum_of_which_one_member_is_given()
    {
        var analysis = new TwoStrains().With("b1", 2).With("s", 0).Analyze();
        Assert.Equal(Stability.Marginal, Assert.Single(analysis.Endemic).Stability);
        analysis.AssertWarns("continuum");
    }

    [Fact]
    public void An_endemic_state_inside_a_limit_cycle_is_found_and_is_unstable()
    {
        Equilibrium endemic = Assert.Single(new LogisticHosts().With("K", 10).Analyze().Endemic);
        Close.Mixed([1, 1.8], endemic.Values, 1e-13);
        Assert.Equal(Stability.Unstable, endemic.Stability);
    }

    [Fact]
    public void Tuberculosis_has_a_state_with_the_resistant_strain_alone()
    {
        Tuberculosis model = new();
        var analysis = model.Analyze();
        Assert.Contains(analysis.Endemic, equilibrium => equilibrium.State.I1 == 0 && equilibrium.State.I2 > 0);
        foreach (Equilibrium equilibrium in analysis.Equilibria)
        {
            double[] rates = new double[6];
            model.Rhs(0, [.. equilibrium.Values], model.BaselineControls, rates);
            Close.Mixed(new double[6], rates, 1e-10);
        }
    }

    /// <summary>Each parameter changes by a factor of up to 5, though none of them rises above 1 from below it.</summary>
    private static Model Scattered(Model model, PCG random)
    {
        foreach (string name in model.Info.Parameters.Names)
        {
            double value = model.Get(name), changed = value * Math.Pow(5, Gen.Double[-1, 1].Generate(random, null, out _));
            model.Set(name, value < 1 ? Math.Min(changed, 0.99) : changed);
        }

        return model;
    }
}

using Samples;

namespace EpiDsl.Tests.Analysis;

public class EffectiveNumberTests
{
    [Fact]
    public void Along_an_outbreak_it_is_R0_times_the_susceptible_share()
    {
        var model = new Seir();
        Simulation run = model.Simulate();
        Close.Mixed([.. run["S"].Select(susceptible => 3.5 * susceptible / 1000)], model.EffectiveReproductionNumbers(run), 1e-7);
    }

    [Fact]
    public void It_is_R0_at_the_disease_free_state_and_one_at_each_endemic_state()
    {
        Model[] models =
        [
            new MediaCoverage(), new Malaria(), new Cholera(), new TwoAges(), new Measles(), new Ebola(), new SaturatedTreatment(),
            new FoxRabies(), new ReinfectedTuberculosis(),
        ];
        foreach (Model model in models)
        {
            ModelAnalysis analysis = model.Analyze(new() { Indices = [] });
            Assert.All(analysis.Equilibria, equilibrium => Close.Relative(
                equilibrium.Kind == EquilibriumKind.Endemic ? 1 : analysis.ReproductionNumber!.Value,
                model.EffectiveReproductionNumber(equilibrium.Values),
                1e-7));
        }
    }

    [Fact]
    public void It_follows_time_and_the_controls()
    {
        Close.Relative(1.6 * 0.5, new SeasonalSis().EffectiveReproductionNumber([0.5, 0.5], Math.PI), 1e-12);
        Close.Relative(2 * 0.8 * 0.5, new CountedSir().EffectiveReproductionNumber([0.8, 0.1, 0], controls: [0.5]), 1e-12);
        Assert.Equal(0, new CountedSir().EffectiveReproductionNumber([0.8, 0.1, 0], controls: [1]));
    }

    [Fact]
    public void Imported_cases_are_nobodys_offspring()
    {
        OpenSir model = new OpenSir().With("imports", 0.3);
        Close.Relative(2, model.EffectiveReproductionNumber([50, 3]), 1e-9);
        Close.Relative(2, model.EffectiveReproductionNumber([50, 0]), 1e-6);
    }

    [Fact]
    public void A_state_that_does_not_fit_is_refused()
    {
        Assert.Throws<ModelException>(() => new Seir().EffectiveReproductionNumber([1, 2]));
        Assert.Throws<ModelException>(() => new Seir().EffectiveReproductionNumber([1, 2, double.NaN, 4]));
    }
}

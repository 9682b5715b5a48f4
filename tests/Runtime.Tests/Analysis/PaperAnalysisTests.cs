using Samples;

namespace EpiDsl.Tests.Analysis;

/// <summary>The reference values were computed apart from this project, with SymPy and SciPy.</summary>
public class PaperAnalysisTests
{
    private const string CovidParameters = "Lambda alpha beta gamma mu1 mu2 mu3 theta";

    [Fact]
    public void Ebola_has_the_reference_R0_and_indices()
    {
        ModelAnalysis analysis = new Ebola().Analyze();
        Digits.Agree("11097045.764", analysis.ReproductionNumber!.Value);
        Digits.Agree("1.00000000 1.00000000 1.00000000 0.00000000", analysis.Sensitivity, "Pi b k A");
        Digits.Agree("0.00080833 -1.00127131 -0.80944579 0.80944579", analysis.Sensitivity, "p d f etaD");
        Digits.Agree("0.12613436 -0.31036228 0.05154844 -0.00586331", analysis.Sensitivity, "m v etaT w");
        Assert.Empty(analysis.Warnings);
    }

    [Fact]
    public void Ebola_has_one_stiff_endemic_state()
    {
        var analysis = new Ebola().Analyze();
        Equilibrium endemic = Assert.Single(analysis.Endemic);
        Digits.Agree("0.46725816 4191.365409 1685.850543 726.947989 1617468.646 2523.622612", endemic.Values);
        Digits.Agree("-0.00054000 -0.669245 -0.760355 -1.159960 -1.659534 -5992.404738", endemic.Eigenvalues.Select(value => value.Real));
        Assert.Equal(Stability.Stable, endemic.Stability);
        Assert.All(endemic.HurwitzDeterminants, determinant => Assert.True(determinant > 0));
        Assert.Equal(Stability.Unstable, analysis.DiseaseFree!.Stability);
    }

    [Fact]
    public void The_wave_model_below_threshold_has_only_a_stable_disease_free_state()
    {
        ModelAnalysis analysis = new EbolaWave().With("beta", 0.005).Analyze();
        Close.Relative(5.0 / 12, analysis.ReproductionNumber!.Value, 1e-14);
        Equilibrium only = Assert.Single(analysis.Equilibria);
        Close.Mixed([50.0 / 3, 0, 0, 0], only.Values, 1e-14);
        Assert.Equal((EquilibriumKind.DiseaseFree, Stability.Stable), (only.Kind, only.Stability));
    }

    [Fact]
    public void The_wave_model_above_threshold_has_the_corrected_cubic()
    {
        var analysis = new EbolaWave().Analyze();
        Close.Relative(25.0 / 6, analysis.ReproductionNumber!.Value, 1e-14);
        var endemic = Assert.Single(analysis.Endemic);
        Close.Mixed([4, 7.6, 3.8, 38.0 / 3], [endemic.State.S, endemic.State.E, endemic.State.I, endemic.State.R], 1e-13);

        // (λ + 0.06)(λ³ + 0.55 λ² + 0.075 λ + 0.0038)
        (double a1, double a2, double a3, double a4) = (0.61, 0.108, 0.0083, 0.000228);
        double third = (((a1 * a2) - a3) * a3) - (a1 * a1 * a4);
        Close.Mixed([1, a1, a2, a3, a4], endemic.CharacteristicPolynomial, 1e-14);
        Close.Mixed([a1, (a1 * a2) - a3, third, third * a4], endemic.HurwitzDeterminants, 1e-14);
        Assert.Equal(Stability.Stable, endemic.Stability);
    }

    [Fact]
    public void Avian_influenza_is_sustained_by_the_birds_alone()
    {
        var analysis = new AvianInfluenza().Analyze();
        Close.Relative(2.25, analysis.ReproductionNumber!.Value, 1e-14);
        Digits.Agree("1.000000000 -1.000000000 0.000000000", analysis.Sensitivity, "beta3 mub beta1");
        Close.Relative(2 * (1 - (1 / 2.25)), Assert.Single(analysis.Endemic).State.Ib, 1e-13);
    }

    [Theory]
    [InlineData(0.001, "6.6787633e-6")]
    [InlineData(0.33, "0.72731732")]
    public void Zika_as_printed_is_below_threshold(double chance, string square)
    {
        ModelAnalysis analysis = new Zika().With("bmh", chance).With("bhm", chance).Analyze();
        Digits.Agree(square, Math.Pow(analysis.ReproductionNumber!.Value, 2));
        Assert.Equal(Stability.Stable, Assert.Single(analysis.Equilibria).Stability);
    }

    [Fact]
    public void Zika_with_more_bites_is_endemic()
    {
        Equilibrium endemic = Assert.Single(new Zika().With("B", 1).Analyze().Endemic);
        Digits.Agree("43955.540 13.065225 5.806009 39272.529 10489.449 1.507320 9.043923", endemic.Values);
        Assert.Equal(Stability.Stable, endemic.Stability);
    }

    [Fact]
    public void Covid_as_printed_has_no_endemic_state()
    {
        var analysis = new Covid().Analyze();
        Digits.Agree("0.34484204", analysis.ReproductionNumber!.Value);
        Digits.Agree("1.000000 1.000000 -0.414592 -0.228347 -1.000000 -0.348774 -0.008287 0.053465", analysis.Sensitivity, CovidParameters);
        Assert.Empty(analysis.Endemic);
    }

    [Fact]
    public void Covid_with_onset_counted_as_infection_has_the_papers_R0()
    {
        ModelAnalysis analysis = new CovidCountingOnset().Analyze();
        Digits.Agree("0.44614411", analysis.ReproductionNumber!.Value);
        Digits.Agree(
            "0.709238 0.709238 -0.171112 -0.280580 -0.709238 -0.247364 -0.010182 -0.453812", analysis.Sensitivity, CovidParameters);
    }

    [Fact]
    public void Covid_with_more_recruits_has_the_reference_endemic_indices()
    {
        Equilibrium endemic = Assert.Single(new Covid().With("Lambda", 1.374).Analyze().Endemic);
        Digits.Agree("31.128383 26.581926 24.720157 47.895305", endemic.Values);
        Digits.Agree(
            "1.408427 0.408427 -0.820557 -0.093263 -0.408427 -0.491222 -0.003385 0.021837", endemic.Sensitivity["E"], CovidParameters);
        Digits.Agree(
            "1.408427 0.408427 0.179443 -1.058243 -0.408427 -0.491222 -0.038404 0.021837", endemic.Sensitivity["I"], CovidParameters);
        Assert.Equal(Stability.Stable, endemic.Stability);
    }

    [Fact]
    public void Media_coverage_has_two_endemic_states_below_threshold()
    {
        var analysis = new MediaCoverage().Analyze();
        Digits.Agree("0.8969526", analysis.ReproductionNumber!.Value);
        Assert.Equal([Stability.Stable, Stability.Unstable, Stability.Stable], analysis.Equilibria.Select(state => state.Stability));
        Digits.Agree("1.180385 0.1428817 0.009741932 2.055879", analysis.Endemic[0].Values);
        Digits.Agree("0.3250913 0.9418822 0.06421924 1.249948", analysis.Endemic[1].Values);
        Assert.Contains(analysis.Endemic[0].HurwitzDeterminants, determinant => determinant < 0);
    }
}

using Samples;

namespace EpiDsl.Tests.Inference;

// Values for the boarding school are from Nelder–Mead on scipy.stats' log-probabilities and solve_ivp.
public class LikelihoodFitTests
{
    [Fact]
    public void A_Poisson_rate_is_the_count_over_the_time()
    {
        FitResult fit = new Arrivals()
            .Fit(new() { Data = [new("arrivals", [1, 3, 4, 10], [2, 9, 0, 25])], Estimate = ["rate"], Loss = Loss.Poisson });

        Close.Relative(3.6, fit["rate"].Value, 1e-6);
        Close.Relative(0.6, fit["rate"].StandardError, 1e-6);
        Close.Relative(3.6 + (1.959964 * 0.6), fit["rate"].Interval.High, 1e-6);
    }

    [Fact]
    public void A_negative_binomial_level_is_the_mean()
    {
        Observations counts = new("X", [0, 1, 1, 2], [2, 40, 7, 31]);
        FitResult fit = new Arrivals().Fit(new() { Data = [counts], Estimate = ["X"], Loss = Loss.NegativeBinomial, Dispersion = 2 });

        Close.Relative(20, fit["X"].Value, 1e-6);
        Close.Relative(Math.Sqrt((20 + (400 / 2.0)) / 4), fit["X"].StandardError, 1e-6);
        Close.Relative(20 / Math.Sqrt(220), fit.Series[0].StandardResiduals[1], 1e-5);
    }

    [Fact]
    public void The_Poisson_fit_matches_SciPy_and_warns_of_overdispersion()
    {
        FitResult fit = new BoardingSchool().Fit(FitData.School with { Loss = Loss.Poisson });

        Close.Mixed([1.68943461, 0.47611649, -76.28907697], [fit["beta"].Value, fit["gamma"].Value, fit.LogLikelihood], 1e-7);
        Close.Mixed([0.01589338, 0.0111096], [fit["beta"].StandardError, fit["gamma"].StandardError], 1e-7);
        fit.Warns("Use the negative binomial");
    }

    [Fact]
    public void The_negative_binomial_fit_matches_SciPy_with_its_dispersion_estimated()
    {
        FitResult fit = new BoardingSchool().Fit(FitData.School with { Loss = Loss.NegativeBinomial });

        Close.Mixed([1.72664124, 0.54104589, 11.9739555], [fit["beta"].Value, fit["gamma"].Value, fit.Series[0].Dispersion!.Value], 1e-6);
        Close.Mixed([0.04299685, 0.03760874], [fit["beta"].StandardError, fit["gamma"].StandardError], 1e-6);
        Close.Relative((2 * 60.83501369) + 6, fit.Aic, 1e-8);
    }

    [Fact]
    public void The_negative_binomial_fit_matches_SciPy_with_its_dispersion_given()
    {
        FitResult fit = new BoardingSchool().Fit(FitData.School with { Loss = Loss.NegativeBinomial, Dispersion = 5 });

        Close.Mixed([1.73413574, 0.55239258, -62.08263751], [fit["beta"].Value, fit["gamma"].Value, fit.LogLikelihood], 1e-6);
    }

    [Fact]
    public void Counts_that_hardly_scatter_have_an_infinite_dispersion()
    {
        FitResult fit = new Arrivals()
            .Fit(new() { Data = [new("X", [1, 2, 3], [99, 100, 101])], Estimate = ["X"], Loss = Loss.NegativeBinomial });

        Assert.Equal(double.PositiveInfinity, fit.Series[0].Dispersion);
        Close.Relative(Math.Sqrt(100 / 3.0), fit["X"].StandardError, 1e-6);
    }

    [Fact]
    public void A_count_that_the_model_cannot_give_is_named() => new Arrivals()
        .Fit(new() { Data = [new("C", [0, 1, 2], [4, 3, 6])], Estimate = ["rate"], Loss = Loss.Poisson }).Warns("next to no 'C' at t = 0");
}

using Samples;

namespace EpiDsl.Tests.Inference;

public class FitWarningTests
{
    [Fact]
    public void Factors_of_one_product_cannot_be_told_apart_and_the_rest_is_unharmed()
    {
        FitResult fit = new Product().Fit(FitData.School with { Estimate = ["contacts", "chance", "gamma"] });

        fit.Warns("cannot tell 'contacts' and 'chance' apart");
        Assert.Equal(double.PositiveInfinity, fit["chance"].StandardError);
        Close.Absolute(1.669226, fit["contacts"].Value * fit["chance"].Value, 1e-6);
        Close.Absolute(0.01557, fit["gamma"].StandardError, 1e-5);
    }

    [Fact]
    public void Early_growth_hardly_tells_transmission_from_recovery() => new BoardingSchool()
        .Fit(FitData.School with { Data = [new("I", [1, 2, 3, 4], [3, 8, 26, 70])] }).Warns("tell 'beta' and 'gamma' apart");

    [Fact]
    public void A_search_ends_on_the_floor_of_a_valley_that_falls_for_ever()
    {
        // Growth that never slows is fitted ever better by a larger school.
        FitResult fit = new BoardingSchool().TryFit(
            new() { Data = [new("I", [1, 2, 3, 4, 5], [3, 8, 26, 80, 260])], Estimate = ["beta", "gamma", "N"] });

        Assert.True(fit.Converged);
        Assert.Equal(double.PositiveInfinity, fit["beta"].StandardError);
    }

    [Fact]
    public void A_parameter_without_effect_keeps_its_value()
    {
        FitResult fit = new Arrivals().Fit(new() { Data = [new("C", [1, 2, 3], [2, 4, 7])], Estimate = ["rate", "idle"] });

        fit.Warns("say nothing about 'idle'");
        Close.Mixed([31.0 / 14, 1], [fit["rate"].Value, fit["idle"].Value], 1e-7);
    }

    [Fact]
    public void An_estimate_on_a_bound_is_exactly_there_and_the_rest_adapts()
    {
        FitResult fit = new BoardingSchool().Fit(FitData.School with { Estimate = [new("beta", 0, 1.5), "gamma"] });
        FitResult held = new BoardingSchool { Parameters = { beta = 1.5 } }.Fit(FitData.School with { Estimate = ["gamma"] });

        fit.Warns("A bound holds 'beta' at 1.5");
        Assert.Equal((1.5, true, 1.5), (fit["beta"].Value, fit["beta"].IsOnBound, fit["beta"].Interval.High));
        Close.Relative(held["gamma"].Value, fit["gamma"].Value, 1e-6);
    }

    [Fact]
    public void The_default_bound_of_zero_is_reached()
    {
        FitResult fit = new Arrivals().Fit(new() { Data = [new("C", [1, 2], [-1, -3])], Estimate = ["rate"] });

        Assert.Equal(0, fit["rate"].Value);
        fit.Warns("A bound holds 'rate' at 0");
    }

    [Fact]
    public void A_second_minimum_that_fits_as_well_is_named()
    {
        FitResult fit = new Chain().Fit(new() { Data = [FitData.Exact(new Chain(), "C", 20)], Estimate = ["first", "second"] });

        Close.Relative(1, fit["first"].Value, 1e-6);
        fit.Warns("with first = 0.2, second = 1");
    }

    [Fact]
    public void Data_in_other_units_than_the_model_are_noticed() => new BoardingSchool()
        .Fit(FitData.School with { Data = [new("I", FitData.Days(6), [7000, 7500, 8000, 8200, 8100, 7900])] }).Warns("does not follow 'I'");

    [Fact]
    public void A_rate_without_a_limit_is_said_to_run_off() =>
        new Chain().Fit(new() { Data = [new("A", [1e-4, 2e-4, 3e-4], [0, -1, 0])], Estimate = ["first"] }).Warns("ran off to 'first'");

    [Fact]
    public void Running_totals_have_residuals_that_are_not_independent()
    {
        double[] days = FitData.Days(100), counts = [.. days.Select(day => day <= 50 ? 9.0 : 11)];
        double[] totals = [.. days.Select(day => counts.Take((int)day).Sum())];

        new Arrivals().Fit(new() { Data = [new("C", days, totals)], Estimate = ["rate"] }).Warns("run to one side");
    }

    [Fact]
    public void Years_that_are_taken_for_times_are_noticed() =>
        new Arrivals().Fit(new() { Data = [new("C", [2020, 2021], [5, 8])], Estimate = ["rate"] }).Warns("long after time 0");

    [Fact]
    public void As_many_unknowns_as_rows_fit_exactly_and_have_no_standard_errors()
    {
        FitResult fit = new Arrivals().Fit(new() { Data = [new("C", [1, 3], [5, 9])], Estimate = ["rate", "C"] });

        Close.Mixed([2, 3], [fit["rate"].Value, fit["C"].Value], 1e-7);
        Assert.Equal(double.NaN, fit["rate"].StandardError);
        fit.Warns("as many estimates as observations");
    }

    [Fact]
    public void The_correlation_of_a_line_has_its_closed_form()
    {
        FitResult fit = new Arrivals().Fit(new() { Data = [new("C", [1, 2, 3], [5, 8, 9])], Estimate = ["rate", "C"] });

        Close.Relative(-2 / Math.Sqrt(14.0 / 3), fit.Correlation("rate", "C"), 1e-8);
    }
}

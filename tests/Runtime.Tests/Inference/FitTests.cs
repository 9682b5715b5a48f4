using Samples;

namespace EpiDsl.Tests.Inference;

public class FitTests
{
    [Fact]
    public void The_boarding_school_gives_the_published_estimates()
    {
        FitResult fit = new BoardingSchool().Fit(FitData.School);

        Close.Absolute(1.669226, fit["beta"].Value, 1e-6);
        Close.Absolute(0.443450, fit["gamma"].Value, 1e-6);
        Close.Absolute(4121.9415, fit.Rss, 1e-4);
        Close.Absolute(0.02571, fit["beta"].StandardError, 1e-5);
        Close.Absolute(0.01557, fit["gamma"].StandardError, 1e-5);
        Close.Relative(2.1788128, (fit["beta"].Interval.High - fit["beta"].Value) / fit["beta"].StandardError, 1e-6);
        Close.Relative(298, fit.Series[0].Fitted[5] + fit.Series[0].Residuals[5], 1e-12);
        Close.Relative(fit.Series[0].Fitted[6], fit.Series[0].Curve.At(7), 1e-7);
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [InlineData(0.001, 5)]
    [InlineData(500, 0.001)]
    [InlineData(0.01, 0.01)]
    [InlineData(100, 100)]
    [InlineData(0, 0)]
    public void A_poor_guess_finds_the_same_minimum(double beta, double gamma)
    {
        var model = new BoardingSchool { Parameters = { beta = beta, gamma = gamma } };

        Close.Absolute(1.669226, model.Fit(FitData.School)["beta"].Value, 1e-6);
        Close.Relative(1.6894346, model.Fit(FitData.School with { Loss = Loss.Poisson })["beta"].Value, 1e-6);
    }

    // The values are SciPy's least_squares on solve_ivp.
    [Fact]
    public void An_initial_value_that_is_declared_from_an_estimate_follows_it()
    {
        var model = new BoardingSchool();
        FitResult fit = model.Fit(FitData.School with { Estimate = ["beta", "gamma", "I0"] });

        Close.Mixed([1.78964333, 0.45541275, 0.5519593], [.. fit.Estimates.Select(estimate => estimate.Value)], 2e-6);
        Close.Mixed([0.10534904, 0.01879329, 0.28218914], [.. fit.Estimates.Select(estimate => estimate.StandardError)], 2e-6);
        Assert.Equal(762, model.Initial.S);
        fit.ApplyTo(model);
        Assert.Equal(763 - fit["I0"].Value, model.Initial.S);
    }

    [Fact]
    public void Missing_values_are_skipped_and_rows_may_come_in_any_order()
    {
        Observations gappy = new("I", [.. FitData.InBed.Times.Reverse(), 3.5], [.. FitData.InBed.Values.Reverse(), double.NaN]);

        Assert.Equal(new BoardingSchool().Fit(FitData.School).Rss, new BoardingSchool().Fit(FitData.School with { Data = [gappy] }).Rss);
    }

    [Fact]
    public void A_flow_is_counted_since_the_previous_row_even_if_that_has_no_value()
    {
        Observations counts = new("arrivals", [0, 2, 3, 7, 8], [99, 6, double.NaN, 12, 3]);
        FitResult fit = new Arrivals().Fit(new() { Data = [counts], Estimate = ["rate"] });

        Close.Mixed([6, 12, 3], fit.Series[0].Fitted, 1e-9);
        fit.Warns("The first 1 value(s) of 'arrivals' are left out");
    }

    [Fact]
    public void Groups_are_estimated_apart_from_one_group_and_from_the_sum_of_all()
    {
        var model = new TwoAges();
        Observations[] data = [FitData.Exact(model, "I[child]", 30), FitData.Exact(model, "infection", 30)];
        model.Set("q", 0.5);
        model.Set("I[adult]", 20);
        FitResult fit = model.Fit(new() { Data = data, Estimate = ["q", "I[adult]"] });

        Assert.Equal(["q[child]", "q[adult]", "I[adult]"], fit.Estimates.Select(estimate => estimate.Name));
        Close.Mixed([0.2, 0.1, 2], [.. fit.Estimates.Select(estimate => estimate.Value)], 1e-7);
    }

    [Fact]
    public void A_stiff_model_is_fitted()
    {
        Observations cases = FitData.Exact(new FastWater(), "infection", 30);
        FitResult fit = new FastWater { Parameters = { beta = 5, gamma = 0.02 } }.Fit(FitData.School with { Data = [cases], Starts = 3 });

        Close.Mixed([0.6, 0.2], [fit["beta"].Value, fit["gamma"].Value], 1e-7);
    }

    [Fact]
    public void The_times_of_a_lockdown_and_a_pulse_are_estimated()
    {
        Observations cases = FitData.Exact(new Eventful(), "infection", 40);
        var model = new Eventful { Parameters = { lockdown = 25, day = 8, R0 = 2 } };
        FitResult fit = model.Fit(new() { Data = [cases], Estimate = ["R0", new("lockdown", 0, 40), new("day", 0, 40)] });

        Close.Mixed([2.5, 20.3, 10.4], [.. fit.Estimates.Select(estimate => estimate.Value)], 1e-6);
    }

    [Fact]
    public void Other_starts_stand_in_for_a_guess_that_cannot_be_solved()
    {
        var options = new FitOptions { Data = [new("x", [5, 10, 15], [4.0 / 3, 2, 4])], Estimate = ["k"] };
        var model = new Explosive { Parameters = { k = 1 } };

        Close.Relative(0.05, model.Fit(options)["k"].Value, 1e-8);
        Assert.Equal("x", Assert.Throws<SolverException>(() => model.Fit(options with { Starts = 1 })).Quantity);
    }

    [Fact]
    public void Bounds_may_allow_a_negative_value() => Close.Relative(
        -0.5, new Explosive().Fit(new() { Data = [new("x", [2, 6], [0.5, 0.25])], Estimate = [new("k", -10, 10)] })["k"].Value, 1e-8);

    [Fact]
    public void A_let_need_only_have_a_value_where_it_is_observed() => Close.Relative(
        4, new Arrivals().Fit(new() { Data = [new("inverse", [1, 2], [0.25, 0.125])], Estimate = ["rate"] })["rate"].Value, 1e-8);

    [Fact]
    public void A_search_that_runs_out_of_iterations_throws_its_best()
    {
        FitOptions brief = FitData.School with { Starts = 1, MaxIterations = 1 };

        Assert.False(Assert.Throws<FitException>(() => new BoardingSchool().Fit(brief)).Best.Converged);
        Assert.False(new BoardingSchool().TryFit(brief).Converged);
    }

    [Fact]
    public void A_fit_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => new BoardingSchool().Fit(FitData.School, null, new(canceled: true)));

    [Fact]
    public void Bad_input_is_refused_with_its_cause()
    {
        static void Refused(string phrase, FitOptions options) =>
            Assert.Contains(
                phrase, Assert.Throws<ModelException>(() => new BoardingSchool().Fit(options)).Message, StringComparison.Ordinal);

        Refused("Did you mean 'beta'?", FitData.School with { Estimate = ["bta"] });
        Refused("Estimate 'I'.", FitData.School with { Estimate = ["I(0)"] });
        Refused("Declare it as a Let", FitData.School with { Data = [new("I*R", [1, 2], [1, 2])] });
        Refused("twice", FitData.School with { Estimate = ["beta", "beta"] });
        Refused("is an input, a let or a flow", FitData.School with { Estimate = ["infection"] });
        Refused("run from 2 to 1", FitData.School with { Estimate = [new("beta", 2, 1)] });
        Refused("nothing to estimate", FitData.School with { Estimate = [] });
        Refused("Did you mean 'infection'?", FitData.School with { Data = [new("infections", [1, 2], [1, 2])] });
        Refused("cannot determine 2 values", FitData.School with { Data = [new("I", [1], [3])] });
        Refused("no observed value", FitData.School with { Data = [new("I", [1], [double.NaN])] });
        Refused("two rows at t = 1", FitData.School with { Data = [new("infection", [1, 1], [1, 2])] });
        Refused("-2 at t = 2", FitData.School with { Data = [new("I", [1, 2], [1, -2])], Loss = Loss.Poisson });
        Refused("Only the negative binomial", FitData.School with { Dispersion = 3 });
    }
}

using MathNet.Numerics.Distributions;
using Samples;

namespace EpiDsl.Tests.Inference;

[EpiModel, Compartment("X", 20), Parameter("rate", 0.3), Flow("X ->", "rate*X", Name = "loss")]
internal sealed partial class Fading;

[EpiModel, Compartment("X", 1000), Parameter("root", 1), Flow("X ->", "root^2*X")]
internal sealed partial class Mirrored;

[EpiModel, Compartment("X", 0), Parameter("a", 3), Flow("-> X", "a", Name = "ward"), Flow("-> X", "2*a", Name = "icu")]
internal sealed partial class Admissions;

[EpiModel, Compartment("S", 1e5), Compartment("I", 10, Infected = true), Parameter("gamma", 0.2), Input("contact", 0.4)]
[Flow("S -> I", "contact*S*I/1e5", Name = "infection"), Flow("I ->", "gamma*I")]
internal sealed partial class Contacts;

[EpiModel, Compartment("S", 1e9), Compartment("I", 30, Infected = true), Parameter("beta", 0.01)]
[Flow("S -> I", "beta*S*I"), Flow("I ->", "0.2*I")]
internal sealed partial class PerPair;

public class TruthfulFitTests
{
    [Fact]
    public void A_guess_that_is_off_by_many_orders_is_found()
    {
        double[] days = FitData.Days(12);
        FitResult fit =
            new PerPair().Fit(new() { Data = [new("I", days, [.. days.Select(t => 30 * Math.Exp(0.3 * t))])], Estimate = ["beta"] });

        Close.Relative(5e-10, fit["beta"].Value, 1e-4);
    }

    [Fact]
    public void A_case_long_after_the_others_has_its_true_likelihood()
    {
        double[] days = FitData.Days(200), counts = [.. days.Select(t => t == 190 ? 1 : Math.Round(300 * Math.Exp(-0.3 * t)))];
        var model = new Fading { Initial = { X = 900 } };
        FitResult fit = model.Fit(new() { Data = [new("loss", days, counts)], Estimate = ["rate"], Loss = Loss.Poisson });

        double Log(double r) => days.Zip(counts, (t, y) => Poisson.PMFLn(900 * Math.Exp(-r * t) * (Math.Exp(r) - 1), (int)y)).Sum();
        double rate = fit["rate"].Value;
        Close.Relative(Log(rate), fit.LogLikelihood, 1e-7);
        Assert.True(Log(rate) > Math.Max(Log(rate * 1.0001), Log(rate * 0.9999)));
    }

    [Theory]
    [InlineData(0, 4)]
    [InlineData(10, 300)]
    [InlineData(12, double.PositiveInfinity)]
    public void A_range_of_counts_enters_as_its_chance(int low, double high)
    {
        Observations data = new("ward + icu", [1, 3], [7, low]) { Since = [0, 2], UpTo = [double.NaN, high] };
        FitResult fit = new Admissions().Fit(new() { Data = [data], Estimate = ["a"], Loss = Loss.Poisson });

        double Log(double μ) =>
            Poisson.PMFLn(μ, 7) + Math.Log(Enumerable.Range(low, 400).Where(y => y <= high).Sum(y => Poisson.PMF(μ, y)));
        double mean = 3 * fit["a"].Value;
        Close.Relative(Log(mean), fit.LogLikelihood, 1e-8);
        Assert.True(Log(mean) > Math.Max(Log(mean * 1.001), Log(mean * 0.999)));
    }

    [Fact]
    public void A_profile_interval_ends_where_the_likelihood_has_fallen_enough()
    {
        var options = new FitOptions { Data = [new("ward", [1, 2], [1, 2])], Estimate = ["a"], Loss = Loss.Poisson };
        (double low, double high) = new Admissions().Fit(options with { Profile = true })["a"].Interval;

        Assert.All([low, high], a => Close.Absolute(1.9207, (3 * Math.Log(1.5 / a)) - (2 * (1.5 - a)), 0.005));
        new Admissions().Fit(options with { Data = [new("ward", [1, 2], [1, 1])] }).Warns("too narrow");
    }

    [Fact]
    public void Weights_and_separate_variances_give_the_weighted_mean()
    {
        Observations ward = new("ward", [1, 2], [0.9, 1.1]), icu = new("icu", [1, 2], [-6, 14]);
        var options = new FitOptions { Data = [ward.Weighted(12), icu], Estimate = ["a"] };

        Close.Relative(((12 * 1) + (4 * 2)) / 16.0, new Admissions().Fit(options)["a"].Value, 1e-6);
        double a = new Admissions().Fit(options with { Data = [ward, icu], SeparateVariances = true })["a"].Value;
        (double first, double second) = (1 / (0.01 + Math.Pow(a - 1, 2)), 4 / (100 + Math.Pow((2 * a) - 4, 2)));
        Close.Relative((first + (2 * second)) / (first + second), a, 1e-6);
    }

    [Fact]
    public void A_prior_moves_the_estimate_to_the_posterior_mode()
    {
        var priors = new Dictionary<string, Distribution> { ["a"] = Distribution.Gamma(5, 0.5) };
        FitResult fit =
            new Admissions().Fit(new() { Data = [new("ward", [1, 2], [6, 9])], Estimate = ["a"], Loss = Loss.Poisson, Priors = priors });

        Close.Relative((15 + 4) / 4.0, fit["a"].Value, 1e-5);
    }

    [Fact]
    public void Knots_recover_transmission_that_changes()
    {
        static double Contact(double t) => 0.35 + (0.12 * Math.Cos(t / 12));
        (var truth, double[] days) = (new Contacts(), [0, .. FitData.Days(56)]);
        truth.SetInput("contact", TimeSeries.Linear(days, [.. days.Select(Contact)]));
        var model = new Contacts();
        FitResult fit =
            model.Fit(new() { Data = [FitData.Exact(truth, "infection", 56)], Estimate = ["contact"], KnotSpacing = 7, Starts = 2 });

        Assert.All([14, 28, 42], t => Close.Relative(Contact(t), fit[$"contact@{t}"].Value, 0.01));
        fit.ApplyTo(model);
        Close.Relative(truth.Simulate(56).Final.I, model.Simulate(56).Final.I, 0.01);
    }

    [Fact]
    public void An_interval_far_out_in_the_tail_is_that_of_Cauchy_for_one_degree_of_freedom()
    {
        FitResult fit = new BoardingSchool().Fit(FitData.School with { Data = [new("I", [1, 3, 6], [3, 26, 298])], Confidence = 0.9995 });

        Close.Relative(Math.Tan(Math.PI * 0.9995 / 2), (fit["beta"].Interval.High - fit["beta"].Value) / fit["beta"].StandardError, 1e-8);
    }

    [Fact]
    public void Each_series_of_running_totals_has_its_warning()
    {
        var random = new Random(3);
        double[] days = FitData.Days(40);
        Observations Totals(string name)
        {
            double total = 0;
            return new(name, days, [.. days.Select(_ => total += Poisson.Sample(random, 5))]);
        }

        var options = new FitOptions { Data = [Totals("X"), Totals("ward")], Estimate = ["a"], Loss = Loss.NegativeBinomial };
        FitResult fit = new Admissions().Fit(options);
        fit.Warns("'ward' never falls");
        Assert.Contains(fit.CodedWarnings, warning => warning.Code == WarningCode.Residuals && warning.Message.Contains("'X'"));
    }
}

using EpiDsl.Inference;
using MathNet.Numerics.Distributions;
using Samples;

namespace EpiDsl.Tests.Inference;

public class PosteriorTests
{
    private static readonly FitOptions School = FitData.School with
    {
        Loss = Loss.NegativeBinomial,
        Priors = new Dictionary<string, Distribution>
        {
            ["beta"] = Distribution.Normal(2, 1, 0, double.PositiveInfinity),
            ["gamma"] = Distribution.Normal(0.4, 0.5, 0, double.PositiveInfinity),
        },
        DispersionPrior = Distribution.Gamma(1, 0.2),
        Posterior = true,
    };

    /// <summary>The expected values are by quadrature. Each may be missed by four of its Monte Carlo errors.</summary>
    [Fact]
    public void The_boarding_school_has_the_posterior_and_the_forecast_that_quadrature_gives()
    {
        var model = new BoardingSchool();
        Forecast forecast = model.Forecast(new() { Fit = School, Ahead = 1 });
        Posterior posterior = forecast.Fit.Posterior!;
        foreach ((string name, double mean, double sd) in new[] { ("beta", 1.73493, 0.05286), ("gamma", 0.54197, 0.04537),
            ("1/k(I)", 0.13749, 0.07483) })
        {
            Marginal marginal = posterior[name];
            Assert.InRange(marginal.EffectiveSize, 1500, 15_000);
            Close.Absolute(mean, marginal.Sample.Mean, 4 * sd / Math.Sqrt(marginal.EffectiveSize));
            Close.Relative(sd, marginal.Sample.StandardDeviation, 0.1);
        }

        Close.Relative(242.75, forecast.Series[0].Values[5].Mean, 0.03);
        Close.Relative(463, forecast.Series[0].Values[5].Quantile(0.975), 0.06);
        Close.Relative(9.752, forecast.Series[0].Values[14].Mean, 0.04);
        MeasureResult r0 = model.Ensemble(new() { Draws = posterior.Draws, Measures = [Measure.ReproductionNumber] }).Measures[0];
        Assert.All(new[] { (0.025, 2.73697), (0.5, 3.20331), (0.975, 3.82675) }, q => Close.Relative(q.Item2, r0.Quantile(q.Item1), 0.025));
    }

    /// <summary>Talts et al. (2018): a value drawn from the prior has a uniform rank in the posterior of data drawn from it.</summary>
    [Fact]
    public void The_ranks_of_true_values_are_uniform()
    {
        const int Trials = 60, Bins = 5;
        var random = new Random(1);
        (Distribution rate, Distribution start) = (Distribution.Gamma(6, 0.05), Distribution.Uniform(10, 40));
        int[] counts = new int[Bins];
        for (int trial = 0; trial < Trials; trial++)
        {
            (double r, double x) = (rate.Quantile(random.NextDouble()), start.Quantile(random.NextDouble()));
            double[] days = FitData.Days(5), seen = [.. days.Select(t => (double)Poisson.Sample(random, x * Math.Exp(-r * t)))];
            Draws draws = new Fading().Fit(new()
            {
                Data = [new("X", days, seen)],
                Estimate = ["rate", "X"],
                Loss = Loss.Poisson,
                Priors = new Dictionary<string, Distribution> { ["rate"] = rate, ["X"] = start },
                Posterior = true,
                Draws = 600,
                Starts = 1,
                Seed = trial,
            }).Draws!;
            counts[Math.Min((int)(Bins * draws["rate"].ChanceAbove(r)), Bins - 1)]++;
            counts[Math.Min((int)(Bins * draws["X"].ChanceAbove(x)), Bins - 1)]++;
        }

        double expected = 2.0 * Trials / Bins;
        Assert.InRange(counts.Sum(count => Math.Pow(count - expected, 2) / expected), 0, ChiSquared.InvCDF(Bins - 1, 0.99));
    }

    [Theory]
    [InlineData(Loss.LeastSquares)]
    [InlineData(Loss.NegativeBinomial)]
    public void The_gradient_matches_differences_with_knots_ranges_and_priors(Loss loss)
    {
        var model = new Contacts();
        double[] days = FitData.Days(20), counts = [.. days.Select(t => t < 4 ? 0 : Math.Round(5 + t + (3 * Math.Sin(t))))];
        var options = new FitOptions
        {
            Data = [new("infection", days, counts) { UpTo = [.. days.Select(t => t < 4 ? 6 : t == 20 ? 500 : double.NaN)] }],
            Estimate = ["contact", new("gamma", 0.05, 1), "I"],
            Priors = new Dictionary<string, Distribution> { ["gamma"] = Distribution.Beta(2, 5), ["I"] = Distribution.LogNormal(2, 1) },
            KnotSpacing = 10,
            Loss = loss,
            Starts = 1,
        };
        var predictor = new Predictor(new(model.Settings, options.Estimate, options), new(model.Info, options), CancellationToken.None);
        Variable[] variables = [.. Enumerable.Range(0, 5).Select(j => Variable.Of(predictor.Unknowns[j])), Variable.Deviation("", 1)];
        var density = new LogPosterior(predictor, new Multistart(predictor, options, null).Run(), variables, together: true)
        {
            Accuracy = new(1e-11, 1),
        };
        double[] w = [-0.8, -0.9, -1.1, -1, 2, 0.3], gradient = new double[w.Length];
        density.At(w, gradient);
        double At(int j, double change) => density.At([.. w.Select((at, k) => k == j ? at + change : at)], new double[w.Length]);
        Assert.All(gradient.Index(), slope => Close.Relative((At(slope.Index, 1e-4) - At(slope.Index, -1e-4)) / 2e-4, slope.Item, 1e-4));
    }

    [Fact]
    public void Chains_in_two_modes_are_not_passed_off()
    {
        double[] days = FitData.Days(8), seen = [.. days.Select(t => Math.Round(1000 * Math.Exp(-0.25 * t)))];
        var options =
            new FitOptions { Data = [new("X", days, seen)], Estimate = [new("root", -2, 2)], Loss = Loss.Poisson, Posterior = true };

        FitException failure = Assert.Throws<FitException>(() => new Mirrored().Fit(options with { Draws = 400 }));
        Assert.True(failure.Best.Posterior!["root"].RHat > 1.5);
    }

    [Fact]
    public void The_effective_size_of_an_autoregression_is_that_of_theory()
    {
        var random = new Random(2);
        double[][] chains = [.. Enumerable.Range(0, 4).Select(_ => new double[5000])];
        foreach ((double[] chain, int i) in chains.SelectMany(chain => Enumerable.Range(1, 4999).Select(i => (chain, i))))
        {
            chain[i] = (0.6 * chain[i - 1]) + Normal.Sample(random, 0, 1);
        }

        Close.Relative(20_000 * 0.4 / 1.6, Mixing.Of(chains).EffectiveSize, 0.1);
    }

    [Fact]
    public void Normal_draws_keep_the_errors_and_the_correlation_of_the_fit()
    {
        FitResult fit = new BoardingSchool().Fit(FitData.School with { Draws = 5000 });

        Close.Relative(fit["beta"].StandardError, fit.Draws!["beta"].StandardDeviation, 0.04);
        double found = MathNet.Numerics.Statistics.Correlation.Pearson(fit.Draws.Rows.Select(r => r[0]), fit.Draws.Rows.Select(r => r[1]));
        Close.Absolute(fit.Correlation("beta", "gamma"), found, 0.04);
    }

    [Fact]
    public void A_holdout_is_kept_from_the_fit_and_scored_by_the_definition()
    {
        Forecast forecast = new BoardingSchool().Forecast(new() { Fit = School with { Posterior = false }, Holdout = 3 });

        static double Interval(Sample s, double y, double α) => s.Quantile(1 - (α / 2)) - s.Quantile(α / 2)
            + (2 / α * (Math.Max(s.Quantile(α / 2) - y, 0) + Math.Max(y - s.Quantile(1 - (α / 2)), 0)));
        double score = forecast.Series[0].Values.Zip(FitData.InBed.Values).Skip(11).Average(row =>
            ((Math.Abs(row.Second - row.First.Quantile(0.5)) / 2) + Forecast.Levels.Take(11)
                .Sum(p => p * Interval(row.First, row.Second, 2 * p))) / 11.5);
        Assert.Equal((11, 3), (forecast.Fit.Series[0].Times.Count, forecast.Score!.Rows));
        Close.Relative(score, forecast.Score.WeightedIntervalScore, 1e-9);
    }
}

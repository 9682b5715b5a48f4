using EpiDsl.Solving;
using EpiDsl.Stochastic;
using MathNet.Numerics.Statistics;

namespace EpiDsl.Tests.Stochastic;

/// <summary>The references are from the master equation, or closed forms. Each test is seeded, and allows four standard errors.</summary>
public sealed class StochasticTests
{
    [Theory, InlineData(StochasticMethod.Exact), InlineData(StochasticMethod.Leap)]
    public void An_outbreak_follows_the_master_equation(StochasticMethod method)
    {
        StochasticResult result = new Town().SimulateStochastic(new() { Runs = 10_000, Times = [250], Method = method });

        NearMean(100.32312, 299.72843, result.Mean["S"][0], result.Runs);
        NearMean(174.32321, 65.89174, result.Mean["I"][0], result.Runs);
        NearShare(0.1001237, result.Extinct!.Value, result.Runs);
        Assert.Equal(65.89174, result.StandardDeviation["I"][0], 3.0);
        Assert.Equal(999 - result.Mean["S"][0], result.Outbreaks[0].FinalSizes.Average(), 1e-9);
    }

    [Fact]
    public void The_final_size_among_ten_has_its_exact_distribution()
    {
        double[] chances = [0.3571429, 0.0950972, 0.0550331, 0.0431356, 0.0409888, 0.0450935, 0.0558527, 0.0756359, 0.1057387, 0.1262816];
        StochasticResult result = new Town { Initial = { S = 9 }, Parameters = { beta = 0.2, gamma = 1 } }
            .SimulateStochastic(new() { Runs = 50_000, Times = [250] });

        Assert.All(chances, (chance, size) => NearShare(chance, result.Outbreaks[0].FinalSizes.Count(n => n == size) / 5e4, result.Runs));
    }

    [Fact]
    public void An_endemic_household_clears_in_its_mean_time()
    {
        IReadOnlyList<double> durations = new Household().SimulateStochastic(new() { Runs = 20_000, Times = [1] }).Outbreaks[0].Durations;

        NearMean(6.0016465, durations.StandardDeviation(), durations.Average(), durations.Count);
    }

    [Theory, InlineData(0, 0.59343851), InlineData(10, 0.91381468)]
    public void Rates_that_change_with_time_are_not_frozen_between_transitions(double seeded, double extinct)
    {
        StochasticResult result = new SeasonalBirths { Parameters = { seeded = seeded } }
            .SimulateStochastic(new() { Runs = 3000, Times = [120], Method = StochasticMethod.Leap });

        NearShare(extinct, result.Extinct!.Value, result.Runs);
    }

    [Fact]
    public void Leaps_among_a_billion_follow_the_differential_equations()
    {
        var model = new Town { Initial = { S = 1e9, I = 1e6 }, Parameters = { beta = 5e-10, gamma = 0.2 } };
        StochasticResult result = model.SimulateStochastic(new() { Runs = 50, Times = [10, 20, 30], Until = 30 });

        Assert.All(model.Simulate(new() { Times = result.Times })["I"], (mean, i) => Assert.Equal(1, result.Mean["I"][i] / mean, 2e-3));
        Assert.InRange(result.Leaps / result.Runs, 100, 1000);
    }

    [Fact]
    public void Leaps_keep_the_spread_of_a_linear_birth_and_death()
    {
        // Kendall: the variance is n (b + d)/(b − d) g (g − 1), where g is the growth of the mean.
        var model = new Town { Initial = { S = 1e15, I = 1000 }, Parameters = { beta = 0.5e-15, gamma = 0.2 } };
        StochasticResult result =
            model.SimulateStochastic(new() { Runs = 20_000, Times = [10], Until = 10, Method = StochasticMethod.Leap });

        double growth = Math.Exp(3), spread = Math.Sqrt(1000 * 0.7 / 0.3 * growth * (growth - 1));
        NearMean(1000 * growth, spread, result.Mean["I"][0], result.Runs);
        Assert.Equal(1, result.StandardDeviation["I"][0] / spread, 4 / Math.Sqrt(2 * result.Runs));
    }

    [Theory, InlineData(0.3), InlineData(9.9), InlineData(10), InlineData(400), InlineData(1e12)]
    public void Poisson_counts_have_their_mean_and_variance(double mean)
    {
        var chance = new Chance();
        chance.Begin(seed: 1, run: 0);
        double[] counts = [.. Enumerable.Range(0, 200_000).Select(_ => chance.Poisson(mean) - mean)];

        NearMean(0, Math.Sqrt(mean), counts.Average(), counts.Length);
        NearMean(mean, Math.Sqrt(mean + (2 * mean * mean)), counts.Variance(), counts.Length);
    }

    [Fact]
    public void A_run_depends_on_the_seed_and_its_number_alone()
    {
        IEnumerable<double> Sizes(StochasticOptions options) => new Town().SimulateStochastic(options).Outbreaks[0].Peaks.Take(40);

        Assert.Equal(Sizes(new() { Runs = 40, Threads = 1 }), Sizes(new() { Runs = 200, Threads = 3, Times = [7] }));
        Assert.NotEqual(Sizes(new() { Runs = 40 }), Sizes(new() { Runs = 40, Seed = 2 }));
    }

    [Fact]
    public void Renewing_only_the_rates_that_change_gives_the_same_runs()
    {
        var model = new Ring();
        model.Set("C", [.. Enumerable.Range(0, 144).Select(i => i / 12 == i % 12 ? 1 : (i / 12) - (i % 12) == 1 ? 0.2 : 0)]);
        var plan = new StochasticPlan(model.Kernels, new() { Method = StochasticMethod.Exact }, model.Horizon);
        (var sparse, var whole) = (new Walker(plan, default), new Walk(plan));

        sparse.Run(0, new SampledSolution([20], 1));
        whole.Begin(0, new SampledSolution([20], 1));
        new ExactMethod(plan, whole).Advance(plan.Timeline.SegmentAt(0), int.MaxValue);

        Assert.InRange(plan.Dependents!.Max(readers => readers.Length), 2, 12);
        Assert.InRange(whole.Moves, 1000, 100_000);
        Assert.Equal(whole.X, sparse.Walk.X);
    }

    [Fact]
    public void A_departure_and_an_arrival_at_one_rate_are_one_move() => Assert.Equal(
        new Town().SimulateStochastic(new() { Runs = 20 }).Mean["I"], new TownInHalves().SimulateStochastic(new() { Runs = 20 }).Mean["I"]);

    [Fact]
    public void A_pulse_moves_whole_members_and_keeps_its_mean()
    {
        StochasticResult result = new Campaign().SimulateStochastic(new() { Times = [4, 5] });

        Assert.Equal(0, result.Mean["V"][0]);
        NearMean(31.5, Math.Sqrt(0.75), result.Mean["V"][1], result.Runs);
        Assert.All(result.Paths, path => Assert.Equal(315, path["S"][1] + path["V"][1]));
        Assert.All(result.Paths, path => Assert.InRange(path["S[2]"][1], 94, 95));
    }

    [Fact]
    public void An_event_fires_at_the_transition_that_makes_it_due()
    {
        StochasticResult result = new Buckets().SimulateStochastic(new() { Times = [10] });

        Assert.Equal(89, result.Bands.Single(band => band.Name == "X[south]").Quantile(1)[0]);
        NearMean(700, Math.Sqrt(700), result.Mean["X[south]"][0] + (90 * result.Mean["loads[south]"][0]), result.Runs);
    }

    [Fact]
    public void What_is_no_stochastic_process_is_named()
    {
        Assert.Contains("'S' starts at 0.99", Assert.Throws<ModelException>(() => new Latent().SimulateStochastic()).Message);
        Assert.Contains("'arrival' is -1", FailureOf(new() { Parameters = { inflow = -1 } }));
        Assert.Contains("'removal' takes 'X' to -1", FailureOf(new() { Parameters = { outflow = 9 } }));

        static string FailureOf(Depot model) => Assert.Throws<SolverException>(() => model.SimulateStochastic()).Message;
    }

    [Fact]
    public void One_case_dies_out_as_in_the_branching_process()
    {
        IReadOnlyDictionary<string, double> latent = new Latent().ExtinctionProbabilities(), bites = new Bites().ExtinctionProbabilities();

        Assert.Equal(0.48095238, latent["E"], 1e-8);
        Assert.Equal(0.455, latent["I"], 1e-8);
        Assert.Equal(5.0 / 12, bites["Ih"], 1e-10);
        Assert.Equal(8.0 / 15, bites["Iv"], 1e-10);
        Assert.Equal([1, 1], new Latent { Parameters = { beta = 0.2 } }.ExtinctionProbabilities().Values);
    }

    private static void NearMean(double mean, double spread, double found, int runs) =>
        Assert.Equal(mean, found, 4 * spread / Math.Sqrt(runs));

    private static void NearShare(double chance, double found, int runs) => NearMean(chance, Math.Sqrt(chance * (1 - chance)), found, runs);
}

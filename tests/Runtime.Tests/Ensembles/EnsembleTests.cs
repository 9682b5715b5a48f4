using Samples;
using static EpiDsl.Tests.Ensembles.Trials;

namespace EpiDsl.Tests.Ensembles;

public class EnsembleTests
{
    private static readonly EnsembleOptions Large =
        Options("beta=0.2..0.8; gamma=gamma(20, 0.01)", "peak(I)", samples: 5000) with { TimePoints = 6 };

    [Fact]
    public void Threads_and_shards_change_no_digit()
    {
        EnsembleOptions options = Large with { Sobol = true, Samples = 2500, Design = SamplingDesign.LatinHypercube };
        string alone = new Seir().Ensemble(options with { Threads = 1 }).Transcript();
        Assert.Equal(alone, new Seir().Ensemble(options with { Threads = 5 }).Transcript());
        Assert.Equal(
            alone, EnsembleResult.Merge(((int[])[3, 7, 1, 5, 2, 6, 4]).Select(i => new Seir().EnsembleShard(i, 7, options))).Transcript());
        Assert.NotEqual(alone, new Seir().Ensemble(options with { Seed = 2 }).Transcript());
    }

    [Fact]
    public void Shards_change_no_digit_where_rates_use_exp_and_cos()
    {
        EnsembleOptions options = Options("period=loguniform(5, 5000); width=loguniform(0.5, 50)", "final(x)", samples: 64);
        Assert.All([options, options with { Steps = 500 }], asked => Assert.Equal(
            new Seasons().Ensemble(asked).Transcript(),
            EnsembleResult.Merge(Enumerable.Range(1, 13).Select(i => new Seasons().EnsembleShard(i, 13, asked))).Transcript()));
    }

    [Fact]
    public void A_dip_below_zero_between_fixed_steps_that_are_not_recorded_warns()
    {
        EnsembleResult result = new Seasons().Ensemble(Options("period=99..101", "final(y)") with { Steps = 500, Bands = [] });
        Assert.Matches("^21 of 21 .*'y' turns negative", Assert.Single(result.Warnings));
    }

    [Fact]
    public void A_spread_within_the_solvers_error_warns() => Assert.Contains(
        "no more than the solver may err",
        Assert.Single(new Chain().Ensemble(Options("a=2..3", "integral(passage)")).Warnings),
        StringComparison.Ordinal);

    [Fact]
    public void A_quantity_that_swings_too_fast_to_follow_warns() => Assert.Contains(
        "too often to follow", new Chain().Ensemble(Options("a=1..2", "integral(hum)", samples: 2)).Warnings[0], StringComparison.Ordinal);

    [Fact]
    public void A_failure_says_that_a_rate_was_drawn_below_zero() => Assert.StartsWith(
        "'gamma' was drawn below 0",
        new Seir().Ensemble(Options("gamma=normal(0.1, 0.1)", "r0")).Failures[0].Cause,
        StringComparison.Ordinal);

    [Fact]
    public void Bands_of_many_members_keep_their_stated_accuracy()
    {
        EnsembleResult result = new Seir().Ensemble(Large with { Measures = [Measure.Final("R")], Bands = ["R"] });
        Assert.InRange(result.Bands[0].RelativeAccuracy, 1e-6, 0.005);
        Assert.All([0, 0.025, 0.5, 0.975, 1], p => Close.Relative(
            result.Measures[0].Quantile(p), result.Bands[0].Quantile(p)[^1], result.Bands[0].RelativeAccuracy));
    }

    [Fact]
    public void R0_and_the_optimum_are_found_anew_for_each_member()
    {
        var model = new AvianInfluenza();
        EnsembleResult result = model.Ensemble(Options("beta3=0.03..0.09", "R0; objective", samples: 4));
        Assert.Empty(result.Bands);
        for (int i = 0; i < result.Members; i++)
        {
            Close.Relative(result.ValuesOf(i)["beta3"] / 0.02, result.Measures[0].Values[i], 1e-9);
            Assert.Equal(result.Member(model, i).Optimize(new() { Tolerance = 1e-6 }).Objective, result.Measures[1].Values[i]);
        }
    }

    [Fact]
    public void A_stratified_name_sums_its_groups()
    {
        EnsembleResult result = new Places().Ensemble(Options("share[town]=0.1..0.3", "final(X); final(X[town]); integral(loss)"));
        double[] town = [.. Enumerable.Range(0, result.Members).Select(i => Math.Exp(-10 * result.ValuesOf(i)["share[town]"]))];
        Close.Mixed([.. town.Select(x => x + Math.Exp(-10))], result.Measures[0].Values, 1e-7);
        Close.Mixed(town, result.Measures[1].Values, 1e-7);
        Close.Mixed([.. town.Select(x => 2 - x - Math.Exp(-10))], result.Measures[2].Values, 1e-7);
    }

    [Fact]
    public void An_end_time_of_zero_gives_the_initial_state()
    {
        EnsembleResult result = new Campaign().Ensemble(Options("S=100..200", "final(S); peak(S); integral(S)") with { Until = 0 });
        Assert.All(Enumerable.Range(0, result.Members), i => Close.Mixed(
            [0.9 * result.ValuesOf(i)["S"], 0.9 * result.ValuesOf(i)["S"], 0],
            [.. result.Measures.Select(measure => measure.Values[i])],
            1e-14));
    }

    [Fact]
    public void A_let_fails_a_member_only_where_it_is_read()
    {
        Assert.Empty(new Chain().Ensemble(Options("a=1..2", "final(ratio)")).Failures);
        SolverException failure = Assert.Throws<SolverException>(() => new Chain().Ensemble(Options("a=1..2", "peak(ratio)")));
        Assert.Matches(
            @"^Every member failed.* member 0 \(a = 1.\d+\): The quantity in peak\(ratio\) is not .* at t = 0\.", failure.Message);
    }

    [Fact]
    public void Impossible_draws_fail_and_doubtful_ones_warn()
    {
        EnsembleResult hazard = new Hazard().Ensemble(
            Options("rate=-1..3", "final(y)", samples: 20) with { Sobol = true, Design = SamplingDesign.LatinHypercube });
        Assert.Equal(15, hazard.Failures.Count);
        Assert.Contains("'root' comes to NaN", hazard.Failures[0].Cause, StringComparison.Ordinal);
        Assert.True(double.IsFinite(hazard.Measures[0].TotalSobol["rate"].Value));

        Assert.Matches("^10 of 20 .*'b' was drawn below 0", Assert.Single(
            new Chain().Ensemble(Options("b=normal(0, 0.1)", "", samples: 20)).Warnings));
        Assert.Matches("^5 of 20 .*'S' starts below 0", Assert.Single(new Seir().Ensemble(Options("N0=9..13", "", samples: 20)).Warnings));
    }

    [Theory]
    [InlineData("", "final(X)", "something to vary")]
    [InlineData("shore=1..2", "final(X)", "Did you mean 'share'?")]
    [InlineData("share=1..2; share[town]=1..2", "final(X)", "varied twice")]
    [InlineData("k=1..2", "final(X)", "The horizon depends on 'k'")]
    [InlineData("share=1..2", "peak(los)", "Did you mean 'loss'?")]
    [InlineData("share=1..2", "peak(X); peak(X)", "asked for twice")]
    [InlineData("share=1..2", "final(X)/final(X)", "is not a measure")]
    [InlineData("share=1..2", "objective", "no objective")]
    [InlineData("share=1..2", "r0", "Infected")]
    public void Bad_options_are_refused_before_any_work(string vary, string measures, string remedy) => Assert.Contains(
        remedy, Assert.Throws<ModelException>(() => new Places().Ensemble(Options(vary, measures))).Message, StringComparison.Ordinal);

    [Fact]
    public void A_merge_names_every_shard_that_is_wrong()
    {
        EnsembleOptions options = Large with { Samples = 16 };
        EnsembleShard Shard(int number) => new Seir().EnsembleShard(number, 8, options);
        EnsembleShard[] shards =
        [
            new Seir { Parameters = { sigma = 1 } }.EnsembleShard(4, 8, options), Shard(1), Shard(2), Shard(2), Shard(6),
            new Seir().EnsembleShard(5, 8, options with { Seed = 9 }), Shard(8),
        ];
        Assert.Collection(
            Assert.Throws<ModelException>(() => EnsembleResult.Merge(shards)).Message.Split('\n'),
            line => Assert.StartsWith("Shard 4/8 is from another model", line, StringComparison.Ordinal),
            line => Assert.Equal("Shard 5/8 is from another design: its seed is 9, not 1.", line),
            line => Assert.Equal("Shard 2/8 is doubled. Keep one.", line),
            line => Assert.Equal("Shards 3/8 to 5/8 are missing.", line),
            line => Assert.Equal("Shard 7/8 is missing.", line));
        Assert.Throws<ModelException>(() => EnsembleResult.Merge([new Seir().EnsembleShard(1, 1, options) with { Histograms = [] }]));
    }

    [Fact]
    public void A_run_reports_its_progress_and_can_be_cancelled()
    {
        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() => new Seir().Ensemble(Large, new StopEarly(stop), stop.Token));
    }

    private sealed class StopEarly(CancellationTokenSource stop) : IProgress<SolverProgress>
    {
        public void Report(SolverProgress value)
        {
            Assert.InRange(value.Fraction!.Value, 0.001, 0.9);
            stop.Cancel();
        }
    }
}

using Samples;

namespace EpiDsl.Tests.Direct;

public sealed class PieceTests
{
    [Fact]
    public void One_piece_is_the_best_constant()
    {
        var model = new Ebola { Parameters = { A = 2000 } };
        Optimization best = Replay.Verified(model, new() { Pieces = 1 });
        double u = best.ValueAt("u", 20);
        Assert.All(
            (double[])[u - 0.003, u + 0.003],
            other => Assert.True(model.Evaluate(Policy.Baseline.With("u", other)).Objective > best.Objective));
    }

    [Fact]
    public void The_last_piece_of_a_given_length_is_short()
    {
        Optimization best = Replay.Verified(new Distancing(), new() { PieceLength = 14 });
        Assert.Equal(8, best["u"].Distinct().Count());
        Assert.All(best.Times.Zip(best["u"]), row => Assert.Equal(best.ValueAt("u", (14 * Math.Floor(row.First / 14)) + 1), row.Second));
    }

    [Theory]
    [InlineData(typeof(Lockdown))]
    [InlineData(typeof(FlattenTheCurve))]
    [InlineData(typeof(Vaccination))]
    [InlineData(typeof(Eventful))]
    [InlineData(typeof(Tumour))]
    public void Finer_pieces_close_in_on_the_free_optimum(Type type)
    {
        var model = (Model)Activator.CreateInstance(type)!;
        double free = model.Optimize().Objective;
        double[] losses =
            [.. ((int[])[8, 32, 256]).Select(pieces => (Replay.Verified(model, new() { Pieces = pieces }).Objective / free) - 1)];
        Assert.InRange(losses[1], losses[2] - 1e-6, losses[0] + 1e-6);
        Assert.InRange(losses[2], -1e-6, 0.1 * losses[0]);
    }

    [Fact]
    public void Pieces_stretch_with_a_free_end_across_pulses() =>
        Close.Relative(4.691, Replay.Verified(new Deliveries(), new() { Pieces = 13 }).Horizon, 1e-6);

    [Fact]
    public void Fixed_steps_are_kept_and_the_ceiling_holds_between_them()
    {
        var model = new FlattenTheCurve();
        Optimization best = model.Optimize(new() { Steps = 100 });
        Assert.Equal(100, best.Steps);
        Close.Absolute(0, Replay.Violation(model.Evaluate(best.Policy)), 1e-6);
        Assert.InRange((best.Objective / 2.3380631) - 1, 0, 3 * best.ErrorEstimate);
    }
}

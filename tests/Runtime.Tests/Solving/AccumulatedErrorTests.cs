namespace EpiDsl.Tests.Solving;

/// <summary>Runs in which a tolerance of 1e-8 a step is not enough. Expected values are from SciPy's DOP853 at 1e-13.</summary>
public class AccumulatedErrorTests
{
    [Fact]
    public void A_hundred_cycles_keep_their_phase() => AssertAccurate(new Cycles(), 952.5, [1.340436254, 3.912456609]);

    [Fact]
    public void A_century_of_seasons_among_a_billion_people() =>
        AssertAccurate(new Measles(), 15_421.25, [60460736.18, 281473.9483, 173844.9295]);

    [Fact]
    public void Corners_of_min_and_max() => AssertAccurate(new Capacities(), 114.75, [1.015479144, 0.9583927216]);

    [Fact]
    public void A_seed_that_arrives_below_the_absolute_tolerance() => AssertAccurate(new LateSeed(), 305, [999898.7286, 37.9735873]);

    [Fact]
    public void Chaos_is_not_passed_off_as_accurate()
    {
        Assert.Contains("as in chaos", Assert.Single(new Lorenz().Simulate().Warnings));
        Assert.Empty(new Lorenz().Simulate(5).Warnings);
    }

    [Fact]
    public void Fine_RK4_steps_are_not_blamed_for_the_drift_of_their_check() =>
        Assert.Empty(new Cycles().Simulate(new() { Steps = 3_000_000, Times = [3000] }).Warnings);

    [Fact]
    public void A_given_tolerance_is_taken_at_its_word() =>
        Assert.InRange(new Cycles().Simulate(new() { RelativeTolerance = 1e-8 }).Steps, 1, new Cycles().Simulate().Steps / 2);

    private static void AssertAccurate(Model model, double t, double[] expected)
    {
        Simulation run = model.Simulate();
        Close.Mixed(expected, run.StateAt(t), 1e-6);
        Assert.Empty(run.Warnings);
    }
}

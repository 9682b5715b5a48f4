using Samples;

namespace EpiDsl.Tests.Solving;

public class FailureTests
{
    [Theory]
    [MemberData(nameof(BreakTests.Methods), MemberType = typeof(BreakTests))]
    public void A_negative_compartment_is_named_with_its_time_and_not_clipped(SimulationMethod method)
    {
        var run = new Drain().Simulate(new() { Method = method });
        Assert.StartsWith("'S' turns negative at t = 10, and falls to -10.", Assert.Single(run.Warnings));
        Close.Absolute(-10, run.Final.S, 1e-9);
    }

    [Fact]
    public void A_dip_within_one_step_is_seen() =>
        Assert.StartsWith("'x' turns negative at t = 4.29289,", Assert.Single(new Parabola().Simulate().Warnings));

    [Theory]
    [InlineData(null)]
    [InlineData(1e-3)]
    public void A_decay_to_nothing_raises_no_alarm(double? tolerance) => Assert.Empty(
        new Decay().Simulate(new() { Until = 1e4, RelativeTolerance = tolerance, AbsoluteTolerance = tolerance }).Warnings);

    [Theory]
    [MemberData(nameof(BreakTests.Methods), MemberType = typeof(BreakTests))]
    public void A_rate_without_a_value_names_its_flow_and_the_time(SimulationMethod method)
    {
        SolverException atOnce = Assert.Throws<SolverException>(() => new ZeroOverZero().Simulate(new() { Method = method }));
        Assert.Equal(("ratio", 0), (atOnce.Quantity, atOnce.Time));

        SolverException later = Assert.Throws<SolverException>(() => new LogOfEmpty().Simulate(new() { Method = method }));
        Assert.Contains("'growth' is NaN at t = 10, and 'size' is not finite either", later.Message);
    }

    [Theory]
    [MemberData(nameof(BreakTests.Methods), MemberType = typeof(BreakTests))]
    public void A_blow_up_names_its_time(SimulationMethod method) => Assert.StartsWith(
        "'x' grows without bound near t = 1,",
        Assert.Throws<SolverException>(() => new BlowUp().Simulate(new() { Until = 2, Method = method })).Message);

    [Fact]
    public void Growth_beyond_the_largest_number_is_a_blow_up() => Assert.StartsWith(
        "'x' grows without bound near t = 70",
        Assert.Throws<SolverException>(() => new Decay { Parameters = { k = -1 } }.Simulate(1000)).Message);

    [Fact]
    public void An_unstable_step_says_so()
    {
        SolverException failure = Assert.Throws<SolverException>(() => new Decay().Simulate(new() { Until = 10, Steps = 10 }));
        Assert.StartsWith("RK4 with a step of 1 is unstable: at t = 0, 'x' has a rate of 3,", failure.Message);
        Assert.Contains("Use 11 steps or more", failure.Message);
    }

    [Fact]
    public void Rk4_on_Ebola_says_how_many_steps_it_needs()
    {
        SolverException failure = Assert.Throws<SolverException>(() => new Ebola().Simulate(new() { Steps = 80_000, Times = [40] }));
        Assert.Equal("S", failure.Quantity);
        Assert.Contains("Use 88000 steps or more", failure.Message);
        Close.Relative(1685.850543, new Ebola().Simulate(new() { Steps = 88_000, Times = [40] }).Final.I, 1e-8);
    }

    [Fact]
    public void A_coarse_step_warns_and_gives_the_textbook_number()
    {
        var run = new Decay { Parameters = { k = 1 } }.Simulate(new() { Until = 2, Steps = 2 });
        Close.Relative(0.375 * 0.375, run.Final.x, 1e-15);
        Assert.StartsWith("RK4 with a step of 1 is too coarse: at t = 1, 'x' is off by 0.0071", Assert.Single(run.Warnings));
    }

    [Fact]
    public void Bad_options_are_refused_with_the_cause()
    {
        (SimulationOptions Options, string Cause)[] cases =
        [
            (new(), "no end time"),
            (new() { Until = -1 }, "not -1"),
            (new() { Until = double.NaN }, "not NaN"),
            (new() { Times = [] }, "empty"),
            (new() { Times = [1, double.NaN] }, "not NaN"),
            (new() { Until = 1, Times = [2] }, "after the end"),
            (new() { Until = 1, Steps = 0 }, "at least 1"),
            (new() { Until = 1, Steps = 5, Method = SimulationMethod.Stiff }, "its own steps"),
            (new() { Until = 1, Steps = 5, RelativeTolerance = 1e-3 }, "no tolerances"),
            (new() { Until = 1, RelativeTolerance = 0 }, "relative tolerance"),
            (new() { Until = 1, AbsoluteTolerance = -1 }, "absolute tolerance"),
            (new() { Until = 1, Method = (SimulationMethod)9 }, "no method"),
            (new() { Until = 1, Policy = Policy.Baseline.With("u", 1) }, "no control 'u'"),
        ];
        Assert.All(
            cases, bad => Assert.Contains(bad.Cause, Assert.Throws<ModelException>(() => new Decay().Simulate(bad.Options)).Message));
    }
}

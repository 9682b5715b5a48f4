using EpiDsl.Solving;

namespace EpiDsl.Tests.Solving;

/// <summary>Conditions, inputs and pulses.</summary>
public class BreakTests
{
    public static TheoryData<SimulationMethod> Methods => [.. Enum.GetValues<SimulationMethod>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_method_lands_on_both_ends_of_a_short_window(SimulationMethod method)
    {
        var run = new Window().Simulate(new() { Method = method, Steps = method == SimulationMethod.Rk4 ? 33_333 : null });
        Close.Absolute(0.22313016, run.Final.x, 1e-8);
        Assert.Equal(1, run.At(10.1).x);
        Assert.Equal([10.1, 10.4], new Timeline(new Window().Kernels, 100).Breaks);
    }

    [Fact]
    public void Rk4_splits_only_the_steps_that_hold_a_break()
    {
        Assert.Equal(10_000, new Window().Simulate(new() { Steps = 10_000, Times = [100] }).Steps);
        Assert.Equal(10_003, new Window().Simulate(new() { Steps = 10_001, Times = [100] }).Steps);
    }

    [Theory]
    [InlineData(0, 10)]
    [InlineData(0, 1024)]
    [InlineData(0.999999, 30)]
    public void Every_window_of_a_periodic_condition_is_found(double level, double end) =>
        Close.Relative(end * Math.Acos(level) / Math.PI, new Terms { Parameters = { level = level } }.Simulate(end).Final.x, 1e-8);

    [Fact]
    public void A_brief_smooth_bump_is_not_passed_over() => Close.Relative(0.2 * Math.Sqrt(Math.PI), new Bump().Simulate().Final.x, 1e-6);

    [Theory]
    [MemberData(nameof(Methods))]
    public void Inputs_are_stepwise_or_linear(SimulationMethod method)
    {
        var model = new Forced();
        double Exposure() => -Math.Log(model.Simulate(new() { Method = method }).Final.x);
        Close.Relative(1, Exposure(), 1e-7);
        model.SetInput("rate", TimeSeries.Stepwise([-1, 3.001, 3.002, 20], [0, 5, 0.1, 9]));
        Close.Relative(0.005 + 0.6998, Exposure(), 1e-7);
        model.SetInput("rate", TimeSeries.Linear([2, 3.3333, 5], [0, 1, 0]));
        Close.Relative(1.5, Exposure(), 1e-7);
    }

    [Fact]
    public void An_input_with_thousands_of_rows_is_followed_through_each()
    {
        double[] times =
            [.. Enumerable.Range(0, 20_000).Select(row => row / 2000.0)], rates = [.. times.Select(t => 1 + Math.Sin(1e4 * t))];
        var model = new Forced();
        model.SetInput("rate", TimeSeries.Stepwise(times, rates));
        Close.Relative(Math.Exp(-rates.Sum() / 2000), model.Simulate().Final.x, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Pulses_act_in_order_and_the_state_is_the_one_after_them(SimulationMethod method)
    {
        double[] times = [0, 0.999, 1, 2, 2.5, 3], expected = [1000, 1000, 500, 350, 350, 175];
        var whole = new Campaign().Simulate(new() { Method = method });
        Assert.Equal(expected, times.Select(t => whole.At(t).S));
        Assert.Equal(expected, new Campaign().Simulate(new() { Method = method, Times = times })["S"]);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Pulses_act_at_the_start_and_at_an_end_that_rounding_would_miss(SimulationMethod method)
    {
        var model = new Campaign { Parameters = { start = -0.2, period = 0.1 } };
        Assert.Equal([500, 62.5], model.Simulate(new() { Method = method, Until = 0.3, Times = [0, 0.3] })["S"]);
        Assert.Equal(62.5, model.Simulate(new() { Method = method, Until = 1 }).At(0.3).S);
        Assert.Equal(500, model.Simulate(new() { Method = method, Until = 0 }).Final.S);
    }

    [Fact]
    public void Pulse_vaccination_reaches_its_periodic_state()
    {
        double kept = Math.Exp(-0.3);
        var run = new Campaign { Parameters = { waning = 0.3 } }.Simulate(100);
        Close.Relative(550 / (1 - (kept / 2)), run.Final.V, 1e-7);
    }

    [Fact]
    public void An_absurd_number_of_pulses_is_refused() => Assert.Contains(
        "'S -> V' repeats every 1E-12",
        Assert.Throws<ModelException>(() => new Campaign { Parameters = { period = 1e-12 } }.Simulate()).Message);

    [Theory]
    [InlineData(SimulationMethod.Auto)]
    [InlineData(SimulationMethod.Stiff)]
    public void A_condition_on_the_state_is_crossed_at_full_accuracy(SimulationMethod method)
    {
        var run = new Stock().Simulate(new() { Method = method });
        Close.Mixed([0, 10, 12.7], run.FinalState, 1e-7);
        Assert.Empty(run.Warnings);
    }

    [Theory]
    [InlineData(SimulationMethod.Auto)]
    [InlineData(SimulationMethod.Stiff)]
    public void A_state_that_slides_along_a_threshold_is_followed_with_a_warning(SimulationMethod method)
    {
        var run = new Trigger().Simulate(new() { Method = method });

        // While I is held at 0.05, infections equal recoveries.
        Close.Absolute(0.05, run.At(20).I, 1e-6);
        Close.Absolute(0.25 * 0.05 * 10, run.At(10).S - run.At(20).S, 1e-6);

        // It leaves at S = 0.5, after which S + I − ln(S)/2 is conserved.
        Close.Absolute(0.55 - (Math.Log(0.5) / 2), run.Final.S + run.Final.I - (Math.Log(run.Final.S) / 2), 1e-6);
        Assert.StartsWith("From t = 7.029", Assert.Single(run.Warnings));
    }
}

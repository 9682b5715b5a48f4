using Samples;

namespace EpiDsl.Tests.Sweeps;

/// <summary>Optimal control with strata, pulses, inputs and conditions.</summary>
public sealed class EventControlTests
{
    [Theory]
    [InlineData("v", "vc,va")]
    [InlineData("v,d", "vc,va,dc,da")]
    [InlineData("v[adult],d[child]", "va,dc")]
    public void A_stratified_model_equals_its_written_out_twin(string indexed, string plain)
    {
        Optimization groups = new TwoGroups().Optimize(new() { Only = indexed.Split(',') });
        Optimization twin = new TwoGroupsWrittenOut().Optimize(new() { Only = plain.Split(',') });

        Close.Relative(twin.Objective, groups.Objective, 1e-9);
        Close.Mixed(twin.ControlsAt(12), groups.ControlsAt(12), 1e-6);
        Close.Mixed(twin.CostateAt(12), groups.CostateAt(12), 1e-6);
    }

    [Fact]
    public void The_campaign_starts_on_its_day_and_with_the_children()
    {
        var model = new AgeVaccination();

        Optimization best = model.Optimize();

        Assert.Equal([0, 0, 0], best.ControlsAt(19.9));
        Assert.Equal(0.02, best.ValueAt("v[child]", 20));
        Assert.InRange(best.ValueAt("v[senior]", 20), 0.005, 0.015);
        Close.Relative(model.Optimize(new() { Method = OptimizationMethod.Direct }).Objective, best.Objective, 1e-5);
    }

    [Theory]
    [InlineData(1, 0.001)]
    [InlineData(1, 39.999)]
    [InlineData(1, 40.001)]
    [InlineData(1, 99.999)]
    [InlineData(1e6, 39.999)]
    [InlineData(1e6, 40.001)]
    public void Costates_across_pulses_match_finite_differences(double k, double when)
    {
        var best = new Campaigns { Parameters = { k = k } }.Optimize();
        double Nudged(double nudge) => new Campaigns { Parameters = { k = k, when = when, nudge = nudge } }.Evaluate(best.Policy).Objective;

        Assert.Equal(k > 1 ? "Radau IIA" : "RK4", best.Scheme);
        Close.Relative(Nudged(0), best.Objective, 1e-6);
        Close.Relative((Nudged(2e-4) - Nudged(-2e-4)) / 4e-4, best.CostateAt(when).S, 1e-5);
    }

    [Fact]
    public void The_times_show_both_sides_of_a_pulse()
    {
        Optimization best = new Campaigns().Optimize();

        int at = best.Times.ToList().IndexOf(20);
        Close.Relative(20, best.Times[at - 1], 1e-6);
        Close.Relative(0.9 * best["S"][at - 1], best["S"][at], 1e-6);
    }

    [Theory]
    [InlineData(false, 1.7 + (9 * 2) + (4 * 2.1))]
    [InlineData(true, ((8.1 * 8.1 * 8.1) - (2.3 * 2.3 * 2.3)) / 3)]
    public void Controls_follow_an_input_while_a_condition_on_time_holds(bool linear, double squares)
    {
        var model = new Market();
        TimeSeries price = linear ? TimeSeries.Linear([0, 10], [0, 10]) : TimeSeries.Stepwise([0, 4, 6], [1, 3, 2]);
        model.SetInput("price", price);

        var best = model.Optimize();

        Close.Relative(squares / 2, best.Objective, 1e-9);
        Assert.All(best.Times, t => Close.Absolute(t is >= 2.3 and < 8.1 ? price.At(t) : 0, best.ControlsAt(t).u, 1e-9));
    }

    [Fact]
    public void A_brief_bump_in_time_is_not_stepped_over() =>
        Close.Relative(-0.1 * Math.Sqrt(Math.PI / 2), new BriefChance().Optimize().Objective, 1e-6);

    [Fact]
    public void A_condition_on_the_state_is_solved_if_its_value_does_not_jump()
    {
        Optimization best = new Overflow().Optimize();

        Assert.True(best["I"].Max() > 0.05);
        Assert.Empty(best.Warnings);
        Perturbations.NoneBeats(new Overflow(), best, new(1), count: 6);
    }

    [Fact]
    public void A_jump_at_a_threshold_of_the_state_is_no_convergence()
    {
        Optimization best = new Overflow { Parameters = { step = 0.01 } }.TryOptimize();

        Assert.Contains("threshold", best.Failure!.Message, StringComparison.Ordinal);
        Close.Relative(0.05, best.ValueAt("I", (double)best.Failure.Time!), 1e-4);
    }
}

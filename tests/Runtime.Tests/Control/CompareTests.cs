using EpiDsl.Control;
using Samples;

namespace EpiDsl.Tests.Sweeps;

public sealed class CompareTests
{
    [Fact]
    public void Costs_effects_and_ratios_match_their_closed_forms()
    {
        // u[a] averts 2 for 1, u[b] averts 1 for 1/2, and u[c] does nothing.
        StrategyComparison comparison = new Prevention().Compare();

        var byName = comparison.Strategies.ToDictionary(strategy => strategy.Name);
        Assert.Equal((8, EffectMeasure.Infections), (byName.Count, comparison.Measure));
        Close.Relative(10, comparison.BaselineBurden, 1e-9);
        Strategy both = byName["u[a] + u[b]"];
        Close.Mixed([9.5, 1.5, 3, 0.5], [both.Objective, both.Cost, both.Averted, both.Icer!.Value], 1e-6);
        Assert.All(
            byName.Values.Where(s => s.Controls.Contains("u[c]")), s => Assert.Equal((Dominance.Strong, null), (s.Dominance, s.Icer)));
        Assert.Equal((Dominance.None, null), (byName["none"].Dominance, byName["none"].Icer));
    }

    [Fact]
    public void Strong_and_extended_dominance_leave_rising_ratios()
    {
        (double Cost, double Averted)[] points = [(0, 0), (10, 1), (12, 4), (20, 3), (30, 6), (30.001, 6.0001), (31, 6), (60, 7)];
        Strategy[] strategies = [.. points.Select(point => new Strategy([]) { Cost = point.Cost, Averted = point.Averted })];

        EfficiencyFrontier.Mark(strategies, burden: 10);

        Assert.Equal("NENSNSSN", string.Concat(strategies.Select(strategy => $"{strategy.Dominance}"[0])));
        Assert.Equal([null, null, 3, null, 9, null, null, 30], strategies.Select(strategy => strategy.Icer));
    }

    [Fact]
    public void Each_strategy_is_the_optimum_of_its_controls()
    {
        var model = new Covid();

        StrategyComparison comparison = model.Compare();

        Assert.Equal(["none", "u1", "u1 + u2", "u2"], comparison.Strategies.Select(strategy => strategy.Name).Order());
        Assert.All(comparison.Strategies, s => Close.Relative(s.Controls.Contains("u2") ? 4382.425276 : 33061.66349, s.Objective, 1e-6));
        Assert.All(comparison.Strategies, s => Assert.Equal(s.Controls.Contains("u1"), s.Dominance == Dominance.Strong));
    }

    [Fact]
    public void A_cure_that_lets_people_be_infected_again_is_credited_with_infected_time()
    {
        var model = new Tuberculosis();

        StrategyComparison byTime = model.Compare(new() { Measure = EffectMeasure.InfectedTime });

        Assert.Contains("count infected time", Assert.Single(model.Compare().Warnings), StringComparison.Ordinal);
        Assert.Empty(byTime.Warnings);
        Assert.True(byTime.Strategies[^1].Averted > 0);
    }

    [Fact]
    public void A_model_without_flows_is_measured_by_infected_time()
    {
        StrategyComparison comparison = new NineCures().Compare();

        Assert.Equal((2, EffectMeasure.InfectedTime), (comparison.Strategies.Count, comparison.Measure));
        Strategy all = comparison.Strategies[1];
        Close.Relative(all.Objective, comparison.BaselineBurden - all.Averted + all.Cost, 1e-6);
        Assert.Throws<ModelException>(() => new NineCures().Compare(new() { Measure = EffectMeasure.Infections }));
    }

    [Fact]
    public void Above_eight_controls_the_strategies_must_be_named()
    {
        var model = new NineCures();
        var every = new ComparisonOptions { Optimization = new() { Only = [.. model.Info.Controls.Names] } };

        StrategyComparison named = model.Compare(every with { Strategies = [["u[3]", "u[1]"], ["u[1]", "u[3]"], ["u[0]"]] });

        Assert.Contains("name the strategies", Assert.Throws<ModelException>(() => model.Compare(every)).Message, StringComparison.Ordinal);
        Assert.Equal(["none", "u[0]", "u[1] + u[3]"], named.Strategies.Select(strategy => strategy.Name));
    }

    [Fact]
    public void A_strategy_that_fails_is_listed_last_and_takes_no_part()
    {
        StrategyComparison comparison = new Distancing().Compare(new() { Optimization = new() { MaxIterations = 2 } });

        Assert.Equal((double.NaN, null), (comparison.Strategies[1].Averted, comparison.Strategies[1].Icer));
        Assert.Equal(["failed", null], comparison.ToTable().Rows.Last().TakeLast(2));
        Assert.StartsWith("The strategy 'u' failed", Assert.Single(comparison.Warnings), StringComparison.Ordinal);
    }
}

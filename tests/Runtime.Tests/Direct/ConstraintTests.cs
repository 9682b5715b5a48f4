using Samples;

namespace EpiDsl.Tests.Direct;

public sealed class ConstraintTests
{
    [Theory]
    [InlineData(typeof(Lockdown), "budget", 0)]
    [InlineData(typeof(FlattenTheCurve), "capacity", 0)]
    [InlineData(typeof(Vaccination), "daily", 0)]
    [InlineData(typeof(Vaccination), "stock", 1)]
    [InlineData(typeof(Hospital), "beds", 0)]
    [InlineData(typeof(AgeBudget), "stock", 0)]
    [InlineData(typeof(Eventful), "ceiling", 0)]
    [InlineData(typeof(FastestTrip), "distance", 0)]
    [InlineData(typeof(Protection), "spared", 0)]
    public void A_multiplier_is_the_slope_of_the_optimum_in_its_limit(Type type, string parameter, int constraint)
    {
        var model = (Model)Activator.CreateInstance(type)!;
        ConstraintOutcome outcome = Replay.Verified(model).Constraints[constraint];
        double value = model.Get(parameter);
        double Optimum(double factor)
        {
            model.Set(parameter, factor * value);
            return model.Optimize().Objective;
        }

        Close.Relative(outcome.Limit, outcome.Value, 1e-5);
        Close.Relative((Optimum(1.005) - Optimum(0.995)) / (0.01 * outcome.Limit), outcome.Multiplier!.Value, 5e-3);
    }

    [Fact]
    public void Constraints_with_room_to_spare_cost_nothing()
    {
        Optimization best = new Distancing().Optimize();
        Close.Relative(1.4787883, best.Objective, 1e-6);
        Assert.All(best.Constraints, outcome => Assert.Equal(0, outcome.Multiplier));
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(1e8)]
    public void The_size_of_the_population_does_not_matter(double people) =>
        Close.Relative(
            new Vaccination().Optimize().Objective / 1e6,
            Replay.Verified(new Vaccination { Parameters = { N = people } }).Objective / people,
            1e-6);

    [Fact]
    public void Controls_that_share_a_limit_hand_over_at_one_time()
    {
        IReadOnlyList<ControlSwitch> switches = Replay.Verified(new SharedStaff()).Switches;
        Assert.Equal(3, switches.Count);
        Close.Absolute(switches[0].Time, switches[1].Time, 1e-6);
    }

    [Fact]
    public void A_linear_cost_under_a_distant_ceiling_gives_repeated_full_lockdowns()
    {
        Optimization best = Replay.Verified(new Hospital { Parameters = { linear = 1, quadratic = 0 } });
        Assert.True(best.Switches.Count(change => change.To == ControlLevel.Upper) > 3);
        Assert.InRange(Enumerable.Range(0, 3650).Count(i => best.ValueAt("u", i / 10.0) is > 0 and < 0.8), 0, 20);
    }

    [Fact]
    public void A_cost_with_a_corner_equals_its_statement_by_constraints() => Close.Relative(
        Replay.Verified(new OverflowByConstraint()).Objective,
        new Overflow().Optimize(new() { Method = OptimizationMethod.Direct }).Objective,
        2e-6);

    [Fact]
    public void An_input_that_jumps_is_landed_on()
    {
        var model = new Eventful();
        model.SetInput("imports", TimeSeries.Stepwise([0, 41.7, 44.2], [0, 0.01, 0]));
        Assert.True(Replay.Verified(model).Objective > new Eventful().Optimize().Objective);
    }

    [Theory]
    [InlineData(typeof(Lockdown))]
    [InlineData(typeof(FlattenTheCurve))]
    [InlineData(typeof(Tumour))]
    [InlineData(typeof(Vaccination))]
    public void Straight_lines_through_the_table_keep_the_constraints(Type type)
    {
        var model = (Model)Activator.CreateInstance(type)!;
        Optimization best = model.Optimize();
        Policy lines = Policy.Baseline.With("u", TimeSeries.Linear([.. best.Times], [.. best["u"]]));
        Close.Absolute(0, Replay.Violation(model.Evaluate(lines, best.Horizon)), 1e-6);
    }

    [Fact]
    public void A_ceiling_out_of_reach_is_missed_by_what_the_strongest_control_leaves()
    {
        const double Reproduction = 2 * (1 - 0.3);
        Optimization nearest = new Distancing { Parameters = { most = 0.3, ceiling = 0.02 } }.TryOptimize();
        Assert.False(nearest.Converged);
        Assert.StartsWith(
            "Infeasible: no control was found that meets 'I <= ceiling*N'", nearest.Failure!.Message, StringComparison.Ordinal);
        Close.Relative(1 - ((1 + Math.Log(0.99 * Reproduction)) / Reproduction) - 0.02, nearest.Constraints[1].Violation, 1e-4);
    }

    [Theory]
    [InlineData(1.0002, true)]
    [InlineData(0.9998, false)]
    public void The_edge_of_feasibility_is_sharp(double share, bool feasible)
    {
        double leastPeak = 1 - ((1 + Math.Log(0.99 * 1.4)) / 1.4);
        Assert.Equal(feasible, new Distancing { Parameters = { most = 0.3, ceiling = share * leastPeak } }.TryOptimize().Converged);
    }

    [Fact]
    public void A_constraint_that_the_initial_state_breaks_is_named_at_once()
    {
        Optimization failed = new Distancing { Parameters = { ceiling = 0.004 } }.TryOptimize();
        Assert.Contains("the initial state already breaks 'I <= ceiling*N' by 0.006", failed.Failure!.Message, StringComparison.Ordinal);
        Assert.Equal(0, failed.Sweeps);
    }

    [Fact]
    public void Constraints_that_conflict_are_infeasible_together() => Assert.Contains(
        "along with the other constraints",
        Assert.Throws<OptimizationException>(() => new Distancing { Parameters = { ceiling = 0.05, budget = 2 } }.Optimize()).Message,
        StringComparison.Ordinal);

    [Fact]
    public void Running_out_of_iterations_is_never_convergence()
    {
        var model = new FlattenTheCurve();
        for (int most = 1; most < 80; most += 6)
        {
            Optimization result = model.TryOptimize(new() { MaxIterations = most });
            Assert.True(result.Sweeps <= most);
            Assert.True(!result.Converged || Math.Abs(result.Objective - 2.3380631) < 5e-6);
        }
    }
}

using Samples;
using static EpiDsl.ControlLevel;

namespace EpiDsl.Tests.Direct;

/// <summary>Published problems and closed forms, solved with the default options.</summary>
public sealed class CaseTests
{
    [Fact]
    public void The_lockdown_is_spent_all_at_once() => Check(new Lockdown(), 0.5949025, (14.180, Upper), (34.180, Lower));

    [Fact]
    public void The_curve_is_flattened_along_its_ceiling()
    {
        Optimization best = Check(new FlattenTheCurve(), 2.3380631, (10.999, Between), (22.287, Lower));
        Assert.All(Enumerable.Range(12, 10), t => Close.Absolute(1 - (0.5 / best.ValueAt("S", t)), best.ValueAt("u", t), 1e-4));
    }

    [Fact]
    public void Fishing_ends_on_a_singular_arc_that_does_not_chatter()
    {
        Optimization best = Check(new Fishing(), 1.3440812, (2.437, Upper), (3.942, Between));
        Close.Absolute(0.269, best.ValueAt("u", 5), 1e-3);
        double[] u = [.. Enumerable.Range(0, 800).Select(i => best.ValueAt("u", 3.96 + (0.01 * i)))];
        Close.Relative(u[0] - u[^1], u.Zip(u.Skip(1), (a, b) => Math.Abs(a - b)).Sum(), 0.02);
    }

    [Fact]
    public void The_tumour_is_smallest_well_after_the_dose_is_spent() =>
        Close.Absolute(1.19635, Check(new Tumour(), 7571.67, (0.2, Lower)).Horizon, 1e-4);

    [Fact]
    public void Goddards_rocket_throttles_back_and_then_coasts() => Check(new Goddard(), 1.012837, (0.0235, Between), (0.0727, Lower));

    [Fact]
    public void The_fastest_trip_brakes_half_way() => Check(new FastestTrip(), Math.Sqrt(8), (Math.Sqrt(2), Lower));

    [Fact]
    public void Many_switches_are_all_found() =>
        Check(new ManySwitches(), 20, [.. Enumerable.Range(0, 10).Select(i => ((i + 0.5) * Math.PI, i % 2 == 0 ? Lower : Upper))]);

    [Theory]
    [InlineData(1.0 / 9, 4)]
    [InlineData(0.2, 2.24)]
    [InlineData(0.3, 2)]
    public void A_second_order_constraint_is_followed_touched_or_missed(double limit, double optimum) =>
        Check(new BrysonDenham { Parameters = { l = limit } }, optimum);

    [Fact]
    public void A_maximum_is_not_passed_off_as_a_minimum() => Check(new Hilltop(), -2);

    [Fact]
    public void A_control_may_be_far_weaker_than_its_bound() => Check(new Cake(), 2 * Math.Log(0.5));

    [Fact]
    public void A_free_end_crosses_pulses() => Check(new Deliveries(), 4.691);

    [Fact]
    public void The_quickest_eradication_waits_before_it_acts()
    {
        // The optimum is one switch, so the best of a family of such policies is an independent answer.
        var model = new Eradication();
        Optimization best = model.Optimize();
        ControlSwitch start = Assert.Single(best.Switches);
        double Left(double delay) =>
            model.Evaluate(Policy.Baseline.With("u", t => t < delay ? 0 : 1, delay), best.Horizon).Constraints[0].Value;
        Close.Relative(0.5, Left(start.Time), 1e-5);
        Assert.All((double[])[0, start.Time - 0.02, start.Time + 0.02], delay => Assert.True(Left(delay) > Left(start.Time)));
    }

    [Theory]
    [InlineData(typeof(Ebola), 47633.21453)]
    [InlineData(typeof(AvianInfluenza), 1.938519304)]
    [InlineData(typeof(Zika), 8220.662466)]
    [InlineData(typeof(Covid), 4382.425276)]
    [InlineData(typeof(Tuberculosis), 5152.07312)]
    public void It_agrees_with_the_sweep_on_the_papers(Type type, double optimum)
    {
        var model = (Model)Activator.CreateInstance(type)!;
        (Optimization direct, Optimization swept) = (model.Optimize(new() { Method = OptimizationMethod.Direct }), model.Optimize());
        Assert.NotEqual(swept.Method, direct.Method);
        Close.Relative(optimum, direct.Objective, 1e-6);
        Close.Relative(swept.Objective, direct.Objective, 2e-6);
        double[] costate = swept.CostateAt(0);
        Assert.All(costate.Zip(direct.CostateAt(0)), pair => Close.Absolute(pair.First, pair.Second, 5e-3 * costate.Max(Math.Abs)));
    }

    private static Optimization Check(Model model, double optimum, params (double Time, ControlLevel To)[] switches)
    {
        Optimization best = Replay.Verified(model);
        Close.Relative(optimum, best.Objective, 1e-6);
        Assert.Equal(switches.Select(change => change.To), best.Switches.Select(change => change.To));
        Assert.All(switches.Zip(best.Switches), pair => Close.Absolute(pair.First.Time, pair.Second.Time, 1e-3 * best.Horizon));
        return best;
    }
}

using EpiDsl.Tests.Direct;

namespace EpiDsl.Tests.Control;

public sealed class TrustTests
{
    [Theory]
    [InlineData(typeof(LinearVaccination), 633, 5.0176e10, "N=24e6 I0=42.4 gamma=0.0437 W=971 beta=0.228 sigma=0.087 umax=0.078 A=2720")]
    [InlineData(
        typeof(SeasonalDistancing), 430, 4.8316e10,
        "N=243e6 I0=6510 gamma=0.113 omega=0.0031 W=30.6 beta=0.325 sigma=0.175 umax=0.597 A=649e6 amp=0.283")]
    [InlineData(typeof(RecurringAges), 109, 488.13, "N=1 I0=0.00354 gamma=1.16 omega=0.00536 W=825 beta=7.19 umax=0.45 A=3320")]
    [InlineData(
        typeof(StockedAges), 604, 9.4501e9,
        "N=547000 I0=10100 gamma=0.0475 omega=0.00168 W=1970 beta=0.296 umax=0.0452 A=871e6 stock=217000")]
    public void A_simple_rule_leads_to_the_better_optimum(Type type, double until, double known, string settings)
    {
        var model = (Model)Activator.CreateInstance(type)!;
        foreach (string[] setting in settings.Split(' ').Select(text => text.Split('=')))
        {
            model.Set(setting[0], double.Parse(setting[1], System.Globalization.CultureInfo.InvariantCulture));
        }

        Optimization best = model.Optimize(new() { Until = until });
        Assert.InRange(best.Objective, 0, known);
        Assert.Contains(best.Warnings, warning => warning.Contains("different optima"));
    }

    [Fact]
    public void A_short_singular_arc_is_named()
    {
        Optimization best = Replay.Verified(new SingularCholera());
        Close.Relative(2000866.3, best.Objective, 1e-6);
        Assert.Equal([ArcKind.Upper, ArcKind.Singular, ArcKind.Lower], best.Arcs.Select(arc => arc.Kind));
        Close.Absolute(42, best.Arcs[1].From, 0.3);
        Close.Absolute(47.5, best.Arcs[1].To, 0.3);
    }

    [Fact]
    public void The_least_peak_is_the_ceiling_that_the_budget_buys()
    {
        Optimization best = Replay.Verified(new LeastPeak());
        Close.Relative(-0.2, best.Objective, 1e-4);
        Close.Relative(0.1, best.PeakOf("I").Value, 1e-4);
        OptimizationOptions direct = new() { Method = OptimizationMethod.Direct };
        Assert.Contains("peak", Assert.Throws<ModelException>(() => new LeastPeak().Optimize(direct)).Message);
    }

    [Fact]
    public void An_equality_gives_what_eliminating_a_control_does() =>
        Close.Relative(new EliminatedStaff().Optimize().Objective, Replay.Verified(new SharedStaff()).Objective, 1e-6);

    [Fact]
    public void Coverage_before_an_outbreak_is_optimised()
    {
        var model = new Coverage();
        Optimization best = model.Optimize();
        Close.Relative(0.380167, best.Constants["p"], 1e-5);
        Close.Relative(0.53321708, best.Objective, 1e-7);
        Assert.Contains("'p'", Assert.Throws<ModelException>(() => model.Evaluate(best.Policy)).Message);
        model.Parameters.p = best.Constants["p"];
        Close.Relative(best.Objective, model.Evaluate(best.Policy).Objective, 1e-9);
    }

    [Fact]
    public void A_constant_keeps_its_bounds_and_its_constraints()
    {
        Assert.Equal(0.3, new Coverage { Parameters = { most = 0.3 } }.Optimize().Constants["p"]);
        Close.Relative(0.25, new Coverage { Parameters = { doses = 0.25 } }.Optimize().Constants["p"], 1e-6);
        Assert.Contains("Infeasible", new Coverage { Parameters = { doses = -1 } }.TryOptimize().Failure!.Message);
    }

    [Fact]
    public void The_day_of_a_lockdown_beats_every_other()
    {
        Optimization best = new LockdownDay().Optimize();
        static double Spared(double day) => new LockdownDay { Parameters = { start = day } }.Evaluate(Policy.Baseline).Objective;
        Assert.All(Enumerable.Range(0, 81), day => Assert.InRange(Spared(day), 0, best.Objective));
        Close.Absolute(14.18, best.Constants["start"], 0.02);
    }

    [Fact]
    public void A_free_initial_value_is_optimised_with_a_control()
    {
        Optimization best = new FreeStart().Optimize();
        Close.Relative(3, best.Objective, 1e-6);
        Close.Relative(1, best.Constants["start"], 1e-3);
    }
}

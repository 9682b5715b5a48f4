using EpiDsl.Control;
using MathNet.Numerics;

namespace EpiDsl.Tests.Sweeps;

public sealed class ClosedFormControlTests
{
    [Fact]
    public void A_regulator_with_loose_bounds_follows_its_Riccati_equation()
    {
        double gain = 3 * (Math.Exp(4) - 1) / (Math.Exp(4) + 3);

        var best = new Regulator().Optimize();

        Close.Relative(gain / 2, best.Objective, 1e-6);
        Close.Mixed([gain, -gain, 0], [best.CostateAt(0).x, best.ControlsAt(0).u, best.CostateAt(1).x], 1e-4);
        Assert.Empty(best.Switches);
    }

    [Fact]
    public void Maximising_minus_a_cost_gives_the_same_controls_in_the_declared_sign()
    {
        (Optimization most, Optimization least) = (new Investment().Optimize(), new InvestmentAsCost().Optimize());

        Close.Relative(Invested(1), most.Objective, 1e-6);
        Close.Relative(-most.Objective, least.Objective, 1e-12);
        Close.Relative(10 * (Math.Exp(2) - 1), most.BaselineObjective, 1e-7);
        Close.Mixed(least["u"], most["u"], 1e-9);
        Close.Mixed([2 - Math.Log(4.5), 2 - Math.Log(2.5)], [.. most.Switches.Select(change => change.Time)], 1e-4);
        Assert.All(most.History, iterate => Assert.True(iterate.Objective > 0));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-0.3)]
    public void A_weight_of_zero_or_below_gives_bang_bang(double weight)
    {
        Optimization best = new Investment { Parameters = { w = weight } }.Optimize();

        ControlSwitch change = Assert.Single(best.Switches);
        Assert.Equal((ControlLevel.Upper, ControlLevel.Lower), (change.From, change.To));
        Close.Absolute(2 - Math.Log(2.5 + weight), change.Time, 1e-4);
        Close.Relative(Invested(weight), best.Objective, 1e-6);
    }

    [Fact]
    public void A_concave_cost_gives_the_optimum_of_its_chord()
    {
        Optimization concave = new BulkDiscount().Optimize(), chord = new BulkDiscount { Parameters = { bend = 0 } }.Optimize();

        Close.Relative(chord.Objective, concave.Objective, 1e-6);
        Close.Absolute(Assert.Single(chord.Switches).Time, Assert.Single(concave.Switches).Time, 0.1);
    }

    [Fact]
    public void Forgoing_a_bulk_discount_breaks_the_minimum_principle()
    {
        var model = new BulkDiscount();
        ControlSolution none = SolverChoice.Solve(ProblemReader.Read(model, new() { Only = [] }), OptimizationMethod.Auto);

        var principle = new MinimumPrinciple(ProblemReader.Read(model, new()), none);

        Assert.False(principle.Holds);
        Assert.Contains("'u' from 0 to 0.04", principle.Breach().Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Discounted_utility_with_a_bequest_is_maximised_numerically()
    {
        Optimization best = new Consumption().Optimize();

        Close.Relative((10 * Math.Log(0.1) * (1 - Math.Exp(-1))) - (5 * (1 - Math.Exp(-1))), best.Objective, 1e-6);
        Assert.All(best["c"], share => Close.Relative(0.1, share, 1e-4));
    }

    [Fact]
    public void The_law_takes_the_deeper_of_two_wells()
    {
        // Each half gains the same, by symmetry, and in the first the deeper well is the one above 0.
        static double Least(double t) => FindRoots.OfFunction(u => (4 * u * ((u * u) - 1)) + t - 1, 0.9, 2, 1e-12) is var u
            ? Math.Pow((u * u) - 1, 2) + ((t - 1) * u)
            : double.NaN;

        Close.Relative(2 * Integrate.GaussLegendre(Least, 0, 1), new TwoWells().Optimize().Objective, 1e-6);
    }

    [Fact]
    public void A_stationary_point_is_not_passed_off_as_a_minimum() => Close.Relative(-0.99, new Saddle().Optimize().Objective, 1e-6);

    [Fact]
    public void An_optimum_of_zero_is_reached() => Close.Absolute(0, new Tracking().Optimize().Objective, 1e-10);

    [Fact]
    public void A_very_stiff_model_has_the_optimum_of_its_limit()
    {
        Optimization best = new FastReservoir().Optimize();

        Assert.Equal("Radau IIA", best.Scheme);
        Close.Relative(1.4787883, best.Objective, 1e-6);
    }

    [Fact]
    public void The_direct_method_takes_over_where_sweeps_stall()
    {
        Optimization best = new LongHorizon().Optimize();

        Assert.Equal("direct", best.Method);
        Assert.Equal(best.Sweeps, best.History.Count);
        Close.Relative((Math.Sqrt(2) + Math.Asinh(1) - 1) / 2, best.Objective, 1e-5);
    }

    [Fact]
    public void The_size_of_the_population_does_not_matter()
    {
        double Share(double people) => new VaccineAndCure { Parameters = { N = people } }.Optimize().Objective / people;

        Close.Relative(Share(1e-3), Share(1e10), 1e-9);
    }

    /// <summary>With q = −λ − 3, the control gains the most of q u − w u² at each time.</summary>
    private static double Invested(double w)
    {
        double Gain(double t)
        {
            double q = (2 * Math.Exp(2 - t)) - 5, u = w > 0 ? Math.Clamp(q / (2 * w), 0, 2) : q > 2 * w ? 2 : 0;
            return (q * u) - (w * u * u);
        }

        return (10 * (Math.Exp(2) - 1)) + Enumerable.Range(0, 20_000).Sum(k => 1e-4 * Gain(1e-4 * (k + 0.5)));
    }
}

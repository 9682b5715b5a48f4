using Samples;

namespace EpiDsl.Tests.Solving;

/// <summary>The defaults against values computed with SciPy, published values and closed forms.</summary>
public class SimulatedValueTests
{
    [Theory]
    [InlineData(SimulationMethod.Auto)]
    [InlineData(SimulationMethod.Stiff)]
    public void Ebola_needs_no_flag(SimulationMethod method)
    {
        var run = new Ebola().Simulate(new() { Method = method });
        Close.Mixed([1685.850543, 33067.32862, 0.46725816], [run.Final.I, run.Final.R, run.Final.S], 1e-7);
        Assert.InRange(run.StiffSteps, 1, 100);
        Assert.InRange(run.Steps, 1, 150);
        Assert.Empty(run.Warnings);
    }

    [Theory]
    [InlineData(0.005, new[] { 15.4516961, 0.6413433, 0.4258949, 3.7328235 })]
    [InlineData(0.05, new[] { 3.8410765, 7.6779034, 3.9175724, 15.0806393 })]
    public void Ebola_SEIR(double beta, double[] expected) =>
        Close.Mixed(expected, new EbolaWave { Parameters = { beta = beta } }.Simulate().FinalState, 1e-6);

    [Theory]
    [InlineData(SimulationMethod.Auto)]
    [InlineData(SimulationMethod.Rk4)]
    [InlineData(SimulationMethod.Stiff)]
    public void Avian_influenza(SimulationMethod method)
    {
        var run = new AvianInfluenza().Simulate(new() { Method = method, Times = [10, 20, 30, 40, 50] });
        Close.Mixed([0.2097003, 0.1834462, 0.1857301, 0.1879144, 0.1895935], run["Ih"], 1e-7);
        Close.Mixed([1.0226203, 1.0409585, 1.0557024, 1.0674774, 1.0768314], run["Ib"], 1e-7);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void Covid_between_and_at_the_ends_of_steps()
    {
        var run = new Covid().Simulate(400);
        Close.Mixed([1.1585029, 39.3340411, 168.7935083, 466.4483076], run.StateAt(100), 1e-6);
        Close.Mixed([9.8331784, 0.0736627, 0.2731249, 19.2958548], run.FinalState, 1e-6);
    }

    [Theory]
    [InlineData(null, null)]
    [InlineData(1e-10, 1e-22)]
    public void Robertson_at_a_hundred_billion(double? relative, double? absolute)
    {
        var run = new Robertson().Simulate(new() { Until = 1e11, RelativeTolerance = relative, AbsoluteTolerance = absolute });
        Close.Relative(2.083340150e-8, run.Final.a, 1e-6);
        Close.Relative(8.333360770e-14, run.Final.b, 1e-6);
        Close.Relative(0.9999999792, run.Final.c, 1e-9);
        Assert.InRange(run.Steps, 1, 1500);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void An_epidemic_from_a_tiny_seed_comes_on_time_and_obeys_the_final_size_relation()
    {
        var model = new TwoAges();
        var run = model.Simulate();
        Close.Mixed(model.Simulate(new() { Steps = 100_000, Times = [38] }).StateAt(38), run.StateAt(38), 1e-6);
        (double child, double adult) = (run.Final.R["child"], run.Final.R["adult"]);
        Close.Absolute(1 - Math.Exp((-1.2 * child) - (0.7 * adult)), child, 1e-7);
        Close.Absolute(1 - Math.Exp((-0.2 * child) - (1.1 * adult)), adult, 1e-7);
        Assert.InRange(child, 0.5, 1);
    }

    [Fact]
    public void An_empty_group_gives_no_NaN_and_leaves_the_other_alone()
    {
        var model = new TwoAges();
        model.Set("S[adult]", 0);
        model.Set("I[adult]", 0);
        var final = model.Simulate(400).Final;
        Assert.Equal(0, final.R["adult"]);
        Close.Absolute(0.3136983, final.R["child"], 1e-6);
    }

    [Theory]
    [InlineData(SimulationMethod.Auto)]
    [InlineData(SimulationMethod.Stiff)]
    public void The_second_epidemic_comes_on_time_after_a_deep_trough(SimulationMethod method)
    {
        var run = new Trough().Simulate(new() { Method = method });
        var exact = new TroughInLogs().Simulate(new() { RelativeTolerance = 1e-13 });
        Assert.InRange(run["I"].Min(), 1e-30, 1e-29);
        Assert.All(run.Times, t => Close.Absolute(exact.At(t).S, run.At(t).S, 1e-6));
        Assert.Empty(exact.Warnings);
    }

    [Fact]
    public void A_decay_into_rounding_noise_neither_hangs_nor_warns()
    {
        var run = new Noisy().Simulate();
        Close.Absolute(0, run.Final.x, 1e-12);
        Assert.InRange(run.Steps, 1, 100_000);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void A_stiff_stratified_model_turns_to_the_stiff_method()
    {
        var run = new FastExchange().Simulate();
        Assert.InRange(run.Steps, 1, 2000);

        // Half of the first stage is in B, so the stage empties at the rate 1, less a lag of 1/(2·1e5).
        Close.Relative(Math.Exp(-10), run.Final.A[0] + run.Final.B[0], 1e-4);
        Close.Relative(60, run.Final.A.Total + run.Final.B.Total, 1e-10);
    }
}

using Samples;

namespace EpiDsl.Tests.Solving;

public class SimulationTests
{
    [Theory]
    [MemberData(nameof(BreakTests.Methods), MemberType = typeof(BreakTests))]
    public void An_end_at_the_start_gives_the_initial_state(SimulationMethod method)
    {
        var run = new Seir().Simulate(new() { Until = 0, Method = method });
        Assert.Equal([0], run.Times);
        Assert.Equal([990, 0, 10, 0], run.FinalState);
    }

    [Fact]
    public void The_default_times_are_round_and_reach_the_end()
    {
        Assert.Equal(Enumerable.Range(0, 101).Select(day => (double)day), new Seir().Simulate().Times);
        IReadOnlyList<double> times = new Seir().Simulate(12.34).Times;
        Assert.Equal([0.3, 12.3, 12.34], [times[3], times[^2], times[^1]]);
    }

    [Fact]
    public void Chosen_times_are_sorted_and_are_all_that_is_kept()
    {
        var run = new Seir().Simulate(new() { Times = [20, 10, 20] });
        Assert.Equal([10, 20], run.Times);
        Assert.Equal(new Seir().Simulate().At(20).I, run.States[1].I);
        Assert.Equal(new Seir().Simulate().Final.I, run.Final.I);
        Assert.Contains("t = 15 is not among them", Assert.Throws<ModelException>(() => run.At(15)).Message);
        Assert.Contains("runs from 0 to 100", Assert.Throws<ModelException>(() => run.At(101)).Message);
    }

    [Fact]
    public void Rk4_gives_the_same_numbers_whatever_is_stored()
    {
        var options = new SimulationOptions { Steps = 777 };
        var whole = new Seir().Simulate(options);
        var some = new Seir().Simulate(options with { Times = [0, 12.5, 12.51, 99.99] });
        Assert.All(some.Times.Append(100), t => Assert.Equal(whole.StateAt(t), some.StateAt(t)));
    }

    [Fact]
    public void Series_go_by_name()
    {
        var run = new Seir().Simulate();
        Assert.All(run["N"], total => Close.Relative(1000, total, 1e-12));
        Close.Relative(0.5 * 990 * 10 / 1000, run["infection"][0], 1e-12);
        Close.Relative(run.At(12.5).I / 7, run.ValueAt("I -> R", 12.5), 1e-12);
        Assert.Contains("'infection'", Assert.Throws<ModelException>(() => run["infecton"]).Message);
    }

    [Fact]
    public void Compartments_and_lets_add_up_over_groups()
    {
        var run = new TwoAges().Simulate();
        Assert.Equal(run.Final.R.Total, run["R"][^1]);
        Assert.Equal(run.Final.R["adult"], run["R[adult]"][^1]);
        Assert.Equal(run["N[child]"][^1] + run["N[adult]"][^1], run["N"][^1]);
    }

    [Fact]
    public void The_table_has_compartments_lets_named_flows_and_the_policy()
    {
        Table table = new Seir().Simulate(new() { Times = [0, 1], Policy = Policy.Baseline.With("u", 0.05) }).ToTable();
        Assert.Equal(["time", "S", "E", "I", "R", "N", "infection", "u"], table.Columns);
        Close.Mixed([0, 990, 0, 10, 0, 1000, 4.95, 0.05], [.. table.Rows.First().Cast<double>()], 1e-14);
        Assert.Equal(2, table.Rows.Count());
    }

    [Fact]
    public void A_result_keeps_the_values_that_it_was_run_with()
    {
        var model = new Seir();
        var run = model.Simulate();
        model.Parameters.beta = 0;
        Close.Relative(4.95, run["infection"][0], 1e-12);
    }

    [Theory]
    [MemberData(nameof(BreakTests.Methods), MemberType = typeof(BreakTests))]
    public void A_policy_is_a_constant_a_series_or_a_function(SimulationMethod method)
    {
        var model = new Seir { Parameters = { beta = 0 } };
        double Doses(Policy policy) => -Math.Log(model.Simulate(new() { Method = method, Policy = policy }).Final.S / 990);
        Close.Relative(2, Doses(Policy.Baseline.With("u", 0.1).With("u", 0.02)), 1e-7);
        Close.Relative(0.5, Doses(Policy.Baseline.With("u", TimeSeries.Stepwise([0, 10.01, 15.01], [0, 0.1, 0]))), 1e-7);
        Close.Relative(1.25, Doses(Policy.Baseline.With("u", t => t < 50 ? t / 1000 : 0, 50)), 1e-7);
    }

    [Fact]
    public void A_policy_sets_one_group_and_is_warned_of_leaving_its_bounds()
    {
        var run = new TwoAges().Simulate(new() { Policy = Policy.Baseline.With("u[adult]", 2) });
        Assert.Equal((0, 2), (run.ValueAt("u[child]", 1), run.ValueAt("u[adult]", 1)));
        Assert.StartsWith("The policy sets 'u[adult]' to 2 at t = 0, outside its bounds", Assert.Single(run.Warnings));
        Assert.Throws<ModelException>(() => new Seir().Simulate(new() { Policy = Policy.Baseline.With("u", t => Math.Sqrt(5 - t)) }));
    }

    [Fact]
    public void Memory_does_not_grow_with_the_steps()
    {
        static long Bytes(Model model, int steps)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            model.Simulate(new() { Steps = steps, Times = [1, 10] });
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        foreach ((Model model, int many) in new (Model, int)[] { (new Decay(), 100_000_000), (new TwoAges(), 100_000) })
        {
            Bytes(model, 1000);
            Assert.InRange(Bytes(model, many), 0, Bytes(model, 1000) + 1000);
        }
    }

    [Fact]
    public void A_run_too_long_to_keep_whole_keeps_a_grid()
    {
        var run = new Seir().Simulate(new() { Steps = 2_000_000 });
        Close.Relative(new Seir().Simulate().At(37).I, run.At(37).I, 1e-7);
        Assert.Throws<ModelException>(() => run.At(37.123));
    }

    [Fact]
    public void Threads_may_simulate_one_model_at_once()
    {
        var model = new Ebola();
        double[] alone = model.Simulate().FinalState;
        Parallel.For(0, 200, _ => Assert.Equal(alone, model.Simulate().FinalState));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(2_000_000_000)]
    public void A_long_run_reports_progress_and_can_be_cancelled(int? steps)
    {
        using var source = new CancellationTokenSource();
        var progress = new CancelOnReport(source);
        Assert.Throws<OperationCanceledException>(() => new Trough().Simulate(new() { Steps = steps }, progress, source.Token));
        Assert.InRange(progress.Fraction, 1e-9, 0.5);
    }

    private sealed class CancelOnReport(CancellationTokenSource source) : IProgress<SolverProgress>
    {
        public double Fraction { get; private set; }

        public void Report(SolverProgress value)
        {
            Fraction = value.Fraction!.Value;
            source.Cancel();
        }
    }
}

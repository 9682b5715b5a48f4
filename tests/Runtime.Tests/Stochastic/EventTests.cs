namespace EpiDsl.Tests.Stochastic;

public sealed partial class EventTests
{
    [Theory, InlineData(SimulationMethod.Auto, 1), InlineData(SimulationMethod.Stiff, 1), InlineData(SimulationMethod.Auto, 1e9)]
    public void Closures_come_at_their_reference_times(SimulationMethod method, double people)
    {
        double[] switches = [7.029685, 12.740713, 17.872599, 23.286569, 30.254359, 35.362282, 49.204088, 53.884515];
        var model = new Thermostat
        {
            Initial = { S = 0.99 * people, I = 0.01 * people },
            Parameters = { beta = 0.5, high = 0.05 * people, low = 0.02 * people },
        };

        Simulation run = model.Simulate(new() { Method = method });

        Assert.Equal(switches, run.Events.Select(firing => firing.Time), (a, b) => Math.Abs(a - b) < 2e-6);
        Assert.Equal(0.3675565, run.ValueAt("S", 200) / people, 1e-7);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void Each_group_has_its_own_event()
    {
        Simulation run = new Buckets().Simulate();

        Assert.Equal([30, 70, 3, 7], run.FinalState, (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal("X[r] >= 90 for south", run.Events[0].Condition);
        Assert.Equal(9.0 / 7, run.Events[0].Time, 1e-13);
    }

    [Fact]
    public void A_condition_that_holds_only_briefly_is_seen()
    {
        Firing graze = Assert.Single(new Arc().Simulate().Events);

        Assert.Equal(1.003 - 1e-4, graze.Time, 1e-9);
    }

    [Fact]
    public void Events_on_time_fire_at_it_and_may_set_off_others()
    {
        Simulation run = new Weekly().Simulate();

        Assert.Equal(Enumerable.Range(0, 520).Select(week => (7.0 * week) + 5), run.Events.Where(IsWeekend).Select(firing => firing.Time));
        Assert.Equal(0.3, run.ValueAt("level", 19));
        Assert.Equal(1, run.ValueAt("level", 18.99));

        static bool IsWeekend(Firing firing) => firing.Condition.StartsWith("mod", StringComparison.Ordinal);
    }

    [Fact]
    public void An_event_without_end_fails_by_name()
    {
        SolverException failure = Assert.Throws<SolverException>(() => new Thermostat { Parameters = { low = 0.05 } }.Simulate());

        Assert.Matches("The event 'I . (high|low)' fires without end at t = ", failure.Message);
    }

    [Fact]
    public void A_fixed_step_is_refused() =>
        Assert.Contains("'I > high'", Assert.Throws<ModelException>(() => new Thermostat().Simulate(new() { Steps = 100 })).Message);

    [Fact]
    public void A_fit_finds_the_threshold_of_an_event()
    {
        double[] days = [.. Enumerable.Range(1, 40).Select(day => (double)day)];
        var data = new Observations("I", days, [.. new Thermostat().Simulate(new() { Times = days })["I"]]);

        FitResult fit = new Thermostat { Parameters = { high = 0.052 } }
            .Fit(new() { Data = [data], Estimate = [new("high", Min: 0.045, Max: 0.055)] });

        Assert.Equal(0.05, fit.Estimates[0].Value, 1e-6);
    }

    [Fact]
    public void The_members_of_an_ensemble_have_their_own_events()
    {
        EnsembleResult result = new Thermostat().Ensemble(
            new() { Samples = 16, Vary = [new("high", Distribution.Uniform(0.04, 0.06))], Measures = [Measure.Peak("I")] });

        Assert.All(result.ToTable().Rows, row => Assert.Equal((double)row[1]!, (double)row[2]!, 1e-8));
    }

    [Fact]
    public void A_variant_gives_a_wait_its_stages()
    {
        Simulation run = new LatentInStages().Simulate();

        Assert.Equal(2.1960496, new LatentInStages().ReproductionNumber(), 1e-7);
        Assert.Equal(0.27522571, run.ValueAt("S", 60), 1e-7);
        Assert.Equal(0.05709003, run.ValueAt("E", 60), 1e-7);
        Assert.Equal(0.05850462, run.ValueAt("I", 60), 1e-7);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void The_counts_of_a_flow_keep_their_digits_late_in_a_large_epidemic(bool atChosenTimes)
    {
        var model = new Town { Initial = { S = 1e9 }, Parameters = { beta = 1e-9, gamma = 0.2 } };
        Simulation run = model.Simulate(new() { CountsFlows = true, Until = 200, Times = atChosenTimes ? [20, 199, 200] : null });
        IReadOnlyList<double> counts = run.CountsOf("infection");

        // In the tail, the rate falls exponentially.
        (double before, double last) = (run.ValueAt("infection", run.Times[^2]), run.ValueAt("infection", 200));
        Assert.Equal(1, counts[^1] / ((before - last) * (200 - run.Times[^2]) / Math.Log(before / last)), 1e-6);
        Assert.Equal(1, counts.Sum() / (1e9 - run.ValueAt("S", 200)), 1e-7);
    }

    [Fact]
    public void Dates_and_steps_in_time_are_landed_on()
    {
        Simulation run = new Dated().Simulate();

        Assert.Equal(new DateOnly(2021, 1, 4), run.Info.Start);
        Assert.Equal(45, run.ValueAt("steps", 10), 1e-10);
        Assert.Equal(6, run.ValueAt("weeks", 10), 1e-10);
        Assert.Equal(Math.Atan(10) * 10 - (Math.Log(101) / 2), run.ValueAt("area", 10), 1e-6);
    }

    [EpiModel(Horizon = 400), Compartment("X", 0), Compartment("seen", 0), Derivative("X", "2*(1.003 - t)")]
    [Event("X > 1.003^2 - 1e-8", "seen = 1")]
    private sealed partial class Arc;

    [EpiModel(Horizon = 3640), Compartment("weekends", 0), Compartment("level", 1), Compartment("X", 0), Flow("-> X", "level")]
    [Event("mod(t, 7) >= 5", "weekends = weekends + 1"), Event("weekends == 3", "level = 0.3")]
    private sealed partial class Weekly;

    [EpiModel(Horizon = 10, TimeUnit = "week", Start = "2021-01-04")]
    [Compartment("steps", 0), Compartment("weeks", 0), Compartment("area", 0)]
    [Flow("-> steps", "floor(t)"), Flow("-> weeks", "if(t > 2021-02-01, 1, 0)"), Flow("-> area", "atan(t)")]
    private sealed partial class Dated;
}

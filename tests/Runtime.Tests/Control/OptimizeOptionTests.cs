using Samples;

namespace EpiDsl.Tests.Sweeps;

public sealed class OptimizeOptionTests
{
    private static readonly Dictionary<string, OptimizationOptions> Faults = new()
    {
        ["number of steps"] = new() { Steps = 0 },
        ["The tolerance must"] = new() { Tolerance = double.NaN },
        ["most iterations"] = new() { MaxIterations = 0 },
        ["number of starts"] = new() { Starts = -1 },
        ["end time is 0"] = new() { Until = 0 },
        ["not both"] = new() { Pieces = 2, PieceLength = 3 },
        ["length of a piece"] = new() { PieceLength = -1 },
        ["'w'"] = new() { Only = ["w"] },
        ["cannot solve a problem with stepwise"] = new() { Method = OptimizationMethod.Sweep, Pieces = 4 },
        ["optimum of Covid"] = new() { Guess = new Covid().Optimize().Policy },
    };

    public static TheoryData<string> Phrases => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(Phrases))]
    public void A_bad_option_is_named(string phrase) => Assert.Contains(
        phrase, Assert.Throws<ModelException>(() => new Distancing().Optimize(Faults[phrase])).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-4)]
    [InlineData(1e-9)]
    public void The_tolerance_is_met(double tolerance) =>
        Close.Relative(1.938519304, new AvianInfluenza().Optimize(new() { Tolerance = tolerance }).Objective, tolerance);

    [Theory]
    [InlineData(5, true)]
    [InlineData(1000, false)]
    public void Fixed_steps_are_kept_with_a_warning_if_they_are_too_few(int steps, bool warns)
    {
        Optimization best = new Tuberculosis().Optimize(new() { Steps = steps });

        Assert.Equal((steps, steps + 1, warns), (best.Steps, best.Times.Count, best.Warnings.Count > 0));
        Close.Relative(5152.07312, best.Objective, Math.Max(1e-6, 2 * best.ErrorEstimate));
    }

    [Fact]
    public void An_unstable_fixed_step_is_not_optimised()
    {
        var model = new Distancing();
        Optimization best = model.TryOptimize(new() { Steps = 1 });

        // One step of RK4 over this horizon gives objectives far below the true optimum, and even below 0.
        Assert.NotEqual("RK4", best.Converged ? best.Scheme : null);
        Assert.InRange(model.Evaluate(best.Policy).Objective, model.Optimize().Objective, model.Optimize().BaselineObjective * 2);
        Assert.Equal(best.Converged, best.CodedWarnings.Any(warning => warning.Code == WarningCode.Inaccurate));
        Assert.StartsWith(
            "RK4 is unstable with 1 steps",
            Assert.ThrowsAny<SolverException>(() => model.Optimize(new() { Steps = 1, Method = OptimizationMethod.Sweep })).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(OptimizationMethod.Auto)]
    [InlineData(OptimizationMethod.Sweep)]
    public void Running_out_of_iterations_is_never_convergence(OptimizationMethod method)
    {
        var model = new Tuberculosis();
        var options = new OptimizationOptions { Method = method, Tolerance = 1e-6 };
        for (int most = 1; most < model.Optimize(options).Sweeps - 3; most++)
        {
            Optimization best = model.TryOptimize(options with { MaxIterations = most });

            Assert.False(best.Converged);
            Assert.Equal(most, best.Sweeps);
            Assert.StartsWith("u", best.Failure!.Quantity, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void Controls_left_out_keep_their_baselines()
    {
        var model = new AvianInfluenza();

        Assert.All(model.Optimize(new() { Only = ["u1"] })["u2"], treatment => Assert.Equal(0.09, treatment));
        Close.Relative(63.99856025, model.Optimize(new() { Only = [] }).Objective, 1e-6);
    }

    [Fact]
    public void A_guess_picks_its_optimum_and_several_starts_find_both()
    {
        var model = new Saddle { Parameters = { tilt = 0.1 } };
        var options = new OptimizationOptions { Guess = Policy.Baseline.With("u", -0.8) };

        Optimization several = model.Optimize(options with { Starts = 4 });

        Close.Relative(-0.89, model.Optimize(options).Objective, 1e-6);
        Close.Relative(-1.09, several.Objective, 1e-6);
        Assert.StartsWith("4 starts reached 2 different optima (-1.09, -0.89)", Assert.Single(several.Warnings), StringComparison.Ordinal);
        Assert.Empty(new Tuberculosis().Optimize(new() { Starts = 5 }).Warnings);
    }

    [Fact]
    public void A_model_that_blows_up_without_control_is_still_optimised()
    {
        Optimization best = new Runaway().Optimize();

        Assert.Equal((double.NaN, null), (best.BaselineObjective, best.Baseline));
        Assert.Contains("no run without control", Assert.Single(best.Warnings), StringComparison.Ordinal);
        Close.Relative(new Runaway().Evaluate(best.Policy).Objective, best.Objective, 1e-6);
    }

    [Fact]
    public void A_policy_is_evaluated_on_the_same_objective()
    {
        // With u = 2 until t = 1, the gain is the integral of 2 (2 e^(2 − t) − 5) − 4.
        double expected = (10 * (Math.Exp(2) - 1)) + (4 * (Math.Exp(2) - Math.E)) - 14;

        PolicyEvaluation own = new Investment().Evaluate(Policy.Baseline.With("u", t => t < 1 ? 2 : 0, 1));

        Close.Relative(expected, own.Objective, 1e-8);
        Close.Relative(10, own.ControlCost, 1e-12);
        Assert.Empty(own.Warnings);
    }

    [Fact]
    public void A_policy_that_breaks_a_bound_or_a_constraint_is_told_so()
    {
        PolicyEvaluation own = new Lockdown().Evaluate(Policy.Baseline.With("u", 0.6));

        Close.Relative(50, Assert.Single(own.Constraints).Violation, 1e-9);
        Assert.Collection(
            own.Warnings,
            warning => Assert.Contains("outside its bounds", warning, StringComparison.Ordinal),
            warning => Assert.Contains("breaks the constraint", warning, StringComparison.Ordinal));
    }

    [Fact]
    public void Cancellation_stops_a_solve() =>
        Assert.ThrowsAny<OperationCanceledException>(() => new Zika().Optimize(null, null, new(canceled: true)));

    [Fact]
    public async Task Threads_may_share_a_model_and_a_result()
    {
        foreach (Model model in (Model[])[new Ebola(), new Zika(), new Multiplying(), new AgeVaccination()])
        {
            (Optimization alone, Optimization shared) = (model.Optimize(), model.Optimize());
            using var start = new Barrier(4);

            // Nothing has read the shared result when the threads meet, so they race for all that it computes on first use.
            Task<double[]>[] readers = [.. Enumerable.Range(0, start.ParticipantCount).Select(_ => Task.Factory.StartNew(
                () =>
                {
                    start.SignalAndWait();
                    return (double[])[.. Read(shared), model.Optimize().Objective];
                },
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default))];

            Assert.All(await Task.WhenAll(readers), read => Assert.Equal([.. Read(alone), alone.Objective], read));
        }

        static double[] Read(Optimization best) =>
        [
            .. best.ControlsAt(7), .. best.CostateAt(7), .. best.StateAt(7), best.BaselineObjective, best.ToTable().Rows.Count(),
            .. best.Switches.Select(change => change.Time), .. best.Outbreaks.Select(outbreak => outbreak.Peak.Value),
        ];
    }

    [Theory]
    [InlineData(typeof(Tuberculosis), OptimizationMethod.Auto)]
    [InlineData(typeof(Tuberculosis), OptimizationMethod.Sweep)]
    [InlineData(typeof(Ebola), OptimizationMethod.Auto)]
    [InlineData(typeof(Multiplying), OptimizationMethod.Auto)]
    [InlineData(typeof(AgeVaccination), OptimizationMethod.Auto)]
    public void A_sweep_allocates_nothing(Type type, OptimizationMethod method)
    {
        var model = (Model)Activator.CreateInstance(type)!;
        var options = new OptimizationOptions { Method = method, Steps = 200 };
        var meter = new AllocationMeter();

        model.Optimize(options);
        model.Optimize(options, meter);

        Assert.Single(meter.Totals.TakeLast(3).Distinct());
    }

    /// <summary>Notes what the thread has allocated at each sweep.</summary>
    private sealed class AllocationMeter : IProgress<SolverProgress>
    {
        public List<long> Totals { get; } = new(1000);

        public void Report(SolverProgress value) => Totals.Add(GC.GetAllocatedBytesForCurrentThread());
    }
}

using Samples;

namespace EpiDsl.Benchmarks;

/// <summary>The papers' optima to 1e-6: <c>Optimize</c> at that tolerance, against the textbook sweep in C at its best.</summary>
internal sealed class OptimalControl : Benchmark
{
    private static readonly OptimizationOptions ObjectiveAlone = new() { Tolerance = 1e-6, SkipsBaseline = true, Starts = 1 };

    protected override int Order => 20;

    public override IEnumerable<Result> Run()
    {
        Contest[] contests =
        [
            Race("avian", new AvianInfluenza(), 1.938519304),
            Race("Zika", new Zika(), 8220.662466),
            Race("COVID", new Covid(), 4382.425276),
            Race("tuberculosis", new Tuberculosis(), 5152.07312),
        ];
        var mean = new Contest(
            "those four, as a geometric mean", Mean(contests.Select(c => c.Ours)), "C sweep", Mean(contests.Select(c => c.Theirs)));

        // RK4 is unstable on Ebola with fewer steps than this.
        Contest ebola = Race("Ebola", new Ebola(), 47633.21453, firstSteps: 84_000);
        return
        [
            .. contests.Select(contest => contest.Row(null)), mean.Row(2), ebola.Row(50), WithControls(), Allocation(), TenTimesTheSteps(),
            FirstSolve(),
        ];
    }

    public override Measurement InNewProcess(string[] arguments)
    {
        long start = System.Diagnostics.Stopwatch.GetTimestamp();
        double objective = new AvianInfluenza().Optimize().Objective;
        return new(Timing.Since(start), [objective]);
    }

    private static Contest Race(string name, Model model, double optimum, int firstSteps = 20)
    {
        var peer = Peer.Compile("sweep.c", $"-D{name.ToUpperInvariant()}");
        double[] tuned = peer.Measure(optimum, firstSteps).Answer;
        Measurement[] times = Timing.Race(
            () => Timing.Least(() => [model.Optimize(ObjectiveAlone).Objective]).MustMatch([optimum], 1e-6),
            () => peer.Measure(tuned.Cast<object>()).MustMatch([optimum], 1e-6));
        return new(name, times[0], $"C sweep ({tuned[0]} steps, weight {tuned[1]:F2}, {tuned[2]} sweeps)", times[1]);
    }

    private static Measurement Mean(IEnumerable<Measurement> measurements) =>
        new(Math.Exp(measurements.Average(m => Math.Log(m.Seconds))), []);

    /// <summary>The defaults: further sweeps to five digits of the controls, and the run without control.</summary>
    private static Result WithControls()
    {
        var model = new AvianInfluenza();
        Measurement[] times = Timing.Race(() => Timing.Least(() => ((Optimization)model.Optimize()).ControlsAt(10)));
        return new("Optimal controls to five digits (avian)", Result.Time(times[0].MustMatch([0.3133, 0.14288], 5e-5).Seconds));
    }

    private static Result Allocation()
    {
        var meter = new SweepMeter();
        long bytes = ((Model[])[new AvianInfluenza(), new Ebola()]).Max(model =>
        {
            model.Optimize(null, meter);
            model.Optimize(null, meter);
            return meter.LastSweep;
        });
        return new("Allocation in a sweep", Result.Memory(bytes), Target: "0 B", Met: bytes == 0);
    }

    private static Result TenTimesTheSteps()
    {
        var model = new Tuberculosis();
        return Growth.InSteps("Sweep at ten times the steps", 1000, steps => model.Optimize(new() { Steps = steps }).Objective);
    }

    private Result FirstSolve() =>
        new("First optimal control in a new process (avian)", Result.Time(Timing.Race(() => NewProcess.Measure(this))[0].Seconds));

    /// <summary>The bytes allocated between the last two reports of a solver, which reports every sweep.</summary>
    private sealed class SweepMeter : IProgress<SolverProgress>
    {
        private long before;

        public long LastSweep { get; private set; }

        public void Report(SolverProgress value)
        {
            long now = GC.GetAllocatedBytesForCurrentThread();
            (LastSweep, before) = (now - before, now);
        }
    }

    private sealed record Contest(string Name, Measurement Ours, string Peer, Measurement Theirs)
    {
        public Result Row(double? target) => Result.Faster($"Optimal J to 1e-6: {Name}", Ours, Peer, Theirs, target);
    }
}

using EpiDsl.Control;
using EpiDsl.Control.Sweeps;
using Samples;

namespace EpiDsl.Benchmarks;

/// <summary>The papers' optimal objectives to 1e-6: <c>Optimize()</c> with its defaults, against the textbook sweep in C at its best.</summary>
internal sealed class OptimalControl : Benchmark
{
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
        var mean = new Contest("those four, as a geometric mean", Mean(contests.Select(c => c.Ours)), "C sweep", Mean(contests.Select(c => c.Theirs)));

        // RK4 is unstable on Ebola with fewer steps than this.
        Contest ebola = Race("Ebola", new Ebola(), 47633.21453, firstSteps: 84_000);
        return [.. contests.Select(contest => contest.Row(null)), mean.Row(2), ebola.Row(50), Allocation(), Growth(), FirstSolve()];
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
            () => Timing.Least(() => [model.Optimize().Objective]).MustMatch([optimum], 1e-6),
            () => peer.Measure(tuned.Cast<object>()).MustMatch([optimum], 1e-6));
        return new(name, times[0], $"C sweep ({tuned[0]} steps, weight {tuned[1]:F2}, {tuned[2]} sweeps)", times[1]);
    }

    private static Measurement Mean(IEnumerable<Measurement> measurements) => new(Math.Exp(measurements.Average(m => Math.Log(m.Seconds))), []);

    private static Result Allocation()
    {
        var sweep = new TextbookSweep(new ControlProblem(new AvianInfluenza().Kernels, 50, FreeEnd: false, 1e-6));
        long bytes = Timing.Allocated(() => sweep.Sweep());
        return new("Allocation in a sweep", Result.Memory(bytes), Target: "0 B", Met: bytes == 0);
    }

    private static Result Growth()
    {
        var model = new Tuberculosis();
        Func<double[]>[] solves = [.. ((int[])[1000, 10_000]).Select(Func<double[]> (steps) => () => [model.Optimize(new() { Steps = steps }).Objective])];
        Measurement[] times = Timing.Race(() => Timing.Least(solves[0]), () => Timing.Least(solves[1]));
        double memory = (double)Timing.Allocated(() => solves[1]()) / Timing.Allocated(() => solves[0]());
        string ratio = $"{times[1].Seconds / times[0].Seconds:F1} times the time, {memory:F1} times the memory";
        return new("Sweep at ten times the steps", Result.Time(times[1].Seconds), $"1000 steps: {Result.Time(times[0].Seconds)}", ratio);
    }

    private Result FirstSolve() => new("First optimal control in a new process (avian)", Result.Time(Timing.Race(() => NewProcess.Measure(this))[0].Seconds));

    private sealed record Contest(string Name, Measurement Ours, string Peer, Measurement Theirs)
    {
        public Result Row(double? target) => Result.Faster($"Optimal J to 1e-6: {Name}", Ours, Peer, Theirs, target);
    }
}

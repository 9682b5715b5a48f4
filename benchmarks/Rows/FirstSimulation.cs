using System.Diagnostics;
using Samples;

namespace EpiDsl.Benchmarks;

/// <summary>The first simulation in a new process, with the loading and compiling of all that it needs.</summary>
internal sealed class FirstSimulation : Benchmark
{
    protected override int Order => 15;

    public override IEnumerable<Result> Run()
    {
        foreach (string name in new[] { nameof(Seir), nameof(Ebola) })
        {
            Measurement first = Timing.Race(() => NewProcess.Measure(this, name))[0];
            yield return new($"First simulation in a new process, JIT included: {name}", Result.Time(first.Seconds));
        }
    }

    public override Measurement InNewProcess(string[] arguments)
    {
        long start = Stopwatch.GetTimestamp();
        double[] final = Simulate(arguments[0]);
        return new(Timing.Since(start), final);
    }

    private static double[] Simulate(string name) => (name == nameof(Ebola) ? new Ebola() : (Model)new Seir()).Simulate().FinalState;
}

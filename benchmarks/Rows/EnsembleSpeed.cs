using System.Runtime.InteropServices;
using EpiDsl.Simd;
using Samples;

namespace EpiDsl.Benchmarks;

/// <summary>RK4 members of the avian model. Our time includes drawing them and checking their accuracy; C is handed the draws.</summary>
internal sealed class EnsembleSpeed : Benchmark
{
    private const string Avx512Switch = "DOTNET_EnableAVX512";

    private static readonly AvianInfluenza Model = new();
    private static readonly EnsembleOptions Options = new()
    {
        Vary = [new("beta1", Distribution.Uniform(0.01, 0.05)), new("beta3", Distribution.Uniform(0.02, 0.08))],
        Measures = [Measure.Final("Ih"), Measure.Final("Ib")],
        Bands = [],
        Samples = 1024,
        Steps = 1000,
        Threads = 1,
    };

    protected override int Order => 30;

    public override IEnumerable<Result> Run()
    {
        object[] problem = ProblemOf(Options);
        return [.. OneCore(Lanes.HardwareBits, problem), .. Lanes.HardwareBits == 512 ? WithoutAvx512(problem) : [], TwoCores()];
    }

    public override Measurement InNewProcess(string[] arguments)
    {
        if (arguments[0] != $"{Lanes.HardwareBits}")
        {
            throw new BenchmarkException($"The lanes have {Lanes.HardwareBits} bits, not {arguments[0]}.");
        }

        // The first rounds let the JIT finish with the code around the kernels.
        Measurement[] rounds = [.. Enumerable.Range(0, 25).Select(_ => Ours(Options))];
        return rounds.MinBy(round => round.Seconds)!;
    }

    private static Measurement Ours(EnsembleOptions options)
    {
        EnsembleResult? result = null;
        Measurement time = Timing.Least(() => [(result = Model.Ensemble(options)).Members]);
        return time with { Answer = [.. result!.Measures.SelectMany(measure => measure.Values)] };
    }

    /// <summary>The peer's arguments, with the draws in a file.</summary>
    private static object[] ProblemOf(EnsembleOptions options)
    {
        EnsembleResult result = Model.Ensemble(options);
        double[] draws =
            [.. Options.Vary.SelectMany(varied => Enumerable.Range(0, result.Members).Select(i => result.ValuesOf(i)[varied.Name]))];
        string path = Path.Combine(Directory.CreateDirectory(Machine.PathOf("artifacts/peers")).FullName, $"draws-{result.Members}");
        File.WriteAllBytes(path, MemoryMarshal.AsBytes(draws.AsSpan()));
        return [.. Peer.ValuesOf(Model), Model.Horizon!, options.Steps!, options.Samples, path];
    }

    private static Result TwoCores()
    {
        var lanes = Peer.Compile("ensemble_lanes.c");
        EnsembleOptions many = Options with { Samples = 16 * Options.Samples };
        object[] problem = ProblemOf(many);
        Task<Measurement> Start() => Task.Run(() => lanes.Measure(problem));
        Measurement[] times = Timing.Race(
            () => Ours(many),
            () => Ours(many with { Threads = 2 }),
            () => lanes.Measure(problem),
            () => Task.WhenAll(Start(), Start()).Result.MaxBy(run => run.Seconds)!);
        double ours = times[0].Seconds / times[1].MustMatch(times[0].Answer, 0).Seconds, theirs = 2 * times[2].Seconds / times[3].Seconds;
        return new(
            "Avian RK4 members, two cores against one", $"{ours:F2} times", $"two C processes: {theirs:F2} times",
            Target: "1.7, or C's if less", Met: ours >= Math.Min(1.7, theirs));
    }

    private Result[] WithoutAvx512(object[] problem)
    {
        Environment.SetEnvironmentVariable(Avx512Switch, "0");
        try
        {
            return OneCore(256, problem, "-mno-avx512f");
        }
        finally
        {
            Environment.SetEnvironmentVariable(Avx512Switch, null);
        }
    }

    private Result[] OneCore(int bits, object[] problem, params string[] flags)
    {
        (Peer scalar, Peer lanes) = (Peer.Compile("ensemble_scalar.c", flags), Peer.Compile("ensemble_lanes.c", flags));
        Measurement[] times =
            Timing.Race(() => NewProcess.Measure(this, $"{bits}"), () => scalar.Measure(problem), () => lanes.Measure(problem));
        times = Array.ConvertAll(times, time => time.MustMatch(times[1].Answer, 1e-11).Per(Options.Samples));
        (string width, double? target) = bits switch { 512 => ("AVX-512", 7), 256 => ("AVX2", 3), _ => ("128 bits", (double?)null) };
        string work = $"Avian member, {Options.Steps} RK4 steps, one core, {width}";
        return
        [
            Result.Faster(work, times[0], "scalar C", times[1], target),
            Result.AtMost(work, times[0], "C vector extensions", times[2], 1),
        ];
    }
}

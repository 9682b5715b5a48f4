using System.Diagnostics;
using Samples;

namespace EpiDsl.Benchmarks;

/// <summary>A whole SEIR ensemble in a new process, at the defaults: all cores, four bands, quantiles and PRCC.</summary>
internal sealed class EnsembleScale : Benchmark
{
    private const double MostBytes = 500e6;

    protected override int Order => 31;

    public override IEnumerable<Result> Run()
    {
        (Measurement tenth, Measurement million) = (NewProcess.Measure(this, "100000"), NewProcess.Measure(this, "1000000"));
        (double tenthBytes, double bytes) = (tenth.Answer[0], million.Answer[0]);
        (tenth with { Answer = tenth.Answer[1..] }).MustMatch(million.Answer[1..], 0.01);
        yield return new("A million SEIR members: peak memory", Result.Memory(bytes), Target: "under 500 MB", Met: bytes < MostBytes);
        yield return new(
            "SEIR ensemble, 100,000 to 1,000,000 members",
            $"{Result.Time(tenth.Seconds)} to {Result.Time(million.Seconds)}; {Result.Memory(tenthBytes)} to {Result.Memory(bytes)}",
            Ratio: $"{million.Seconds / tenth.Seconds:F1} times the time, {bytes / tenthBytes:F1} times the memory");
    }

    public override Measurement InNewProcess(string[] arguments)
    {
        long start = Stopwatch.GetTimestamp();
        EnsembleResult result = new Seir().Ensemble(new()
        {
            Vary = [Range("beta", 0.2, 0.8), Range("sigma", 0.1, 0.5), Range("gamma", 0.1, 0.25)],
            Measures = [Measure.Peak("I")],
            Samples = Convert.ToInt32(arguments[0], null),
        });
        double[] answer = [result.Measures[0].Quantile(0.5), result.Measures[0].Prcc["beta"].Value, result.Bands[3].Quantile(0.5)[^1]];
        using var process = Process.GetCurrentProcess();
        return new(Timing.Since(start), [process.PeakWorkingSet64, .. answer]);
    }

    private static Variation Range(string name, double min, double max) => new(name, Distribution.Uniform(min, max));
}

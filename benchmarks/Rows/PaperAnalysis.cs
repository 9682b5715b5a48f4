using System.Diagnostics;
using Samples;

namespace EpiDsl.Benchmarks;

/// <summary>
/// Each paper's whole analysis: R0, equilibria, stability, all indices, a scan across the threshold, and any wave's speed.
/// </summary>
internal sealed class PaperAnalysis : Benchmark
{
    private static readonly Dictionary<string, (Func<Model> Create, ScanRange Range)> Papers = new()
    {
        [nameof(Ebola)] = (() => new Ebola(), new("b", 0, 0.1)),
        [nameof(EbolaWave)] = (() => new EbolaWave(), new("beta", 0, 0.1)),
        [nameof(AvianInfluenza)] = (() => new AvianInfluenza(), new("beta3", 0, 0.1)),
        [nameof(Zika)] = (() => new Zika(), new("B", 0, 2)),
        [nameof(Covid)] = (() => new Covid(), new("Lambda", 0.1, 2)),
    };

    protected override int Order => 45;

    public override IEnumerable<Result> Run()
    {
        foreach (string name in Papers.Keys)
        {
            Measurement[] race = Timing.Race(() => Timing.Least(() => Analyze(name)), () => NewProcess.Measure(this, name));
            double first = race[1].MustMatch(race[0].Answer, 1e-12).Seconds;
            string times = $"{Result.Time(race[0].Seconds)}; {Result.Time(first)} in a new process";
            yield return new($"Full analysis with a scan: {name}", times, Target: "under 1 s", Met: first < 1);
        }

        Model groups = new Mixing100();
        yield return new(
            "R0, its indices and the equilibria, SEIR with 100 densely mixing groups",
            Result.Time(Timing.Least(() => [groups.Analyze().ReproductionNumber!.Value]).Seconds));
        yield return new("Simulated front: EbolaWave", Result.Time(Timing.Least(() => [new EbolaWave().SimulateFront().Speed]).Seconds));
    }

    public override Measurement InNewProcess(string[] arguments)
    {
        long start = Stopwatch.GetTimestamp();
        double[] answer = Analyze(arguments[0]);
        return new(Timing.Since(start), answer);
    }

    private static double[] Analyze(string name)
    {
        Model model = Papers[name].Create();
        ModelAnalysis analysis = model.Analyze();
        double threshold = model.Scan(Papers[name].Range).Bifurcations.Single().Value;
        double speed = model.Info.HasDiffusion ? model.TravellingWave().Speed!.Value : 0;
        return [analysis.ReproductionNumber!.Value, analysis.Equilibria.Count, threshold, speed];
    }
}

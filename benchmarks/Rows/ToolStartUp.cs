using System.Diagnostics;

namespace EpiDsl.Benchmarks;

/// <summary>The whole wait for the tool, from starting its process to its exit.</summary>
internal sealed class ToolStartUp : Benchmark
{
    protected override int Order => 60;

    public override IEnumerable<Result> Run()
    {
        DirectoryInfo work = Directory.CreateTempSubdirectory("epidsl-");
        try
        {
            (string model, string cache) = (Machine.PathOf("samples/Ebola.cs"), Path.Combine(work.FullName, "cache"));
            Measurement[] best = Timing.Race(
                () => Time(Path.Combine(work.FullName, Path.GetRandomFileName()), "simulate", model),
                () => Time(cache, "simulate", model),
                () => Time(cache, "report", model, "--json", "--out", Path.Combine(work.FullName, "report.html")));
            return
            [
                new("`epidsl simulate`, Ebola, compiling the file", Result.Time(best[0].Seconds)),
                new("The same, cached", Result.Time(best[1].Seconds), Target: "0.5 s", Met: best[1].Seconds <= 0.5),
                new("`epidsl report`, Ebola, cached", Result.Time(best[2].Seconds), Target: "5 s", Met: best[2].Seconds <= 5),
            ];
        }
        finally
        {
            work.Delete(recursive: true);
        }
    }

    private static Measurement Time(string cache, params string[] arguments)
    {
        string[] command = ReleaseTool.Command(cache, arguments);
        long start = Stopwatch.GetTimestamp();
        Machine.Run(command);
        return new(Timing.Since(start), []);
    }
}

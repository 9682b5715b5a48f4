using Samples;

namespace EpiDsl.Benchmarks;

/// <summary>A fit against SciPy, and how the time and memory of a fit and of reading its table grow with the rows.</summary>
internal sealed class Fits : Benchmark
{
    private static readonly double[] Published = [1.669226, 0.443450];

    protected override int Order => 40;

    public override IEnumerable<Result> Run() => [School(), FitGrowth(), ReaderGrowth()];

    private static Result School()
    {
        double[][] rows =
        [
            .. File.ReadLines(Machine.PathOf("samples/boarding-school.csv")).Skip(2)
                .Select(line => Array.ConvertAll(line.Split(','), double.Parse)),
        ];
        double[] days = [.. rows.Select(row => row[0])], counts = [.. rows.Select(row => row[1])];
        var model = new BoardingSchool();
        var options = new FitOptions { Data = [new("I", days, counts)], Estimate = ["beta", "gamma"], Starts = 1 };
        var scipy = Peer.Python("school_fit.py");
        Measurement[] race = Timing.Race(
            () => Timing.Least(() => Estimates(options)), () => scipy.Measure([model.Get("beta"), model.Get("gamma"), .. counts]));
        return Result.Faster(
            "Boarding-school fit to 1e-6, from one start",
            race[0].MustMatch(Published, 1e-6),
            "SciPy least_squares",
            race[1].MustMatch(Published, 1e-6),
            null);
    }

    private static Result FitGrowth() => Growth.Of("Fit, from 10⁴ to 10⁵ rows", 10, Scattered(10_000), Scattered(100_000));

    /// <summary>A fit to the published epidemic, observed so many times with errors of up to 20 boys.</summary>
    private static Func<double[]> Scattered(int rows)
    {
        var truth = new BoardingSchool { Parameters = { beta = Published[0], gamma = Published[1] } }.Simulate();
        var random = new Random(1);
        double[] times = [.. Enumerable.Range(1, rows).Select(row => 14.0 * row / rows)];
        Observations data = new("I", times, [.. times.Select(t => truth.At(t).I + random.Next(-20, 21))]);
        return () => Estimates(new() { Data = [data], Estimate = ["beta", "gamma"] });
    }

    private static double[] Estimates(FitOptions options) => [.. new BoardingSchool().Fit(options).Estimates.Select(each => each.Value)];

    private static Result ReaderGrowth()
    {
        DirectoryInfo work = Directory.CreateTempSubdirectory("epidsl-");
        try
        {
            return Growth.Row(
                "`epidsl check --input`, from 10⁵ to 10⁶ rows of dates and decimal commas: time and peak memory",
                10,
                Read(work.FullName, 100_000),
                Read(work.FullName, 1_000_000));
        }
        finally
        {
            work.Delete(recursive: true);
        }
    }

    /// <summary>The least of three runs, as GNU time measures them. The first also compiles the model.</summary>
    private static (double Seconds, double Bytes) Read(string folder, int rows)
    {
        (string model, string table, string cost) = ($"{folder}/Rain.cs", $"{folder}/rain.csv", $"{folder}/cost");
        File.WriteAllText(model, """
            using EpiDsl;
            [EpiModel(TimeUnit = "day")] [Compartment("W", 0)] [Input("rain", 0)] [Flow("-> W", "rain")] public partial class Rain;
            """);
        File.WriteAllLines(table, Enumerable.Range(0, rows)
            .Select(row => $"{DateTime.UnixEpoch.AddHours(row):dd.MM.yyyy HH:mm};{row % 97},5").Prepend("date;rain"));
        string[] check = ReleaseTool.Command($"{folder}/cache", "check", model, "--input", $"rain={table}", "--origin", "1970-01-01");
        return Enumerable.Range(0, 3).Min(_ =>
        {
            Machine.Run(["/usr/bin/time", "-f", "%e %M", "-o", cost, .. check]);
            var measured = Measurement.Parse(File.ReadAllText(cost));
            return (measured.Seconds, 1024 * measured.Answer[0]);
        });
    }
}

namespace EpiDsl.Benchmarks;

/// <summary>Runs <see cref="Benchmark.InNewProcess"/> where nothing has been compiled or allocated yet.</summary>
internal static class NewProcess
{
    public const string Flag = "--in-new-process";

    public static Measurement Measure(Benchmark benchmark, params string[] arguments) => Measurement.Parse(
        Machine.Run(["dotnet", typeof(NewProcess).Assembly.Location, Flag, benchmark.GetType().FullName!, .. arguments]));

    public static void Serve(string benchmark, string[] arguments)
    {
        Measurement measurement =
            ((Benchmark)Activator.CreateInstance(Type.GetType(benchmark, throwOnError: true)!)!).InNewProcess(arguments);
        Console.WriteLine($"{measurement.Seconds} {string.Join(' ', measurement.Answer)}");
    }
}

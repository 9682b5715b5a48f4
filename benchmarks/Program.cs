using EpiDsl.Benchmarks;

if (args is [NewProcess.Flag, string probe, .. string[] rest])
{
    NewProcess.Serve(probe, rest);
    return 0;
}

Benchmark[] chosen =
    [.. Benchmark.All().Where(b => b.GetType().Name.Contains(args.FirstOrDefault(""), StringComparison.OrdinalIgnoreCase))];
if (chosen.Length == 0)
{
    Console.Error.WriteLine($"No benchmark matches. There are: {string.Join(", ", Benchmark.All().Select(b => b.GetType().Name))}.");
    return 2;
}

Console.WriteLine($"{Machine.Describe()}\n\n{Result.Header}");
int status = 0;
foreach (Benchmark benchmark in chosen)
{
    try
    {
        foreach (Result result in benchmark.Run())
        {
            Console.WriteLine(result);
        }
    }
    catch (BenchmarkException failure)
    {
        Console.Error.WriteLine($"{benchmark.GetType().Name} failed: {failure.Message}");
        status = 1;
    }
}

return status;

namespace EpiDsl.Benchmarks;

/// <summary>Some rows of the table. Every subclass is found and run; it needs no registration.</summary>
internal abstract class Benchmark
{
    /// <summary>
    /// Its place in the table: simulation from 10, control from 20, ensembles from 30, fits from 40, the generator from 50.
    /// </summary>
    protected abstract int Order { get; }

    public static IEnumerable<Benchmark> All() => typeof(Benchmark).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(Benchmark)) && !type.IsAbstract)
        .Select(type => (Benchmark)Activator.CreateInstance(type)!)
        .OrderBy(benchmark => benchmark.Order)
        .ThenBy(benchmark => benchmark.GetType().Name, StringComparer.Ordinal);

    /// <exception cref="BenchmarkException">A peer fails, or the answers disagree.</exception>
    public abstract IEnumerable<Result> Run();

    /// <summary>What <see cref="NewProcess.Measure"/> runs in a process of its own.</summary>
    public virtual Measurement InNewProcess(string[] arguments) => throw new NotSupportedException();
}

/// <summary>A comparison would be meaningless.</summary>
internal sealed class BenchmarkException(string message) : Exception(message);

using System.Runtime.ExceptionServices;

namespace EpiDsl.Ensembles;

/// <summary>Independent pieces of work on all processors.</summary>
internal static class Workers
{
    /// <summary>The results in their order. A failure comes out as it was thrown.</summary>
    public static T[] Map<T>(int count, Func<int, T> work, CancellationToken cancellation)
    {
        var results = new T[count];
        try
        {
            var options = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancellation };
            Parallel.For(0, count, options, i => results[i] = work(i));
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }

        return results;
    }
}

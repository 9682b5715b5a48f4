using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

using EpiDsl.Solving;
using EpiDsl.Stochastic;

namespace EpiDsl.Ensembles;

/// <summary>Shares the runs among threads a block at a time, and tallies each block in the order of its runs.</summary>
internal sealed class StochasticRuns(StochasticPlan plan, CancellationToken cancellation)
{
    private const int NumbersPerBlock = 2_000_000;
    private const int FewestBlocks = 20;

    private readonly int runs = plan.Options.Runs, threads = plan.Options.Threads ?? Environment.ProcessorCount;
    private readonly SeriesTally tally = new(plan);
    private readonly (double[] Sizes, double[] Peaks, double[] Durations)[] outbreaks =
        [.. plan.Info.Hosts.Select(_ => (new double[plan.Options.Runs], new double[plan.Options.Runs], new double[plan.Options.Runs]))];

    private readonly ConcurrentDictionary<int, Exception> failures = [];

    public StochasticResult Run(IProgress<SolverProgress>? progress)
    {
        int width = plan.Times.Length * plan.Kernels.StateCount;
        int oneEach = Math.Min(runs, Math.Min(threads, Environment.ProcessorCount));
        int block = Math.Max(oneEach, Math.Min(NumbersPerBlock / width, runs / FewestBlocks));
        (double[] states, var work) = (new double[block * width], new (double Moves, long Leaps)[block]);
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        (double moves, long leaps) = (0, 0);
        for (int first = 0; first < runs; first += block)
        {
            int count = Math.Min(block, runs - first);
            Parallel.For(0, count, parallel, NewWorker, Take, _ => { });
            if (!failures.IsEmpty)
            {
                ExceptionDispatchInfo.Throw(failures[failures.Keys.Min()]);
            }

            tally.Add(states.AsMemory(0, count * width), parallel);
            (moves, leaps) = work.Take(count).Aggregate((moves, leaps), (sum, run) => (sum.moves + run.Moves, sum.leaps + run.Leaps));
            progress?.Report(new("Running", (double)(first + count) / runs));

            Worker Take(int place, ParallelLoopState loop, Worker worker)
            {
                TryRun(worker.Walker, first + place, worker.Samples, loop);
                worker.Samples.Values.CopyTo(states.AsSpan(place * width));
                work[place] = (worker.Walker.Walk.Moves, worker.Walker.Leaps);
                return worker;
            }
        }

        return Result(moves, leaps);
    }

    private Worker NewWorker() => new(new(plan, cancellation), new(plan.Times, plan.Kernels.StateCount));

    /// <summary>Runs before a failed one go on, so that the failure that is told does not depend on the threads.</summary>
    private void TryRun(Walker walker, int run, SampledSolution samples, ParallelLoopState loop)
    {
        try
        {
            samples.Clear();
            walker.Run(run, samples);
        }
        catch (Exception failure) when (failure is EpiDslException or OperationCanceledException)
        {
            failures[run] = failure;
            loop.Break();
        }

        for (int host = 0; host < outbreaks.Length; host++)
        {
            outbreaks[host].Sizes[run] = walker.Walk.Infections[host];
            outbreaks[host].Peaks[run] = walker.Walk.Peaks[host];
            outbreaks[host].Durations[run] = walker.Walk.Durations[host];
        }
    }

    private StochasticResult Result(double moves, long leaps) => new()
    {
        Info = plan.Info,
        Runs = runs,
        End = plan.Timeline.End,
        Times = plan.Times,
        Mean = tally.Means(),
        StandardDeviation = tally.StandardDeviations(),
        Bands = tally.Bands(),
        Paths = tally.Paths,
        Outbreaks = [.. plan.Info.Hosts.Zip(outbreaks, (host, its) => new OutbreakSample(host, its.Sizes, its.Peaks, its.Durations))],
        Transitions = moves,
        Leaps = leaps,
    };

    private sealed record Worker(Walker Walker, SampledSolution Samples);
}

using System.Runtime.ExceptionServices;
using EpiDsl.Numerics;

namespace EpiDsl.Ensembles;

/// <summary>Shares the members of a shard among threads, batch by batch, and gathers what they find in any order.</summary>
internal sealed class ShardRun
{
    private const int MostInBatch = 512;
    private const int MostNumbersInBatch = 1 << 18;

    private readonly EnsemblePlan plan;
    private readonly (int Number, int Count) shard;
    private readonly (int First, int Count) members;
    private readonly double[][] values;
    private readonly QuantileSketch[] sketches;
    private readonly SortedDictionary<int, string> failures = [];
    private readonly int[] broken;
    private readonly Lock gate = new();
    private (int Member, string? Text) firstWarning = (int.MaxValue, null);
    private int taken, done, solvedApart, warned, extinct;

    public ShardRun(EnsemblePlan plan, int number, int count)
    {
        (this.plan, shard, members) = (plan, (number, count), plan.Design.Share(number, count));
        broken = new int[plan.JudgesConstraints ? plan.Info.Constraints.Size : 0];
        values = [.. plan.Options.Measures.Select(_ => new double[members.Count])];
        sketches = [.. Enumerable.Range(0, plan.Bands.Length * plan.Times.Length).Select(_ => new QuantileSketch())];
    }

    public EnsembleShard Solve(IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        int threads = Math.Clamp(plan.Options.Threads ?? Environment.ProcessorCount, 1, Math.Max(1, members.Count));
        try
        {
            var parallel = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
            Parallel.For(0, threads, parallel, (_, loop) => Work(BatchSize(threads), loop, progress, cancellation));
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }

        return new()
        {
            Model = plan.Fingerprint(),
            Options = plan.Options,
            Number = shard.Number,
            Count = shard.Count,
            Values = [.. values],
            Histograms = [.. sketches.Select(sketch => sketch.Pack())],
            Failures = failures,
            Broken = [.. plan.Info.Constraints.Names.Zip(broken)],
            SolvedApart = solvedApart,
            Extinct = plan is { Options.Stochastic: not null, Simulates: true, Info.Hosts.Count: > 0 } ? extinct : null,
            Warned = warned,
            FirstWarning = firstWarning.Text is { } text ? $"{plan.Design.Describe(firstWarning.Member)}: {text}" : null,
        };
    }

    /// <summary>Large, so that a sketch is fetched seldom; small enough to stay in the cache, and to keep all threads busy.</summary>
    private int BatchSize(int threads)
    {
        int size = Math.Min(Math.Min(MostInBatch, MostNumbersInBatch / (sketches.Length + 1)), members.Count / (16 * threads));
        bool optimises = plan.Options.Measures.Any(measure => measure.Kind == MeasureKind.Objective);
        return optimises ? 1 : Math.Max(LaneSolver.MostWidth, size & -LaneSolver.MostWidth);
    }

    private void Work(int size, ParallelLoopState loop, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        var batch = new Batch(plan, size);
        var solver = new BatchSolver(plan, batch, cancellation);
        for (int start; !loop.IsExceptional && (start = Interlocked.Add(ref taken, size) - size) < members.Count;)
        {
            cancellation.ThrowIfCancellationRequested();
            batch.Take(members.First + start, Math.Min(size, members.Count - start));
            solver.Solve();
            GatherNumbers(batch);
            lock (gate)
            {
                GatherRemarks(batch);
                progress?.Report(new("Solving members", (double)(done += batch.Count) / members.Count));
            }
        }
    }

    private void GatherNumbers(Batch batch)
    {
        for (int m = 0; m < values.Length; m++)
        {
            batch.Measure(m).CopyTo(values[m].AsSpan(batch.First - members.First));
        }

        // Each batch starts at another sketch, lest the threads queue behind one another.
        int sampled = Math.Min(batch.Count, plan.Design.Samples - batch.First), offset = (int)(KeyedStream.Of(0, (ulong)batch.First) >> 40);
        for (int i = 0; i < sketches.Length && sampled > 0; i++)
        {
            int cell = (offset + i) % sketches.Length;
            lock (sketches[cell])
            {
                sketches[cell].Add(batch.Cell(cell)[..sampled]);
            }
        }
    }

    private void GatherRemarks(Batch batch)
    {
        solvedApart += batch.SolvedApart;
        extinct += batch.Extinct;
        for (int c = 0; c < broken.Length; c++)
        {
            broken[c] += batch.Broken[c];
        }

        for (int position = 0, member = batch.First; position < batch.Count; position++, member++)
        {
            if (batch.Failures[position] is { } cause)
            {
                failures[member] = cause;
            }
            else if (batch.Warnings[position] is { } warning)
            {
                warned++;
                firstWarning = member < firstWarning.Member ? (member, warning) : firstWarning;
            }
        }
    }
}

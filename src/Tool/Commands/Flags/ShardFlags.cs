using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Shards;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags that spread an ensemble over machines: one solves a shard, and one has Slurm solve them all.</summary>
internal sealed class ShardFlags
{
    private static readonly string[] ResultFlags = ["--plot", "--out-bands", "--out-indices"];

    private readonly Option<string> shard =
        Flags.Text("--shard", "I/N", "Solve only share I of N, counted from 1, and save it for 'epidsl merge'.");
    private readonly Option<string> folder = Flags.Text("--shard-dir", "FOLDER", "Where shards go; MODEL.shards by default.");
    private readonly Option<int?> slurm =
        Flags.Integer("--slurm", "N", "Submit N shards as a Slurm job array; again, only those that are missing.");
    private readonly Option<string[]> sbatch =
        Flags.Repeated("--sbatch", "OPTION...", "Options for sbatch, such as --partition=short --time=10.");

    public void AddTo(Command verb)
    {
        sbatch.AllowMultipleArgumentsPerToken = true;
        Array.ForEach<Option>([shard, folder, slurm, sbatch], verb.Add);
    }

    /// <summary>Null if the whole ensemble is to be solved here.</summary>
    public Answer? Run(LoadedModel loaded, EnsembleOptions options, Invocation call)
    {
        RequireAgreement(call);
        string shards = call.Get(folder) ?? $"{loaded.Info.Name}.shards";
        return call.Get(shard) is { } share ? SolveShard(share, shards, loaded, options, call)
            : call.Get(slurm) is { } count ? Submit(count, shards, loaded, options, call)
            : null;
    }

    private static bool Has(Invocation call, string flag) => call.Parsed.GetResult(flag) is OptionResult { Implicit: false };

    private static Answer SolveShard(string share, string shards, LoadedModel loaded, EnsembleOptions options, Invocation call)
    {
        int[] parts = [.. share.Split('/').Select(part => int.TryParse(part, CultureInfo.InvariantCulture, out int value) ? value : 0)];
        if (parts is not [>= 1 and int number, int count] || number > count)
        {
            throw new InputException($"--shard takes I/N with I from 1 to N, as in '--shard 1/4'; not '{share}'.");
        }

        if (call.Parsed.GetValue<string>("--out") is not { } file)
        {
            Directory.CreateDirectory(call.Files.FullPath(shards));
            file = Path.Combine(shards, SavedShard.FileName(number, count));
        }

        call.Files.RequireWritable(file != "-" ? file : throw new InputException("A shard is not text. Give --out a file name."));
        var saved = SavedShard.Of(loaded.Model.EnsembleShard(number, count, options, call.Progress, call.CancellationToken), loaded);
        call.Files.WriteBytes(file, stream => ShardFile.Write(saved, stream));
        int failed = saved.Shard.Failures.Count;
        return new()
        {
            Json = new() { ["shard"] = number, ["shards"] = count, ["file"] = file, ["failed"] = failed },
            Summary = summary =>
                summary.Line(Invariant($"Shard {number}/{count} is solved. When all are, combine them with 'epidsl merge'.")),
            Warnings = failed == 0 ? [] : [$"{Format.Count(failed, "member")} failed. The first: {saved.Shard.Failures.Values.First()}"],
        };
    }

    private void RequireAgreement(Invocation call)
    {
        string? splitter = call.Has(shard) ? shard.Name : call.Has(slurm) ? slurm.Name : null;
        string? unusable = ResultFlags.Concat(call.Has(slurm) ? ["--out"] : []).FirstOrDefault(flag => Has(call, flag));
        string? fault =
            call.Has(shard) && call.Has(slurm) ? "--slurm gives each task its --shard. Keep one of the two."
            : call.Has(sbatch) && !call.Has(slurm) ? "--sbatch goes with --slurm N."
            : call.Has(folder) && splitter is null ? "--shard-dir goes with --shard or --slurm."
            : call.Has(folder) && call.Has(shard) && Has(call, "--out") ? "--out and --shard-dir both say where the shard goes. Keep one."
            : splitter is not null && unusable is not null
                ? $"With {splitter} there is no result yet for {unusable}. Give it to 'epidsl merge'."
            : call.Get(slurm) is < 1 or > JobArray.MostTasks
                ? Invariant($"--slurm takes a number of shards from 1 to {JobArray.MostTasks}.")
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    private Answer Submit(int count, string shards, LoadedModel loaded, EnsembleOptions options, Invocation call)
    {
        // The first of so many shards has no member: it checks the options at no cost, and says what the real shards must match.
        var pattern = SavedShard.Of(loaded.Model.EnsembleShard(1, int.MaxValue, options) with { Count = count }, loaded);
        var array = new JobArray(call.Files.FullPath(shards), pattern, call.Surroundings.WorkingFolder, call.CancellationToken);

        // The queue comes first, or a task that ends between the two looks would be in neither.
        (HashSet<int> queued, string? queueWarning) = array.Queued();
        HashSet<int> done = ShardFolder.Present(shards, pattern.Shard, call.Files);
        int[] absent = [.. Enumerable.Range(1, count).Except(done)], missing = [.. absent.Except(queued)];
        string? job = missing is [] ? null : array.Submit(missing, TaskArguments(loaded, call), call.Get(sbatch) ?? []);
        return new()
        {
            Json = new()
            {
                ["job"] = job,
                ["shards"] = count,
                ["folder"] = shards,
                ["done"] = done.Order(),
                ["queued"] = absent.Intersect(queued),
                ["submitted"] = missing,
            },
            Summary = summary => summary
                .Line(Invariant($"{done.Count} of {count} shards are done, and {absent.Length - missing.Length} were in the queue."))
                .Line(job is null ? "Nothing was submitted." : $"Submitted {JobArray.Ranges(missing)} as job {job}.")
                .Line($"{(absent is [] ? "Combine them" : "When all are done")}: epidsl merge {JobArray.Quoted(shards)}"),
            Warnings = queueWarning is null ? [] : [queueWarning],
        };
    }

    /// <summary>This command line, less the flags that concern the submission.</summary>
    private string[] TaskArguments(LoadedModel loaded, Invocation call) =>
    [
        "ensemble",
        loaded.Path,
        .. call.Parsed.CommandResult.Children.OfType<OptionResult>()
            .Where(given => !given.Implicit && given.Option != slurm && given.Option != sbatch && given.Option.Name != "--json")
            .SelectMany(given => given.Tokens is []
                ? [given.Option.Name]
                : given.Tokens.SelectMany(token => new[] { given.Option.Name, token.Value })),
    ];
}

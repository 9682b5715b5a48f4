using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Shards;

/// <summary>The Slurm tasks that fill one folder of shards. No shell sees sbatch's arguments, and the script quotes its own.</summary>
/// <param name="folder">The full path of the shards' folder.</param>
/// <param name="pattern">An empty shard of the ensemble.</param>
/// <param name="workingFolder">Where the tasks start, so that relative paths mean what they do here.</param>
/// <param name="cancellationToken">Stops the wait for Slurm.</param>
internal sealed class JobArray(string folder, SavedShard pattern, string workingFolder, CancellationToken cancellationToken)
{
    /// <summary>The most that Slurm's MaxArraySize allows.</summary>
    public const int MostTasks = 4_000_000;

    private const string Throttle = "--array=%";

    private readonly string folderTag = $"epidsl-{Digest(Path.TrimEndingDirectorySeparator(folder))}";

    /// <summary>The name and the comment both carry it, so that the tasks are found again if the user sets either.</summary>
    private string Tag => $"{folderTag}-{Digest(ShardFile.HeaderOf(pattern))}";

    /// <summary>Ascending numbers as Slurm writes them: 1-3,7.</summary>
    public static string Ranges(IEnumerable<int> numbers) => string.Join(',', numbers.Index()
        .GroupBy(pair => pair.Item - pair.Index, pair => pair.Item)
        .Select(run => run.Count() == 1 ? Invariant($"{run.First()}") : Invariant($"{run.First()}-{run.Last()}")));

    /// <summary>One word to a POSIX shell.</summary>
    public static string Quoted(string text) => text.Length > 0 && text.All(c => char.IsAsciiLetterOrDigit(c) || "./-_".Contains(c))
        ? text
        : $"'{text.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    /// <summary>The shards whose tasks wait or run, and a warning if that cannot be told.</summary>
    /// <exception cref="InputException">The tasks of another ensemble are about to fill the folder.</exception>
    public (HashSet<int> Shards, string? Warning) Queued()
    {
        SlurmReply reply = SlurmReply.From(
            "squeue",
            ["--noheader", "--array", $"--user={Environment.UserName}", "--states=PD,R,S,CF", "--format=%K %F %j %k"],
            input: "",
            workingFolder,
            cancellationToken);
        if (!reply.Succeeded)
        {
            return ([], $"The queue could not be read, so shards that are in it were submitted again. {reply.Error}");
        }

        string tag = Tag;
        string[] tasks = Array.FindAll(reply.Output.Split('\n'), line => line.Contains(folderTag, StringComparison.Ordinal));
        return Array.Find(tasks, line => !line.Contains(tag, StringComparison.Ordinal))?.Split(' ') is [_, string job, ..]
            ? throw new InputException(
                $"Job {job} is filling '{folder}' with the shards of another ensemble. Cancel it, or name another folder with --shard-dir.")
            : ([.. tasks.Select(line => int.TryParse(line.Split(' ')[0], CultureInfo.InvariantCulture, out int task) ? task : 0)], null);
    }

    /// <summary>Returns the job's number.</summary>
    public string Submit(int[] shards, string[] arguments, string[] userOptions)
    {
        string[] passed = Array.FindAll(userOptions, option => !option.StartsWith(Throttle, StringComparison.Ordinal));
        RequireOptions(passed);

        // Slurm reads no pattern in a name that holds a backslash, and drops the backslash.
        string logs = folder.Contains('\\')
            ? throw new InputException($"Slurm cannot write its logs in '{folder}'. Choose a --shard-dir without a backslash.")
            : Path.Combine(folder.Replace("%", "%%", StringComparison.Ordinal), "shard-%a.log");
        string limit = userOptions.Except(passed).Select(option => option[(Throttle.Length - 1)..]).LastOrDefault("");
        Directory.CreateDirectory(folder);
        SlurmReply reply = SlurmReply.From(
            "sbatch",
            ["--parsable", $"--job-name={Tag}", $"--comment={Tag}", $"--output={logs}", .. passed, $"--array={Ranges(shards)}{limit}"],
            Script(arguments),
            workingFolder,
            cancellationToken);
        string job = reply.Output.Split('\n')[^1].Split(';')[0];
        string hint = Array.Exists(passed, option => option.Contains(" -", StringComparison.Ordinal))
            ? " Each option after --sbatch is a word of its own: do not put several in one pair of quotes."
            : "";
        return reply.Succeeded && job.Length > 0 && job.All(char.IsAsciiDigit)
            ? job
            : throw new InputException($"sbatch {(reply.Succeeded ? "submitted nothing" : "failed")}. {reply.Error}{hint}");
    }

    private static string Digest(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 4);

    /// <summary>sbatch would take a word that is neither an option nor its value for the script to run.</summary>
    private static void RequireOptions(string[] words)
    {
        foreach ((string word, string before) in words.Zip(words.Prepend("")))
        {
            if (word.Split('=')[0] is "--array" or "--wrap" or ['-', 'a', ..])
            {
                throw new InputException(
                    $"epidsl sets the array and the script itself, so drop '{word}'. To run 4 tasks at a time, pass {Throttle}4.");
            }

            if (!word.StartsWith('-') && (!before.StartsWith('-') || before.Contains('=')))
            {
                throw new InputException($"'{word}' is not an option of sbatch. Write each as in '--sbatch --partition=short --time=10'.");
            }
        }
    }

    /// <summary>The command that started this process: the tool's own launcher, or dotnet and its library.</summary>
    private static string[] ThisTool() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, typeof(JobArray).Assembly.Location]
        : [Environment.ProcessPath!];

    private string Script(string[] arguments)
    {
        string command = string.Join(' ', ThisTool().Concat(arguments).Select(Quoted));
        string threads = arguments.Contains("--threads") ? "" : " --threads \"${SLURM_CPUS_ON_NODE:-1}\"";
        string shard = Invariant($"--shard \"$SLURM_ARRAY_TASK_ID/{pattern.Shard.Count}\"");
        return $"#!/bin/sh\ncd {Quoted(workingFolder)} || exit\nexec {command}{threads} {shard}\n";
    }
}

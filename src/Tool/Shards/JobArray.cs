using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Shards;

/// <summary>The Slurm tasks that fill one folder of shards. No shell sees sbatch's arguments, and the script quotes its own.</summary>
/// <param name="folder">The full path of the shards' folder.</param>
/// <param name="workingFolder">Where the tasks start, so that relative paths mean what they do here.</param>
/// <param name="cancellationToken">Stops the wait for Slurm.</param>
internal sealed class JobArray(string folder, string workingFolder, CancellationToken cancellationToken)
{
    /// <summary>The most that Slurm's MaxArraySize allows.</summary>
    public const int MostTasks = 4_000_000;

    private const string Throttle = "--array=%";

    // The name and the comment both carry it, so that the tasks are found again if the user sets either.
    private readonly string tag =
        "epidsl-" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Path.TrimEndingDirectorySeparator(folder))), 0, 5);

    /// <summary>Ascending numbers as Slurm writes them: 1-3,7.</summary>
    public static string Ranges(IEnumerable<int> numbers) => string.Join(',', numbers.Index()
        .GroupBy(pair => pair.Item - pair.Index, pair => pair.Item)
        .Select(run => run.Count() == 1 ? Invariant($"{run.First()}") : Invariant($"{run.First()}-{run.Last()}")));

    /// <summary>The shards whose tasks wait or run, and a warning if that cannot be told.</summary>
    public (HashSet<int> Shards, string? Warning) Queued()
    {
        (bool done, string text) = Call(
            "squeue", ["--noheader", "--array", $"--user={Environment.UserName}", "--states=PD,R,S,CF", "--format=%K %j %k"], input: "");
        IEnumerable<int> tasks = text.Split('\n')
            .Where(line => line.Contains(tag, StringComparison.Ordinal))
            .Select(line => int.TryParse(line.Split(' ')[0], CultureInfo.InvariantCulture, out int task) ? task : 0);
        return done ? ([.. tasks], null) : ([], $"The queue could not be read, so shards that are in it were submitted again. {text}");
    }

    /// <summary>Returns the job's number.</summary>
    public string Submit(int[] shards, int count, string[] arguments, string[] userOptions)
    {
        string[] passed = Array.FindAll(userOptions, option => !option.StartsWith(Throttle, StringComparison.Ordinal));
        if (Array.Find(passed, option => option.Split('=')[0] is "--array" or "--wrap" or ['-', 'a', ..]) is { } own)
        {
            throw new InputException($"epidsl sets the array and the script itself, so drop '{own}'. To run 4 tasks at a time, pass {Throttle}4.");
        }

        // Slurm reads no pattern in a name that holds a backslash, and drops the backslash.
        string logs = folder.Contains('\\')
            ? throw new InputException($"Slurm cannot write its logs in '{folder}'. Choose a --shard-dir without a backslash.")
            : Path.Combine(folder.Replace("%", "%%", StringComparison.Ordinal), "shard-%a.log");
        string limit = userOptions.Except(passed).Select(option => option[(Throttle.Length - 1)..]).LastOrDefault("");
        Directory.CreateDirectory(folder);
        (bool done, string text) = Call(
            "sbatch",
            ["--parsable", $"--job-name={tag}", $"--comment={tag}", $"--output={logs}", .. passed, $"--array={Ranges(shards)}{limit}"],
            Script(count, arguments));
        return done ? text.Split('\n')[^1].Split(';')[0] : throw new InputException($"sbatch failed. {text}");
    }

    private static string Quoted(string text) => $"'{text.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    /// <summary>The command that started this process: the tool's own launcher, or dotnet and its library.</summary>
    private static string[] ThisTool() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, typeof(JobArray).Assembly.Location]
        : [Environment.ProcessPath!];

    private string Script(int count, string[] arguments)
    {
        string command = string.Join(' ', ThisTool().Concat(arguments).Select(Quoted));
        string threads = arguments.Contains("--threads") ? "" : " --threads \"${SLURM_CPUS_ON_NODE:-1}\"";
        return Invariant($"#!/bin/sh\ncd {Quoted(workingFolder)} || exit\nexec {command}{threads} --shard \"$SLURM_ARRAY_TASK_ID/{count}\"\n");
    }

    /// <summary>Whether the program succeeded, and then its output, or else its complaint.</summary>
    private (bool Done, string Text) Call(string program, string[] arguments, string input)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = workingFolder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using Process process = Process.Start(start)!;
            Task<string> output = process.StandardOutput.ReadToEndAsync(cancellationToken), error = process.StandardError.ReadToEndAsync(cancellationToken);
            Feed(process, input);
            process.WaitForExitAsync(cancellationToken).GetAwaiter().GetResult();
            return (process.ExitCode == 0, (process.ExitCode == 0 ? output : error).Result.Trim());
        }
        catch (Win32Exception)
        {
            return (false, $"There is no '{program}' on the PATH. Run this on a Slurm login node, or solve each --shard I/N by other means.");
        }
    }

    private static void Feed(Process process, string input)
    {
        try
        {
            process.StandardInput.BaseStream.Write(Encoding.UTF8.GetBytes(input));
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It ended without reading, and its status says why.
        }
    }
}

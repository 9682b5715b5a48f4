using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace EpiDsl.Tool.Shards;

/// <summary>What one of Slurm's commands answered.</summary>
internal sealed record SlurmReply(bool Succeeded, string Output, string Error)
{
    public static SlurmReply From(string program, string[] arguments, string input, string folder, CancellationToken cancellationToken)
    {
        if (OnPath(program) is not { } path)
        {
            return new(false, "", $"There is no '{program}' on the PATH. Run this on a Slurm login node, or use --shard I/N.");
        }

        try
        {
            using Process process = Process.Start(new ProcessStartInfo(path, arguments)
            {
                WorkingDirectory = folder,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
            using CancellationTokenRegistration stop = cancellationToken.Register(process.Kill);
            Task<string> output = process.StandardOutput.ReadToEndAsync(cancellationToken);
            Task<string> error = process.StandardError.ReadToEndAsync(cancellationToken);
            Feed(process, input);
            process.WaitForExit();
            cancellationToken.ThrowIfCancellationRequested();
            return new(process.ExitCode == 0, output.Result.Trim(), error.Result.Trim());
        }
        catch (Win32Exception failure)
        {
            return new(false, "", failure.Message);
        }
    }

    /// <summary>.NET would look in the working folder first, and run a file there that happens to have the name.</summary>
    private static string? OnPath(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Where(Path.IsPathRooted)
        .Select(folder => Path.Combine(folder, program))
        .FirstOrDefault(File.Exists);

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

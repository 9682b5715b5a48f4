using System.Diagnostics;
using System.Runtime.InteropServices;

namespace EpiDsl.Benchmarks;

/// <summary>The computer and the checkout that the benchmarks run in.</summary>
internal static class Machine
{
    public static string Describe()
    {
        string processor = File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            ?.Split(':')[1].Trim() ?? $"{RuntimeInformation.ProcessArchitecture}";
        int bits = System.Runtime.Intrinsics.Vector512.IsHardwareAccelerated ? 512 : 8 * System.Numerics.Vector<byte>.Count;
        return $"{processor}, {Environment.ProcessorCount} cores, {bits}-bit vectors; {RuntimeInformation.OSDescription}; "
            + $"{RuntimeInformation.FrameworkDescription}; gcc {Run(["gcc", "-dumpfullversion"]).Trim()}.";
    }

    /// <summary>A path within the checkout. The program is built into artifacts/bin/PROJECT/CONFIGURATION.</summary>
    public static string PathOf(string relativePath) =>
        Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../..", relativePath));

    /// <summary>Runs a command to its end, and returns its standard output.</summary>
    public static string Run(string[] command)
    {
        using Process process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new BenchmarkException($"{command[0]} ended with status {process.ExitCode}. {output}");
    }
}

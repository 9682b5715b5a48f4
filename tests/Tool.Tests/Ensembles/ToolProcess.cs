using System.Diagnostics;
using EpiDsl.Tool.Commands;

namespace EpiDsl.Tool.Tests.Ensembles;

/// <summary>Runs programs in a workspace as processes of their own, for what depends on the environment.</summary>
internal static class ToolProcess
{
    private static string Dotnet => Path.GetFullPath("../../../dotnet", Path.GetDirectoryName(typeof(object).Assembly.Location)!);

    public static ToolRun RunApart(this Workspace workspace, string[] arguments, (string Name, string Value) variable) =>
        workspace.Start(Dotnet, [typeof(CommandLine).Assembly.Location, .. arguments], variable);

    public static ToolRun Start(this Workspace workspace, string program, string[] arguments, (string Name, string Value) variable)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = workspace.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { [variable.Name] = variable.Value, ["EPIDSL_CACHE"] = workspace.CacheFolder },
        })!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, error.Result);
    }
}

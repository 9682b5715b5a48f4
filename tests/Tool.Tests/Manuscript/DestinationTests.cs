using EpiDsl.Tool.Commands;
using EpiDsl.Tool.Tests.Ensembles;

namespace EpiDsl.Tool.Tests;

/// <summary>Devices, pipes and folders that take no file, as Linux has them.</summary>
public sealed class DestinationTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Theory]
    [InlineData("echo first > log; run --out /dev/stdout >> log; cat log", "first\ntime,S,E,I,R")]
    [InlineData("run --out /dev/stdout > log; cat log", "time,S,E,I,R")]
    [InlineData("mkfifo pipe; timeout 60 cat pipe & run --out pipe > /dev/null; wait; test -p pipe", "time,S,E,I,R")]
    public void A_stream_is_written_to_and_not_replaced(string script, string start)
    {
        if (OperatingSystem.IsLinux())
        {
            string run = $"run() {{ dotnet '{typeof(CommandLine).Assembly.Location}' simulate \"$MODEL\" --at 1 \"$@\"; }}; ";

            string output = workspace.Start("sh", ["-c", run + script], ("MODEL", Workspace.Sample("Seir"))).Succeeded().Out;

            Assert.StartsWith(start, output, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("simulate", "--out", "/proc/run.csv")]
    [InlineData("simulate", "--plot", "/proc/run.pdf")]
    [InlineData("report", "--figures", "/proc/new/figures")]
    public void A_folder_that_takes_no_file_is_found_before_the_work(string verb, string flag, string path)
    {
        if (OperatingSystem.IsLinux())
        {
            string explodes = workspace.WriteModel("""[Compartment("X", 1), Derivative("X", "X^2")]""");

            workspace.Run(verb, explodes, flag, path).Exited(2, "no file can be made in that folder");
        }
    }

    public void Dispose() => workspace.Dispose();
}

using System.Runtime.Versioning;
using EpiDsl.Tool.Shards;

namespace EpiDsl.Tool.Tests.Ensembles;

/// <summary>The tool as a process, with stand-ins for Slurm's commands. tests/slurm.sh tries the real ones.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class SlurmTests : IDisposable
{
    private const string Accepting = """printf '%s\n' "$@" > arguments; /bin/cat > script; echo '77;cluster'""";

    private readonly Workspace workspace = new();
    private readonly string[] ensemble =
        ["ensemble", "it's $(touch x).cs", "--vary", "beta=0.2..0.6", "--measure", "peak(I)", "--samples", "50"];

    public SlurmTests()
    {
        File.Copy(Workspace.Sample("Seir"), workspace.PathOf(ensemble[1]));
        Directory.CreateDirectory(workspace.PathOf("bin"));
    }

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Only_missing_shards_are_submitted_and_every_word_stays_text()
    {
        Install("bin/sbatch", Accepting);
        Install("bin/squeue", "");
        workspace.Run([.. ensemble, "--shard", "1/3"]).Succeeded();
        workspace.Run([.. ensemble, "--shard", "3/3"]).Succeeded();
        workspace.Write("Seir.shards/shard-2-of-3.shard", "EPISH");

        ToolRun run = Epidsl("--slurm", "3", "--json", "--sbatch", "--comment=a; b", "-c", "2", "--array=%4").Succeeded();
        Assert.Equal(("77", 2), (run.Json.Text("job"), Assert.Single(run.Json.Numbers("submitted"))));
        Assert.EndsWith("--comment=a; b\n-c\n2\n--array=2%4\n", workspace.Read("arguments"), StringComparison.Ordinal);

        workspace.Start("/bin/sh", ["script"], ("SLURM_ARRAY_TASK_ID", "2")).Succeeded();
        Assert.Equal(workspace.Json(ensemble).ToString(), workspace.Json("merge", "Seir.shards").ToString());
        Assert.False(File.Exists(workspace.PathOf("x")));
        Epidsl("--seed", "2", "--slurm", "3").Exited(2, "its seed is 1, not 2", "--shard-dir");
    }

    [Fact]
    public void A_task_in_the_queue_is_left_alone_and_never_taken_for_another_ensembles()
    {
        Install("bin/sbatch", Accepting);
        Epidsl("--slurm", "3").Exited(0, "The queue could not be read");
        Install("bin/squeue", $"echo '2 77 renamed {workspace.Read("arguments").Split('\n')[2].Split('=')[1]}'");
        Assert.Equal([1, 3], Epidsl("--slurm", "3", "--json").Succeeded().Json.Numbers("submitted"));
        Epidsl("--slurm", "3", "--seed", "2").Exited(2, "Job 77 is filling", "another ensemble");
    }

    [Fact]
    public void Slurm_that_is_absent_or_refuses_is_reported()
    {
        Install("sbatch", Accepting);
        Epidsl("--slurm", "2").Exited(2, "no 'sbatch' on the PATH");
        Install("bin/sbatch", "echo 'sbatch: error: invalid partition' >&2; exit 1");
        Epidsl("--slurm", "2", "--sbatch", "--partition=a --time=1").Exited(2, "invalid partition", "a word of its own");
        Install("bin/sbatch", "echo 'sbatch: Job 5 to start at noon' >&2");
        Epidsl("--slurm", "2", "--sbatch", "--test-only").Exited(2, "submitted nothing", "at noon");
        Epidsl("--slurm", "2", "--sbatch", "--time=1", "job.sh").Exited(2, "'job.sh' is not an option");
    }

    [Fact]
    public void Tasks_are_written_as_ranges() => Assert.Equal("1-3,5,7-8", JobArray.Ranges([1, 2, 3, 5, 7, 8]));

    private void Install(string program, string script) => File.SetUnixFileMode(
        workspace.PathOf(workspace.Write(program, $"#!/bin/sh\n{script}\n")),
        UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);

    /// <summary>The PATH holds the stand-ins alone, so that no real cluster is reached.</summary>
    private ToolRun Epidsl(params string[] flags) => workspace.RunApart([.. ensemble, .. flags], ("PATH", workspace.PathOf("bin")));
}

using EpiDsl.Tool.Files;

namespace EpiDsl.Tool.Tests;

public sealed class SavingTests : IDisposable
{
    private readonly Workspace work = new();
    private readonly string source = File.ReadAllText(Workspace.Sample("Seir"));

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("Seir.cs", "Seir.cs")]
    [InlineData("Seir.txt", "./Seir.txt")]
    public void The_model_file_is_never_overwritten(string model, string output)
    {
        work.Run("simulate", work.Write(model, source), "--out", output).Exited(2, "cannot be written");

        Assert.Equal(source, work.Read(model));
    }

    [Fact]
    public void A_missing_folder_is_found_before_the_model_is_read() =>
        work.Run("simulate", "Absent.cs", "--out", "results/run.csv").Exited(2, "its folder does not exist");

    [Fact]
    public void A_write_that_fails_midway_leaves_the_old_file_and_no_other()
    {
        work.Write("run.csv", "old");

        Assert.Throws<OperationCanceledException>(() => new UserFiles(work.Folder).Write("run.csv", writer =>
        {
            writer.Write(new string('x', 100_000));
            throw new OperationCanceledException();
        }));

        Assert.Equal("old", work.Read("run.csv"));
        Assert.Single(Directory.GetFiles(work.Folder));
    }

    [Fact]
    public void New_writes_a_model_without_warnings_and_never_overwrites()
    {
        Assert.Equal("BirdFlu", work.Json("new", "bird-flu").Text("model"));
        Assert.Empty(work.Run("simulate", "bird-flu.cs").Succeeded().Error);

        work.Write("bird-flu.cs", "mine");
        work.Run("new", "bird-flu.cs").Exited(2, "exists already");
        Assert.Equal("mine", work.Read("bird-flu.cs"));
    }

    [Theory]
    [InlineData("19covid")]
    [InlineData("a\"b")]
    [InlineData("")]
    public void New_refuses_a_name_that_no_class_can_have(string name) => work.Run("new", name).Exited(2, "cannot name a C# class");
}

using System.Text;
using System.Text.Json;

namespace EpiDsl.Tool.Tests;

public sealed class CompilationTests : IDisposable
{
    private const string Decay = """[Compartment("x", 1), Parameter("µ", 0.5), Flow("x ->", "µ*x")]""";

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("iso-8859-1", false)]
    public void A_file_with_CRLF_is_read_in_any_usual_encoding(string name, bool withMark)
    {
        var encoding = Encoding.GetEncoding(name);
        string text = work.Read(work.WriteModel(Decay, "Title = \"Décès\"")).ReplaceLineEndings("\r\n");
        File.WriteAllBytes(work.PathOf("Trial.cs"), [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);

        Assert.Equal("Décès", work.Json("check", "Trial.cs").Text("models/0/title"));
    }

    [Fact]
    public void A_binary_file_is_refused_in_a_sentence()
    {
        File.WriteAllBytes(work.PathOf("data.xlsx"), [0x50, 0x4B, 3, 4, 0, 0, 0xFF]);

        work.Run("check", "data.xlsx").Exited(2, "is not a model");
    }

    [Fact]
    public void Errors_come_all_at_once_with_line_and_caret()
    {
        string model = work.WriteModel("""
            [Compartment("x", 1), Parameter("gamma", 0.5)]
            [Flow("x ->", "gama*x")]
            [Flow("y ->", "gamma*x")]
            """);

        ToolRun run = work.Run("check", model, "--json").Exited(2, "Trial.cs(4,16): error ", "Did you mean 'gamma'?");

        Assert.Contains("    [Flow(\"x ->\", \"gama*x\")]\n                   ^~~~\n", run.Error);
        JsonElement[] errors = [.. run.Json.At("diagnostics").EnumerateArray().Where(found => found.Text("severity") == "error")];
        Assert.Equal([(4, 16), (5, 8)], errors.Select(error => (error.Number("line"), error.Number("column"))));
    }

    [Fact]
    public void A_missing_using_is_named_once()
    {
        work.Write("Bare.cs", $"[EpiModel]\n{Decay}\npublic partial class Bare;");

        Assert.Equal(1, work.Run("check", "Bare.cs", "--json").Exited(2, "using EpiDsl;").Json.At("diagnostics").GetArrayLength());
    }

    [Fact]
    public void A_file_based_app_is_compiled_but_its_statements_are_not_run()
    {
        work.Write("app.cs", $"""
            #!/usr/bin/env dotnet
            #:package EpiDsl@1.0.0
            using EpiDsl;
            Environment.ExitCode = new Decay().Simulate(1).Times.Count;
            throw new InvalidOperationException();
            [EpiModel(Horizon = 2)]
            {Decay}
            partial class Decay;
            """);

        Assert.Equal(Math.Exp(-1), work.Json("simulate", "app.cs").Number("states/x/-1"), 1e-7);
    }

    [Fact]
    public void One_of_several_models_is_chosen_by_name()
    {
        work.Write("Two.cs", """
            using EpiDsl;
            namespace North { [EpiModel(Horizon = 1), Compartment("x", 1), Derivative("x", "1")] partial class Town; }
            namespace South { [EpiModel(Horizon = 1), Compartment("x", 2), Derivative("x", "1")] partial class Town; }
            """);

        work.Run("simulate", "Two.cs").Exited(2, "North.Town, South.Town", "--model");
        work.Run("simulate", "Two.cs", "--model", "Town").Exited(2, "North.Town, South.Town");
        Assert.Equal(2, work.Json("simulate", "Two.cs", "--model", "South.Town").Number("states/x/0"));
        Assert.Equal(2, work.Json("check", "Two.cs").At("models").GetArrayLength());
    }

    [Fact]
    public void A_file_without_a_model_says_how_to_get_one() => work.Run("check", work.Write("Empty.cs", "")).Exited(2, "epidsl new");

    [Fact]
    public void The_cache_keeps_warnings_follows_edits_and_survives_damage()
    {
        using var own = new Workspace { CacheFolder = work.PathOf("cache") };
        string model = own.WriteModel(Decay + """[Parameter("spare", 1)]""");
        ToolRun cold = own.Run("check", model).Exited(0, "warning", "spare");
        string entry = Assert.Single(Directory.GetFiles(own.CacheFolder!));
        DateTime written = File.GetLastWriteTimeUtc(entry);

        Assert.Equal(cold, own.Run("check", model));
        Assert.Equal(written, File.GetLastWriteTimeUtc(entry));

        byte[] whole = File.ReadAllBytes(entry);
        File.WriteAllBytes(entry, whole[..(whole.Length / 2)]);
        Assert.Equal(cold, own.Run("check", model));
        Assert.Equal(whole.Length, new FileInfo(entry).Length);

        Assert.Empty(own.Run("check", own.WriteModel(Decay)).Succeeded().Error);
    }

    [Fact]
    public void A_cache_that_cannot_be_written_does_not_fail_the_run()
    {
        using var own = new Workspace { CacheFolder = work.PathOf(work.Write("file", "") + "/cache") };

        Assert.Empty(own.Run("check", own.WriteModel(Decay)).Succeeded().Error);
    }
}

using EpiDsl.Tests;

namespace EpiDsl.Generator.Tests;

/// <summary>The generated code of each sample. A snapshot shows only that it is unchanged; other tests show that it is right.</summary>
public class SnapshotTests
{
    public static TheoryData<string> Samples =>
    [
        .. Directory.GetFiles(Repository.PathOf("samples"), "*.cs").Select(file => Path.GetFileNameWithoutExtension(file))
            .Where(name => name != "Program"),
    ];

    [Theory, MemberData(nameof(Samples))]
    public Task The_code_of_a_sample_is_unchanged(string sample)
    {
        var build = new Build(File.ReadAllText(Repository.PathOf($"samples/{sample}.cs")));
        Assert.Empty(build.Diagnostics);
        // The three widths of vector differ only in their types.
        var files = build.Files.Where(file => !file.HintName.Contains("Lanes128") && !file.HintName.Contains("Lanes512"));
        return Verifier.Verify(string.Concat(files.Select(file => $"//// {file.HintName}\n{file.SourceText}\n")), "cs")
            .UseDirectory("Snapshots").UseFileName(sample).DisableDiff();
    }
}

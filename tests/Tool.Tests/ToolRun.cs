using System.Text.Json;

namespace EpiDsl.Tool.Tests;

/// <summary>What one run of the tool left behind.</summary>
internal sealed record ToolRun(int ExitCode, string Out, string Error)
{
    /// <summary>Standard output, which must be one JSON value and nothing else.</summary>
    public JsonElement Json => JsonElement.Parse(Out);

    public ToolRun Succeeded() => Exited(0);

    /// <summary>Requires this status, and each of these phrases on standard error.</summary>
    public ToolRun Exited(int status, params string[] phrases)
    {
        Assert.True(ExitCode == status, $"The exit status is {ExitCode}, not {status}:\n{Error}");
        Assert.All(phrases, phrase => Assert.True(Error.Contains(phrase, StringComparison.Ordinal), $"No \"{phrase}\" in:\n{Error}"));
        return this;
    }
}

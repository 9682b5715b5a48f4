using System.Text.Json;
using EpiDsl.Tests;
using EpiDsl.Tool.Commands;

namespace EpiDsl.Tool.Tests;

/// <summary>An empty folder in which to run the tool, in process. All tests share one cache of compiled models.</summary>
internal sealed class Workspace : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("epidsl-").FullName;

    public static string SharedCache { get; } = Path.Combine(AppContext.BaseDirectory, "model-cache");

    public string? CacheFolder { get; init; } = SharedCache;

    /// <summary>The full path of a sample: <c>Sample("Seir")</c>.</summary>
    public static string Sample(string name) => Repository.PathOf($"samples/{name}.cs");

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Writes a file, and returns its name.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return name;
    }

    /// <summary>Writes a model class with these attributes besides <c>[EpiModel]</c>, and returns the name of its file.</summary>
    public string WriteModel(string attributes, string epiModel = "Horizon = 10") =>
        Write("Trial.cs", $"using EpiDsl;\n[EpiModel({epiModel})]\n{attributes}\npublic partial class Trial;\n");

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public ToolRun Run(params string[] arguments) => Run(arguments, CancellationToken.None);

    public ToolRun Run(string[] arguments, CancellationToken cancellationToken)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        int status = CommandLine.Run(arguments, new(output, error, Folder, CacheFolder), cancellationToken);
        return new(status, output.ToString(), error.ToString());
    }

    /// <summary>Runs with --json, and requires success.</summary>
    public JsonElement Json(params string[] arguments) => Run([.. arguments, "--json"]).Succeeded().Json;

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}

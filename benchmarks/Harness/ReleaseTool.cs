namespace EpiDsl.Benchmarks;

/// <summary>The epidsl tool as it is released, for benchmarks that run it as a user does.</summary>
internal static class ReleaseTool
{
    private static readonly Lazy<string> Built = new(() =>
    {
        Machine.Run(["dotnet", "build", Machine.PathOf("src/Tool"), "-c", "Release", "-v", "quiet", "-p:RunAnalyzers=false"]);
        return Machine.PathOf("artifacts/bin/EpiDsl.Tool/release/EpiDsl.Tool.dll");
    });

    /// <summary>The command that runs it with a folder for compiled models. The first call builds it.</summary>
    public static string[] Command(string cache, params string[] arguments) =>
        ["env", $"EPIDSL_CACHE={cache}", "dotnet", Built.Value, .. arguments];
}

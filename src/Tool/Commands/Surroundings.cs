using System.Text;
using EpiDsl.Tool.Compilation;

namespace EpiDsl.Tool.Commands;

/// <summary>All that the tool takes from its process, so that a test can run it in a folder of its own.</summary>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="WorkingFolder">Where relative paths start.</param>
/// <param name="CacheFolder">Where compiled models are kept; null for nowhere.</param>
/// <param name="IsTerminal">Whether a person is watching standard error.</param>
internal sealed record Surroundings(TextWriter Out, TextWriter Error, string WorkingFolder, string? CacheFolder, bool IsTerminal = false)
{
    public static Surroundings OfThisProcess()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
        {
            Console.OutputEncoding = utf8;
        }

        return new(
            new StreamWriter(Console.OpenStandardOutput(), utf8),
            new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true },
            Environment.CurrentDirectory,
            CompilationCache.DefaultFolder(),
            IsTerminal: !Console.IsErrorRedirected);
    }
}

using System.Security.Cryptography;
using System.Text;
using EpiDsl.Common;
using EpiDsl.Tool.Files;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Compilation;

/// <summary>
/// The compiled form of one text, kept between runs. An entry is a SHA-256 of the rest, then the warnings, then the assembly.
/// Whatever goes wrong here costs a compilation, never the run.
/// </summary>
internal sealed class CompilationCache(string? folder, string source)
{
    private const string Extension = ".epidsl-v1";
    private static readonly TimeSpan Lifetime = TimeSpan.FromDays(30);

    private readonly string? entry = folder is null ? null : Path.Combine(folder, Key(source) + Extension);

    public static string? DefaultFolder()
    {
        if (Environment.GetEnvironmentVariable("EPIDSL_CACHE") is { Length: > 0 } chosen)
        {
            return Path.GetFullPath(chosen);
        }

        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string caches =
            OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } xdg ? xdg
            : Path.Combine(home, OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache");
        return Path.IsPathRooted(caches) ? Path.Combine(caches, "epidsl") : null;
    }

    public CompiledSource? Read()
    {
        try
        {
            return File.Exists(entry) ? Decode(File.ReadAllBytes(entry)) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Stores a compilation that succeeded, and hands it back.</summary>
    public CompiledSource Keep(CompiledSource compiled)
    {
        try
        {
            if (entry is not null && compiled.Assembly is not [])
            {
                DirectoryInfo cache = OperatingSystem.IsWindows()
                    ? Directory.CreateDirectory(folder!)
                    : Directory.CreateDirectory(folder!, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
                byte[] content = Encode(compiled);
                AtomicFile.Write(entry, stream => stream.Write([.. SHA256.HashData(content), .. content]));
                RemoveOldEntries(cache);
            }

            return compiled;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return compiled;
        }
    }

    /// <summary>Changes with the text, and with any rebuild of the tool, the generator or the runtime.</summary>
    private static string Key(string source)
    {
        string build = $"{Build(typeof(CompilationCache))} {Build(typeof(Spelling))} {Build(typeof(Model))} {Environment.Version}\n";
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(build + source)));

        static string Build(Type type) => type.Module.ModuleVersionId.ToString();
    }

    private static void RemoveOldEntries(DirectoryInfo cache)
    {
        foreach (FileInfo old in cache.EnumerateFiles("*" + Extension).Where(file => file.LastWriteTimeUtc < DateTime.UtcNow - Lifetime))
        {
            old.Delete();
        }
    }

    private static byte[] Encode(CompiledSource compiled)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(compiled.Diagnostics.Count);
        foreach (Diagnostic warning in compiled.Diagnostics)
        {
            Array.ForEach([warning.Id ?? "", warning.Message, warning.SourceLine ?? ""], writer.Write);
            Array.ForEach([warning.Line, warning.Column, warning.Length], writer.Write);
        }

        writer.Write(compiled.Assembly);
        return bytes.ToArray();
    }

    private static CompiledSource? Decode(byte[] bytes)
    {
        const int Start = SHA256.HashSizeInBytes;
        if (bytes.Length <= Start || !SHA256.HashData(bytes.AsSpan(Start)).AsSpan().SequenceEqual(bytes.AsSpan(0, Start)))
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(bytes, Start, bytes.Length - Start));
        var warnings = new Diagnostic[reader.ReadInt32()];
        for (int i = 0; i < warnings.Length; i++)
        {
            string id = reader.ReadString();
            warnings[i] = new(Severity.Warning, reader.ReadString())
            {
                Id = id,
                SourceLine = reader.ReadString(),
                Line = reader.ReadInt32(),
                Column = reader.ReadInt32(),
                Length = reader.ReadInt32(),
            };
        }

        return new(reader.ReadBytes(bytes.Length), warnings);
    }
}

using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Files;

/// <summary>The files of one run, by the names that the user typed. A file that the run reads is never overwritten by it.</summary>
internal sealed class UserFiles(string workingFolder)
{
    /// <summary>In bytes, on the common file systems.</summary>
    private const int LongestName = 255;

    private readonly HashSet<string> read = new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
    private readonly List<string> written = [];

    /// <summary>The names of the files saved so far.</summary>
    public IReadOnlyList<string> Written => written;

    public string FullPath(string name) => string.IsNullOrWhiteSpace(name) || name.Contains('\0')
        ? throw new InputException("A file name is empty.")
        : Path.GetFullPath(name, workingFolder);

    /// <summary>The full path of a file that must exist.</summary>
    public string PathToRead(string name)
    {
        string path = FullPath(name);
        if (!File.Exists(path))
        {
            throw new InputException(Directory.Exists(path) ? $"'{name}' is a folder. Name a file in it." : NotFound(name, path));
        }

        read.Add(WithoutLinks(path));
        return path;
    }

    /// <summary>Checks, before long work, that its result could be saved under this name.</summary>
    public void RequireWritable(string name)
    {
        string path = FullPath(name);
        string? fault =
            name == "-" ? "standard output is for the result, and for '--out -'"
            : Directory.Exists(path) ? "it is a folder"
            : !Directory.Exists(Path.GetDirectoryName(path)) ? "its folder does not exist"
            : read.Contains(WithoutLinks(path)) ? "this run reads it"
            : File.Exists(path) && WithoutLinks(path).EndsWith(".cs", StringComparison.OrdinalIgnoreCase) ? "it is a C# source file"
            : System.Text.Encoding.UTF8.GetByteCount(Path.GetFileName(path)) > LongestName ? "its name is too long"
            : AtomicFile.IsDevice(WithoutLinks(path)) ? (Path.Exists(path) ? null : "there is no such device")
            : Refusal(Path.GetDirectoryName(WithoutLinks(path))!);
        if (fault is not null)
        {
            throw new InputException($"'{name}' cannot be written: {fault}. Choose another name.");
        }
    }

    /// <summary>Checks, before long work, that this folder could be made and files saved in it.</summary>
    public void RequireFolder(string name)
    {
        string path = FullPath(name);
        while (!Path.Exists(path) && Path.GetDirectoryName(path) is { } parent)
        {
            path = parent;
        }

        if ((File.Exists(path) ? $"'{Path.GetFileName(path)}' is a file" : Refusal(path)) is { } fault)
        {
            throw new InputException($"'{name}' cannot serve as a folder: {fault}. Choose another name.");
        }
    }

    /// <summary>Saves UTF-8 text, whole or not at all.</summary>
    public void Write(string name, Action<TextWriter> write) => WriteBytes(name, AtomicFile.AsText(write));

    /// <summary>Saves bytes, whole or not at all.</summary>
    public void WriteBytes(string name, Action<Stream> write) => Save(name, write, overwrite: true);

    /// <summary>Saves a file that must not exist yet.</summary>
    public void Create(string name, Action<TextWriter> write)
    {
        if (Path.Exists(FullPath(name)))
        {
            throw new InputException($"'{name}' exists already, and was left as it is. Choose another name.");
        }

        Save(name, AtomicFile.AsText(write), overwrite: false);
    }

    private static string? Refusal(string folder)
    {
        try
        {
            AtomicFile.Rehearse(folder);
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "no file can be made in that folder";
        }
    }

    private static string NotFound(string name, string path)
    {
        string folder = Path.GetDirectoryName(path)!;
        string[] neighbours = Directory.Exists(folder) ? [.. Directory.EnumerateFiles(folder).Select(file => Path.GetFileName(file))] : [];
        string typed = Path.GetFileName(path);
        string hint = Array.Find(
            neighbours, file => Path.GetFileNameWithoutExtension(file) == typed && file.EndsWith(".cs", StringComparison.Ordinal))
            is { } whole ? $" Did you mean '{whole}'?" : Common.Spelling.Suggest(typed, neighbours);
        return $"There is no file '{name}'.{hint}";
    }

    /// <summary>The path with every symbolic link in it followed.</summary>
    private static string WithoutLinks(string path)
    {
        if (Path.GetDirectoryName(path) is not { } folder || AtomicFile.IsDevice(path))
        {
            return path;
        }

        var file = new FileInfo(Path.Combine(WithoutLinks(folder), Path.GetFileName(path)));
        if (file.LinkTarget is not { } target)
        {
            return file.FullName;
        }

        // This throws for links in a circle. They are then followed one by one, to stop at a device.
        _ = file.ResolveLinkTarget(returnFinalTarget: true);
        return WithoutLinks(Path.GetFullPath(target, file.DirectoryName!));
    }

    private void Save(string name, Action<Stream> write, bool overwrite)
    {
        RequireWritable(name);
        try
        {
            AtomicFile.Write(WithoutLinks(FullPath(name)), write, overwrite);
            written.Add(name);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"'{name}' cannot be written. {error.Message}");
        }
    }
}

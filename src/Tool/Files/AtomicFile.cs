namespace EpiDsl.Tool.Files;

/// <summary>Writes beside the target and then renames, so that a failed or interrupted write leaves the old file whole.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write, bool overwrite = true)
    {
        if (OpenInPlace(path) is { } device)
        {
            using (device)
            {
                write(device);
            }

            return;
        }

        string draft = DraftIn(Path.GetDirectoryName(path)!);
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(path))
            {
                File.SetUnixFileMode(draft, File.GetUnixFileMode(path));
            }

            File.Move(draft, path, overwrite);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>UTF-8 without a byte order mark.</summary>
    public static Action<Stream> AsText(Action<TextWriter> write) => stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    };

    /// <summary>/dev/null, /dev/stdout and a shell's /dev/fd/63 are written to, never replaced.</summary>
    public static bool IsDevice(string path) => Path.GetDirectoryName(path) is "/dev" or "/dev/fd" or "/proc/self/fd";

    /// <summary>Throws as writing a file in this folder would, and leaves nothing behind.</summary>
    public static void Rehearse(string folder) => File.Create(DraftIn(folder), 1, FileOptions.DeleteOnClose).Dispose();

    private static string DraftIn(string folder) => Path.Combine(folder, $".epidsl-{Path.GetRandomFileName()}.tmp");

    /// <summary>
    /// A device or a named pipe; null for a file. Opening standard output anew would lose its place in a redirected file.
    /// </summary>
    private static Stream? OpenInPlace(string path) => path switch
    {
        "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1" => Console.OpenStandardOutput(),
        "/dev/stderr" or "/dev/fd/2" or "/proc/self/fd/2" => Console.OpenStandardError(),
        _ when IsDevice(path) => Append(path),
        _ => new FileInfo(path) is { Exists: true, Length: 0, IsReadOnly: false } ? Pipe(path) : null,
    };

    private static FileStream Append(string path)
    {
        var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        _ = stream.CanSeek ? stream.Seek(0, SeekOrigin.End) : 0;
        return stream;
    }

    /// <summary>.NET tells a pipe from an empty file only once it is open.</summary>
    private static FileStream? Pipe(string path)
    {
        FileStream stream = Append(path);
        if (!stream.CanSeek)
        {
            return stream;
        }

        stream.Dispose();
        return null;
    }
}

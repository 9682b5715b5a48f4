namespace EpiDsl.Tool.Files;

/// <summary>Writes beside the target and then renames, so that a failed or interrupted write leaves the old file whole.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write, bool overwrite = true)
    {
        if (IsDevice(path))
        {
            using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(device);
            return;
        }

        string draft = Path.Combine(Path.GetDirectoryName(path)!, $".epidsl-{Path.GetRandomFileName()}.tmp");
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
    public static bool IsDevice(string path) => Path.GetDirectoryName(path) is "/dev" or "/dev/fd";
}

using System.Text;

namespace EpiDsl.Tool.Tables;

/// <summary>Opens a file as a sheet. Its content tells its format and its encoding; its name does not.</summary>
internal static class SheetFile
{
    /// <summary>The most that is held in memory.</summary>
    public const int SizeLimit = 100 * 1024 * 1024;

    /// <summary>The largest file from which rows may be chosen.</summary>
    public const int FilteredSizeLimit = 1024 * 1024 * 1024;

    private const int BlockSize = 1 << 16;

    static SheetFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Reads the file at <paramref name="location"/>. Messages call it by <paramref name="path"/>, as the user did.</summary>
    public static Sheet Read(string path, string location, IReadOnlyList<RowCondition>? where = null, string? sheetName = null) =>
        WithFile(path, location, where is { Count: > 0 }, file => Read(path, file, where ?? [], sheetName));

    public static Sheet Read(string path, byte[] bytes) => Read(path, new MemoryStream(bytes), [], null);

    /// <summary>The sheets of a workbook; none for any other file. A pipe is left unread.</summary>
    public static string[] SheetNames(string path, string location) => new FileInfo(location) is { Exists: true, Length: > 0 }
        ? WithFile(path, location, isFiltered: true, file => IsWorkbook(Start(file)) ? Workbook.SheetNames(path, file) : [])
        : [];

    private static Sheet Read(string path, Stream file, IReadOnlyList<RowCondition> where, string? sheetName)
    {
        byte[] start = Start(file);
        Sheet sheet = start switch
        {
            _ when IsWorkbook(start) => Workbook.Read(path, file, new(where), sheetName),
            [0xD0, 0xCF, 0x11, 0xE0] =>
                throw new ModelException($"{path} is an old or encrypted workbook. Save it as .xlsx without a password, or as CSV."),
            [0xEF, 0xBB, 0xBF, ..] => ReadText(Encoding.UTF8),
            [0xFF, 0xFE, 0, 0] => ReadText(Encoding.UTF32),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => ReadText(Encoding.Unicode),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => ReadText(Encoding.BigEndianUnicode),
            _ => ReadUnmarked(),
        };
        sheet.Filter?.RequireMatches(sheet);
        return sheet.Rows.Count > 0 ? sheet : throw sheet.Error("is empty.");

        Sheet ReadUnmarked()
        {
            try
            {
                return ReadText(new UTF8Encoding(false, throwOnInvalidBytes: true));
            }
            catch (DecoderFallbackException)
            {
                return ReadText(Encoding.GetEncoding(1252));
            }
        }

        Sheet ReadText(Encoding encoding) => DelimitedText.Read(path, new(where), () =>
        {
            file.Position = 0;
            return new StreamReader(file, encoding, detectEncodingFromByteOrderMarks: false, BlockSize, leaveOpen: true);
        });
    }

    private static bool IsWorkbook(byte[] start) => start is [(byte)'P', (byte)'K', 3, 4];

    private static byte[] Start(Stream file)
    {
        byte[] start = new byte[4];
        int count = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        return start[..count];
    }

    private static T WithFile<T>(string path, string location, bool isFiltered, Func<Stream, T> read)
    {
        try
        {
            using var file = new FileStream(location, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using Stream seekable = file.CanSeek ? file : Copy(path, file);
            return seekable.Length switch
            {
                > FilteredSizeLimit => throw new ModelException($"{path} is larger than 1 GB. Keep only the rows that the model needs."),
                > SizeLimit when !isFiltered =>
                    throw new ModelException($"{path} is larger than 100 MB. Choose the rows that the model needs with --where."),
                _ => read(seekable),
            };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ModelException($"{path} cannot be read: {error.Message}");
        }
    }

    /// <summary>A pipe has no length to check beforehand, and cannot be read twice.</summary>
    private static MemoryStream Copy(string path, Stream pipe)
    {
        var bytes = new MemoryStream();
        byte[] block = new byte[BlockSize];
        for (int count; (count = pipe.Read(block)) > 0;)
        {
            bytes.Write(block, 0, bytes.Length + count <= SizeLimit
                ? count
                : throw new ModelException($"{path} is a pipe, and larger than 100 MB. Save it as a file, and choose rows with --where."));
        }

        bytes.Position = 0;
        return bytes;
    }
}

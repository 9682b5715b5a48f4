using System.Text;
using System.Text.Unicode;

namespace EpiDsl.Tool.Tables;

/// <summary>Opens a file as a sheet. Its content tells its format and its encoding; its name does not.</summary>
internal static class SheetFile
{
    public const int SizeLimit = 100 * 1024 * 1024;

    static SheetFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Reads the file at <paramref name="location"/>. Messages call it by <paramref name="path"/>, as the user did.</summary>
    public static Sheet Read(string path, string location) => Read(path, ReadBytes(path, location));

    public static Sheet Read(string path, ArraySegment<byte> bytes)
    {
        Sheet sheet = bytes.AsSpan() switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => Workbook.Read(path, new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count)),
            [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                throw new ModelException($"{path} is an old or encrypted workbook. Save it as .xlsx without a password, or as CSV."),
            _ => DelimitedText.Read(path, Decode(path, bytes)),
        };
        return sheet.Rows.Count > 0 ? sheet : throw sheet.Error("is empty.");
    }

    private static ArraySegment<byte> ReadBytes(string path, string location)
    {
        try
        {
            using var file = new FileStream(location, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            long length = file.CanSeek ? file.Length : 0;
            using var bytes = new MemoryStream(length <= SizeLimit ? (int)length : throw TooLarge(path));

            // A pipe has no length to check beforehand.
            byte[] block = new byte[1 << 14];
            for (int count; (count = file.Read(block)) > 0;)
            {
                bytes.Write(block, 0, bytes.Length + count <= SizeLimit ? count : throw TooLarge(path));
            }

            return new(bytes.GetBuffer(), 0, (int)bytes.Length);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ModelException($"{path} cannot be read: {error.Message}");
        }
    }

    private static string Decode(string path, ReadOnlySpan<byte> bytes)
    {
        string text = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8.GetString(bytes[3..]),
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            _ => (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.GetEncoding(1252)).GetString(bytes),
        };
        return text.Contains('\0')
            ? throw new ModelException($"{path} is neither text nor an .xlsx. Save it as CSV.")
            : text.TrimStart('\uFEFF');
    }

    private static ModelException TooLarge(string path) =>
        new($"{path} is larger than 100 MB. Keep only the rows and columns that the model needs.");
}

using System.Text;
using System.Text.Unicode;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Compilation;

/// <summary>Reads a model file in whichever encoding an editor saved it.</summary>
internal static class SourceFile
{
    private const int LargestSize = 16 << 20;

    public static string Read(string name, string path)
    {
        using FileStream file = File.OpenRead(path);
        using var bytes = new MemoryStream();
        byte[] block = new byte[1 << 16];
        for (int count; bytes.Length <= LargestSize && (count = file.Read(block)) > 0;)
        {
            bytes.Write(block, 0, count);
        }

        string? text = bytes.Length > LargestSize ? null : Decode(bytes.ToArray());
        bool isNamedAsSource = name.EndsWith(".cs", StringComparison.OrdinalIgnoreCase);
        return text is null || text.Contains('\0') || !(isNamedAsSource || text.Contains("EpiModel", StringComparison.Ordinal))
            ? throw new InputException($"'{name}' is not a model: a model is a C# text file under 16 MB. 'epidsl new NAME' writes one.")
            : text;
    }

    private static string Decode(byte[] bytes)
    {
        // Holds only where there is no byte order mark. C# starts with an ASCII character, whose other byte in UTF-16 is 0.
        Encoding guess = bytes switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => Windows1252(),
        };
        using var reader = new StreamReader(new MemoryStream(bytes), guess, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }

    private static Encoding Windows1252() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
}

using EpiDsl.Common;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Commands;

/// <summary>FILE, FILE:SHEET, FILE:COLUMN or FILE:SHEET:COLUMN. A colon may also belong to the file's name.</summary>
internal sealed record FileChoice(string File, string? Sheet, string? Column)
{
    private string[] Sheets { get; init; } = [];

    /// <summary>The name without its column.</summary>
    public string Table => Sheet is null ? File : $"{File}:{Sheet}";

    public static FileChoice Of(string source, Invocation call)
    {
        // The colon of a drive stands second.
        int[] ends = [source.Length, .. Enumerable.Range(2, Math.Max(0, source.Length - 2)).Where(i => source[i] == ':').Reverse()];
        int end = ends.FirstOrDefault(i => System.IO.File.Exists(call.Files.FullPath(source[..i])), ends[^1]);
        if (end == source.Length)
        {
            return new(source, null, null);
        }

        (string file, string rest) = (source[..end], source[(end + 1)..]);
        string[] sheets = SheetFile.SheetNames(file, call.Files.PathToRead(file)), parts = rest.Split(':', 2);
        return Labels.Find(parts[0], sheets) is [var sheet] ? new(file, sheets[sheet], parts.ElementAtOrDefault(1))
            : parts.Length > 1 && sheets.Length > 1 ? throw NoSheet(file, parts[0], sheets)
            : new(file, null, rest) { Sheets = sheets };
    }

    /// <summary>For a flag that takes a whole table.</summary>
    public void RequireNoColumn()
    {
        if (Column is not null)
        {
            throw Sheets.Length > 0
                ? NoSheet(File, Column, Sheets)
                : new InputException($"{Table} is read as a whole table here, so ':{Column}' chooses nothing. Remove it.");
        }
    }

    private static InputException NoSheet(string file, string name, string[] sheets) =>
        new($"{file} has no sheet '{name}'.{Spelling.Suggest(name, sheets)} Its sheets are {Labels.List(sheets)}.");
}

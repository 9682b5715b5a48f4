using System.Globalization;
using System.IO.Compression;
using EpiDsl.Tool.Output;
using ExcelDataReader;

namespace EpiDsl.Tool.Tables;

/// <summary>Reads one sheet of an .xlsx.</summary>
internal static class Workbook
{
    /// <summary>The text of a cell whose formula has no result.</summary>
    public const string Uncalculated = "=formula";

    // A few bytes can name a far cell, or repeat a long shared text, so the size of the file bounds neither.
    private const long MostCells = 20_000_000;

    /// <summary>Reads the sheet of this name, or else the first that is visible.</summary>
    public static Sheet Read(string path, Stream file, RowFilter filter, string? name) => Guarded(path, file, () =>
    {
        using var parts = new WorkbookParts(file);
        WorkbookParts.Tab[] visible = Array.FindAll(parts.Tabs, tab => tab.IsVisible);
        WorkbookParts.Tab chosen = name is null ? visible[0] : parts.Tabs.First(tab => tab.Name == name);
        var sheet = new Sheet(path, separator: null, filter);
        if (name is null && parts.Tabs.Length > 1)
        {
            (visible.Length > 1 ? sheet.Warnings : sheet.Skipped).Add($"{path}: the sheet {Cell.Quote(chosen.Name)} is read. Choose "
                + $"another as {path}:SHEET, from {Labels.List(parts.Tabs.Select(tab => tab.Name))}.");
        }

        HashSet<string> uncalculated = parts.Uncalculated(chosen);
        if (uncalculated.Count > 0)
        {
            sheet.Caveat = $"In {path}, {Format.Count(uncalculated.Count, "formula")} {(uncalculated.Count > 1 ? "were" : "was")} never "
                + $"calculated, from cell {uncalculated.First()} on. Open it in a spreadsheet, and save it again.";
            sheet.Warnings.Add(sheet.Caveat);
        }

        file.Position = 0;
        using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(file);
        while (reader.Name != chosen.Name)
        {
            if (!reader.NextResult())
            {
                throw sheet.Error($"has no table in the sheet {Cell.Quote(chosen.Name)}. Name another.");
            }
        }

        return (reader.RowCount + 1L) * (reader.FieldCount + 1L) <= MostCells
            ? ReadRows(sheet, reader, uncalculated)
            : throw sheet.Error($"spans {reader.RowCount} rows and {reader.FieldCount} columns. Copy the table alone to a new sheet.");
    });

    public static string[] SheetNames(string path, Stream file) => Guarded(path, file, () =>
    {
        using var parts = new WorkbookParts(file);
        return Array.ConvertAll(parts.Tabs, tab => tab.Name);
    });

    private static T Guarded<T>(string path, Stream file, Func<T> read)
    {
        try
        {
            RequireSmallWhenUnpacked(path, file);
            return read();
        }
        catch (Exception error) when (error is not ModelException)
        {
            // ExcelDataReader reports damage with whatever exception it happens to cause.
            throw new ModelException($"{path} is damaged, or is not an .xlsx. Open it in a spreadsheet, and save it as .xlsx or CSV.");
        }
    }

    private static void RequireSmallWhenUnpacked(string path, Stream file)
    {
        // ZipArchive never unpacks an entry beyond its declared length.
        using (var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (archive.Entries.Sum(entry => (double)Math.Max(entry.Length, entry.CompressedLength)) > SheetFile.SizeLimit)
            {
                throw TooLarge(path);
            }
        }

        file.Position = 0;
    }

    private static Sheet ReadRows(Sheet sheet, IExcelDataReader reader, HashSet<string> uncalculated)
    {
        long length = 0;
        for (int line = 1; reader.Read(); line++)
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                bool isUncalculated = uncalculated.Count > 0 && uncalculated.Contains(Sheet.CellName(line, column));
                object? value = isUncalculated ? Uncalculated : reader.GetValue(column);
                string text = value is null && reader.GetCellError(column) is { } error ? TextOf(error) : TextOf(value);
                sheet.Add((length += text.Length) <= SheetFile.SizeLimit ? text : throw TooLarge(sheet.Path), value is double or int);
            }

            sheet.EndRow(line);
        }

        return sheet;
    }

    private static string TextOf(CellError error) => error == CellError.NA ? "#N/A" : $"#{error}!";

    private static string TextOf(object? value) => value is DateTime date
        ? date.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture)
        : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    private static ModelException TooLarge(string path) =>
        new($"{path} unpacks to more than 100 MB. Copy the table alone to a new workbook.");
}

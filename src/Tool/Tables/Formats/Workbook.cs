using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;

namespace EpiDsl.Tool.Tables;

/// <summary>Reads the first sheet of an .xlsx.</summary>
internal static class Workbook
{
    // A few bytes can name a far cell, or repeat a long shared text, so the size of the file bounds neither.
    private const long MostCells = 20_000_000;

    public static Sheet Read(string path, Stream file)
    {
        try
        {
            RequireSmallWhenUnpacked(path, file);
            using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(file);
            return (reader.RowCount + 1L) * (reader.FieldCount + 1L) <= MostCells
                ? ReadRows(path, reader)
                : throw new ModelException(
                    $"{path} spans {reader.RowCount} rows and {reader.FieldCount} columns. Copy the table alone to a new sheet.");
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

    private static Sheet ReadRows(string path, IExcelDataReader reader)
    {
        var sheet = new Sheet(path, separator: null);
        long length = 0;
        for (int line = 1; reader.Read(); line++)
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                object? value = reader.GetValue(column);
                string text = value is null && reader.GetCellError(column) is { } error ? TextOf(error) : TextOf(value);
                sheet.Add((length += text.Length) <= SheetFile.SizeLimit ? text : throw TooLarge(path), value is double or int);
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
